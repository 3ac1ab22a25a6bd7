using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using csFastFloat;
using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files.Rows;

/// <summary>A number as people write it, taken apart but not yet read, since its points and commas may mean two things.</summary>
/// <param name="Digits">The sign and the digits, with their marks.</param>
/// <param name="Exponent">The power of ten, or empty.</param>
/// <param name="Unit">What is written after it, or empty.</param>
/// <param name="IsLowerBound">It is written as "more than".</param>
internal sealed partial record NumberText(string Digits, string Exponent, string Unit, bool IsLowerBound)
{
    /// <summary>An asterisk or a dagger follows it.</summary>
    public bool HasFootnote { get; private init; }

    /// <summary>Reads the usual case, a bare finite number, with no allocation.</summary>
    public static bool TryReadPlain(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = 0;
        return !text.IsEmpty && char.IsAsciiDigit(text[^1])
            && FastDoubleParser.TryParseDouble(text, out var length, out value, NumberStyles.Float, decimalMark)
            && length == text.Length && double.IsFinite(value);
    }

    /// <summary>It is a number, or what stands where one should be.</summary>
    public static bool IsValue(string text) => text.Length > 0 && (char.IsAsciiLetter(text[0])
        ? text[0] is 'n' or 'N' or 'i' or 'I' && NoNumber().IsMatch(text)
        : TryReadPlain(text, '.', out _) || Split(text) is not null || NoNumber().IsMatch(text));

    /// <summary>Null if no decimal mark makes it a number.</summary>
    public static NumberText? Split(string text)
    {
        if (text.Length is 0 or > 400 || char.IsAsciiLetter(text[0])
            || Parts().Match(PowerOfTen().Replace(Fold(text), PowerAsExponent)) is not { Success: true } match)
        {
            return null;
        }

        var parts = match.Groups;
        var isLowerBound = parts["bound"].Success || parts["more"].Success;
        var number = new NumberText(parts["digits"].Value, parts["exponent"].Value, parts["unit"].Value, isLowerBound)
        {
            HasFootnote = parts["footnote"].Success,
        };
        var isNumber = number.Read('.') is not null || number.Read(',') is not null;
        return isNumber && (number.Unit.Length == 0 || Units.IsKnown(number.Unit)) ? number : null;
    }

    /// <summary>Turns typographic and full-width characters into their plain twins.</summary>
    public static string Fold(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var raised = Superscripts().Replace(text, run => "^" + string.Concat(run.Value.Select(Lowered)));
        return string.Concat(raised.Select(letter => letter switch
        {
            >= '！' and <= '～' => (char)(letter - '！' + '!'),
            '−' or '–' or '—' or '‐' or '‑' or '‒' => '-',
            '’' or 'ʼ' => '\'',
            '×' or '·' or '⋅' => '*',
            '≥' => '>',
            _ => char.IsWhiteSpace(letter) ? ' ' : letter,
        }));
    }

    /// <summary>The only decimal mark with which it is a number; null if both would do.</summary>
    public char? EvidentMark => (Read('.'), Read(',')) switch
    {
        (not null, null) => '.',
        (null, not null) => ',',
        _ => null,
    };

    /// <summary>Like 1,234 and 1.234, it is two different numbers by the two marks.</summary>
    public bool IsAmbiguous => Read('.') is { } byPoint && Read(',') is { } byComma && byPoint != byComma;

    /// <summary>Null if it is not a number with this decimal mark. The other mark may only separate groups of three digits.</summary>
    public double? Read(char decimalMark)
    {
        var halves = Digits.Split(decimalMark);
        var fraction = halves.Length == 2 ? halves[1] : "";
        var isGrouped = Exponent.Length == 0 && Grouped().IsMatch(halves[0]);
        if (halves.Length > 2 || !fraction.All(char.IsAsciiDigit) || !(isGrouped || Whole().IsMatch(halves[0])))
        {
            return null;
        }

        var whole = string.Concat(halves[0].Where(letter => letter == '-' || char.IsAsciiDigit(letter)));
        return double.Parse($"{whole}.{fraction}0e{(Exponent.Length == 0 ? "0" : Exponent)}", CultureInfo.InvariantCulture);
    }

    private static char Lowered(char superscript) => "0123456789-"["⁰¹²³⁴⁵⁶⁷⁸⁹⁻".IndexOf(superscript)];

    private static string PowerAsExponent(Match power) => power.Groups["times"].Success ? "e" : "1e";

    [GeneratedRegex(
        @"^(?<bound>>=? ?)?(?<digits>[-+]?[.,]?[0-9]([0-9.,' ]*[0-9])?\.?)"
        + @"([eEdD](?<exponent>[-+]?[0-9]{1,4}))? ?"
        + @"((?<footnote>[*†‡]+)|(?<more>\+|-*>|→|\(?((?i:run[ -]?out|r\.?o\.?|dnf|nf|dl)|(?<=[ (])R)\)?)|(?<unit>[^0-9.,\-\s].*))?$")]
    private static partial Regex Parts();

    [GeneratedRegex(@"((?<times>(?<=[0-9]) ?[x*] ?)|(?<=^(>=? ?)?))10\^")]
    private static partial Regex PowerOfTen();

    [GeneratedRegex("^[-+]?[0-9]*$")]
    private static partial Regex Whole();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(\1[0-9]{3})*$")]
    private static partial Regex Grouped();

    [GeneratedRegex("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+")]
    private static partial Regex Superscripts();

    [GeneratedRegex(@"^([-+−]?(nan|inf|infinity|∞|1\.#[a-z0-9]+)|n/?a|null|#[a-z0-9_/]+[!?]|#n/a|#nv)$", RegexOptions.IgnoreCase)]
    private static partial Regex NoNumber();
}
