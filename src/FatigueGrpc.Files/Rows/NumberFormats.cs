using System.Globalization;
using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files.Rows;

/// <summary>
/// A number format may show a unit or a run-out's mark that the value lacks. The cell is read with it, as its CSV export would be.
/// </summary>
internal sealed partial class NumberFormats
{
    private readonly Dictionary<string, (string Prefix, string Unit, double Times)> _known = [];

    public Cell CellOf(double value, string? format)
    {
        if (format is null or "General")
        {
            return new Cell(value.ToString(CultureInfo.InvariantCulture), value);
        }

        if (!_known.TryGetValue(format, out var shown))
        {
            _known[format] = shown = Parse(format);
        }

        var number = value * shown.Times;
        return new Cell($"{shown.Prefix}{number.ToString(CultureInfo.InvariantCulture)} {shown.Unit}".TrimEnd(), number);
    }

    private static (string Prefix, string Unit, double Times) Parse(string format)
    {
        var positive = Directive().Replace(format.Split(';')[0], "");
        var code = Literal().Replace(positive, "");
        if (code.Contains('%'))
        {
            return ("", "%", 100);
        }

        // Commas after the last digit scale only the display: 0.0,,"M" shows 2000000 as 2.0M.
        var text = string.Concat(Literal().Matches(positive).Select(literal => literal.Groups["text"].Value)).Trim();
        var unit = text.TrimStart('>', '≥', ' ');
        var times = Math.Pow(1000, -ScalingCommas().Match(code).Length);
        var isUnit = unit.Length > 0 && unit != "-" && Units.IsKnown(unit) && (times == 1 || LoadUnit.Find(unit) is not null);
        var isLowerBound = unit.Length < text.Length || OutcomeWords.SaysRunout(new Cell(text)) || text == "+";
        return (isLowerBound ? "> " : "", isUnit ? unit : "", isUnit ? times : 1);
    }

    [GeneratedRegex(@"""(?<text>[^""]*)""|\\(?<text>.)|(?<text>>)")]
    private static partial Regex Literal();

    [GeneratedRegex(@"\[[^\]]*\]|[_*].(?=([^""]*""[^""]*"")*[^""]*$)")]
    private static partial Regex Directive();

    [GeneratedRegex(@"(?<=[0#]),+(?![0#,])")]
    private static partial Regex ScalingCommas();
}
