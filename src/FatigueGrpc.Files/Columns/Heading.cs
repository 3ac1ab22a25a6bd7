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
    private const Terms Labels = Terms.Specimen | Terms.Index | Terms.Block;

    public bool IsForce => LoadUnit.Find(Unit)?.IsForce ?? (Terms & (Terms.Force | Terms.Stress)) == Terms.Force;

    public Role Role => (Terms & ~(Terms.Stress | Terms.Force | Labels)) switch
    {
        Terms.Ratio or (Terms.Ratio | Terms.Min | Terms.Max) => Role.Ratio,
        Terms.Frequency or Terms.None when Units.Plain(Unit) == "hz" => Role.Frequency,
        Terms.Frequency when Unit.Length == 0 => Role.Frequency,
        var said when (said & ~(Terms.Failure | Terms.Reversals)) == Terms.Cycles => Role.Cycles,
        var said when (said & ~(Terms.Failure | Terms.Reversals | Terms.Cycles)) == Terms.Log && !NamesLoad => Role.LogCycles,
        Terms.Time or (Terms.Time | Terms.Failure) when Unit.Length == 0 || Units.Seconds(Unit) is not null => Role.Time,
        Terms.Runout or (Terms.Runout | Terms.Outcome) or (Terms.Runout | Terms.Flag) => Role.Runout,
        Terms.Failure | Terms.Flag => Role.Failed,
        Terms.Failure when !NamesLoad && !Terms.HasFlag(Terms.Index) => Role.Failed,
        Terms.Outcome or (Terms.Outcome | Terms.Failure) or (Terms.Runout | Terms.Failure) or (Terms.Runout | Terms.Unknown) =>
            Role.Outcome,
        Terms.None when !NamesLoad => Terms.HasFlag(Terms.Specimen) ? Role.Specimen : Terms == Terms.None ? Role.None : Role.Index,
        var said => LoadUnit.Find(Unit) is null && Units.IsKnown(Unit) ? Role.None : LoadRole(said),
    };

    public bool NamesLoad => (Terms & (Terms.Stress | Terms.Force)) != 0;

    public static Heading Parse(string text)
    {
        var plain = NumberText.Fold(text.Length > LongestName ? text[..LongestName] : text).TrimStart('#', ' ').TrimEnd('?', ':', ' ');
        var (name, unit) = SplitUnit(PeakToPeak().Replace(PlusMinus().Replace(plain, " "), " ").Trim());
        var (terms, block) = Read(name);

        // These marks may stand anywhere, even inside the unit. A ± without a load is another column's tolerance.
        if (PeakToPeak().IsMatch(plain))
        {
            terms = (terms & ~Terms.Amplitude) | Terms.Range;
        }
        else if (PlusMinus().IsMatch(plain) && (terms & (Terms.Stress | Terms.Force)) != 0)
        {
            terms = (terms & ~Terms.Peak) | Terms.Amplitude;
        }

        return new Heading(text, name, unit, terms, block);
    }

    /// <summary>Whether the user's word means this heading, whatever the case, the punctuation and the unit.</summary>
    public bool IsCalled(string name) => Letters(name) is { Length: > 0 } letters && (letters == Letters(Text) || letters == Letters(Name));

    private static string Letters(string text) =>
        string.Concat(NumberText.Fold(text).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    private static Role LoadRole(Terms said) => said switch
    {
        Terms.None or Terms.Peak => Role.Peak,
        Terms.Max or (Terms.Max | Terms.Peak) => Role.Max,
        Terms.Min or (Terms.Min | Terms.Peak) => Role.Min,
        Terms.Amplitude => Role.Amplitude,
        Terms.Range => Role.Range,
        Terms.Mean => Role.Mean,
        Terms.Strength or Terms.Failure or (Terms.Strength | Terms.Failure) => Role.Strength,
        _ => Role.None,
    };

    private static (string Name, string Unit) SplitUnit(string text)
    {
        if (LoadUnit.Find(text) is not null)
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
        var spelt = Sigma().Replace(CamelHump().Replace(name, " "), " s ").Replace("Δ", " delta ").Replace("∆", " delta ");
        var lower = spelt.ToLowerInvariant().Replace("ä", "ae").Replace("ü", "ue").Replace("?max", "max").Replace("?min", "min");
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

    [GeneratedRegex("σ|sigma", RegexOptions.IgnoreCase)]
    private static partial Regex Sigma();

    [GeneratedRegex(@"[\p{L}0-9]+|[?%\uFFFD]")]
    private static partial Regex Word();
}
