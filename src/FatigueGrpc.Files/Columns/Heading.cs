using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>A column's heading, taken apart. One unknown word leaves it without a role: "published life" is not the life.</summary>
/// <param name="Text">As written.</param>
/// <param name="Name">Without the unit.</param>
/// <param name="Unit">As written, or empty.</param>
/// <param name="Terms">What its words say.</param>
/// <param name="Block">Which of a row's several stages it belongs to; 0 for none.</param>
internal sealed partial record Heading(string Text, string Name, string Unit, Terms Terms, int Block)
{
    private const int LongestName = 200;

    public bool IsForce => LoadUnit.FindAny(Unit)?.IsForce ?? (Terms & (Terms.Force | Terms.Stress)) == Terms.Force;

    /// <summary>A percentage is a strain only if the heading says so.</summary>
    public bool IsStrain => LoadUnit.Find(Unit) is null
        && (Terms.HasFlag(Terms.Strain) || (LoadUnit.FindStrain(Unit) is { } unit && unit != LoadUnit.Percent));

    public Role Role => Roles.Of(Terms, Unit);

    /// <summary>The role that it would have without its unknown words. That is a reason to ask, but not to read.</summary>
    public Role LikelyRole => Roles.Of(Terms & ~Terms.Unknown, Unit);

    /// <summary>Its role once a modulus has made a stress of it.</summary>
    public Role StrainRole => IsStrain ? Roles.OfLoad(Terms & ~(Terms.Strain | Terms.OtherQuantity)) : Role.None;

    /// <summary>A heading of cycles does not say whether they are single ones. The N of a life is not a newton.</summary>
    public bool LeavesMultipleOpen => Unit is "" or "-" or "N" or "n";

    public bool NamesLoad => (Terms & (Terms.Stress | Terms.Force)) != 0;

    public static Heading Parse(string text)
    {
        var heading = Parse(text, Plain(text));

        // The "no" of "No failure" is not a number.
        heading = heading.Terms.HasFlag(Terms.Failure) && !heading.Terms.HasFlag(Terms.Cycles) && OutcomeWords.DeniesFailure(heading.Name)
            ? heading with { Terms = Terms.Runout }
            : heading;
        return heading.AsCycles() is { Role: Role.Cycles } cycles ? cycles : heading;
    }

    /// <summary>The heading of a column that is known to hold cycles, with any multiple in its words as its unit.</summary>
    public Heading AsCycles()
    {
        var (rest, factor) = CycleMultiple.Split(Plain(Text));
        if (Unit.Length == 0 && !Terms.HasFlag(Terms.Cycles)
            && Words(Name).FirstOrDefault(word => word.Length > 1 && Units.Seconds(word) is not null) is { } time)
        {
            return this with { Unit = time };
        }

        if (factor == 1 || Parse(Text, rest) is not { } bare || (bare.Unit.Length > 0 && Units.Cycles(bare.Unit) != 1))
        {
            return this;
        }

        return bare with { Unit = double.IsNaN(factor) ? Text : Units.Cycles(Unit) == factor ? Unit : $"x{factor:F0}" };
    }

    /// <summary>Whether the user's word means this heading, whatever the case, the punctuation and the unit.</summary>
    public bool IsCalled(string name) => Letters(name) is { Length: > 0 } letters && (letters == Letters(Text) || letters == Letters(Name));

    private static string Letters(string text) =>
        string.Concat(NumberText.Fold(text).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    private static string Plain(string text) =>
        NumberText.Fold(text.Length > LongestName ? text[..LongestName] : text).TrimStart('#', ' ').TrimEnd('?', ':', ' ')
            .Replace('\n', ' ').Replace('\r', ' ');

    private static Heading Parse(string text, string plain)
    {
        var spelt = Halved().Replace(Doubled().Replace(plain, "double "), " half ");
        var (name, unit) = SplitUnit(PeakToPeak().Replace(PlusMinus().Replace(spelt, " "), " ").Trim());
        (name, unit) = unit.Length == 0 ? UnitInside(name) : (name, unit);
        var (terms, block) = LoadUnit.FindStrain(name) == LoadUnit.Microstrain ? (Terms.Strain | Terms.OtherQuantity, 0) : Read(name);

        // These marks may stand anywhere, even inside the unit. A ± without a load is another column's tolerance.
        if (PeakToPeak().IsMatch(plain) || terms.HasFlag(Terms.Double | Terms.Amplitude))
        {
            terms = (terms & ~(Terms.Amplitude | Terms.Double)) | Terms.Range;
        }
        else if (terms.HasFlag(Terms.Half | Terms.Range) || terms.HasFlag(Terms.Half | Terms.Amplitude))
        {
            terms = (terms & ~(Terms.Range | Terms.Half)) | Terms.Amplitude;
        }
        else if (PlusMinus().IsMatch(plain) && (terms & (Terms.Stress | Terms.Force | Terms.Strain)) != 0)
        {
            terms = (terms & ~Terms.Peak) | Terms.Amplitude;
        }
        else if (terms.HasFlag(Terms.Half | Terms.Cycles))
        {
            terms = (terms & ~Terms.Half) | Terms.Reversals;
        }

        return new Heading(text, name, unit, terms, block);
    }

    // "Stress (ksi) at the notch" and "Max. % Strain".
    private static (string Name, string Unit) UnitInside(string name)
    {
        foreach (Match token in Token().Matches(name))
        {
            var isUnit = token.Value == "%"
                ? Read(name).Terms.HasFlag(Terms.Strain)
                : token.Length > 1 && (LoadUnit.FindAny(token.Value) is not null || Units.IsOtherLoad(token.Value))
                    && Read(token.Value).Terms.HasFlag(Terms.Unknown);
            if (isUnit)
            {
                return (name.Remove(token.Index, token.Length), token.Value);
            }
        }

        return (name, "");
    }

    private static (string Name, string Unit) SplitUnit(string text)
    {
        if (LoadUnit.Find(text) is not null || LoadUnit.FindStrain(text) == LoadUnit.Microstrain)
        {
            return (text, text);
        }

        if (Bracketed().Match(text) is { Success: true } bracket)
        {
            var (name, inside) = (bracket.Groups["name"].Value, bracket.Groups["unit"].Value.Trim());
            if (IsUnitOf(name, inside) || Read(inside).Terms.HasFlag(Terms.Unknown))
            {
                return (name, inside);
            }

            // "Stress, MPa (max)": the bracket is part of the name, and a unit may stand before it.
            var (rest, unit) = SplitUnit(name);
            return ($"{rest} {inside}", unit);
        }

        foreach (Match gap in GapBeforeUnit().Matches(text))
        {
            var (name, unit) = (text[..gap.Index], text[(gap.Index + gap.Length)..]);

            // "cycles" in "No. of cycles" is a word of the name, and the m of "σ_m" a subscript.
            var isNoWord = unit.Length > 1 && Read(unit).Terms == Terms.Unknown;
            if (IsUnitOf(name, unit) && (isNoWord || LoadUnit.Find(unit) is not null || Units.Seconds(unit) is not null))
            {
                return (name, unit);
            }
        }

        return (text, "");
    }

    // "min" and "s" are units only of a time.
    private static bool IsUnitOf(string name, string unit) =>
        Units.IsKnown(unit) && (Units.Seconds(unit) is null || Read(name).Terms.HasFlag(Terms.Time) || Read(unit).Terms == Terms.Unknown);

    private static (Terms Terms, int Block) Read(string name)
    {
        var words = Words(name);
        var (terms, block) = (Terms.None, 0);
        for (var i = 0; i < words.Length; i++)
        {
            // "run out", "σ a" and "log 10" are one word each.
            if (i + 1 < words.Length && Vocabulary.Find(words[i] + words[i + 1]) is { } joined)
            {
                terms |= joined;
                i++;
            }
            else if (Vocabulary.Find(words[i]) is { } known)
            {
                terms |= known;
            }
            else if (Vocabulary.Block(words[i]) is > 0 and var named)
            {
                block = named;
            }
            else if (words[i] is [_, .., >= '1' and <= '9'] && Vocabulary.Find(words[i][..^1]) is { } numbered)
            {
                (terms, block) = (terms | numbered, words[i][^1] - '0');
            }
            else
            {
                terms |= Terms.Unknown;
            }
        }

        return (terms, block);
    }

    // A question mark stays a word: it is what a code page leaves of the Δ in ΔS, which is no bare S.
    private static string[] Words(string name)
    {
        var spelt = Sigma().Replace(CamelHump().Replace(name, " "), " s ").Replace("Δ", " delta ").Replace("∆", " delta ")
            .Replace("ε", " strain ");
        var lower = spelt.ToLowerInvariant().Replace("ä", "ae").Replace("ü", "ue").Replace("ö", "oe")
            .Replace("?max", "max").Replace("?min", "min");
        return [.. Word().Matches(lower).Select(word => word.Value)];
    }

    [GeneratedRegex(@"^(?<name>.*?\S)[\s_,]*[\[(](?<unit>[^\[\]()]*)[\])]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"(?<=\S)([\s_,/]+(in\s+)?|(?<=\p{Ll})(?=[MGk]P|Mpa|kN|Ksi))")]
    private static partial Regex GapBeforeUnit();

    [GeneratedRegex(@"(?<=\p{Ll}\p{Ll})(?=\p{Lu})")]
    private static partial Regex CamelHump();

    // Before a number, as in "Stress ±2 %", it is a tolerance.
    [GeneratedRegex(@"(±|\+ ?/? ?-)(?! ?[0-9.])")]
    private static partial Regex PlusMinus();

    [GeneratedRegex(
        @"(, ?)?(?<![\p{L}-[σN]])(p(ea)?k[ _/-]*((to|2)[ _-]*)?p(ea)?k|p(ea)?k[ _-]to[ _-]valley"
        + @"|p[/2t-]?p|p-to-p|spitze-spitze)(?!\p{L}),?",
        RegexOptions.IgnoreCase)]
    private static partial Regex PeakToPeak();

    [GeneratedRegex(@"(?<![\p{L}0-9])2 ?[x*]? ?(?=(σ|ε|s|f|sigma)[ _]?a(?!\p{L})|(stress )?amp)", RegexOptions.IgnoreCase)]
    private static partial Regex Doubled();

    [GeneratedRegex(@"(?<=\p{L}) ?/ ?2(?![0-9])")]
    private static partial Regex Halved();

    [GeneratedRegex(@"[^\s_,()\[\]]+")]
    private static partial Regex Token();

    [GeneratedRegex("σ|sigma", RegexOptions.IgnoreCase)]
    private static partial Regex Sigma();

    [GeneratedRegex(@"[\p{L}0-9]+|[?%\uFFFD]")]
    private static partial Regex Word();
}
