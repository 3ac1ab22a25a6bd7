using System.Globalization;
using System.Text.RegularExpressions;
using FatigueGrpc.Cli.Files.Rows;

namespace FatigueGrpc.Cli.Files.Columns;

/// <summary>Titles and notes are passed over, unless they say that the numbers mean something else than they are taken for.</summary>
internal static partial class SideText
{
    /// <summary>"All stresses in ksi" beside a bare heading must not be read as MPa.</summary>
    public static void RefuseOtherUnit(Table table, Column column) => table.CheckText(row =>
    {
        if (row.Cells.Any(cell => OtherStressUnit().IsMatch(cell.Text)))
        {
            throw table.Refuse(row, $"{row.Quoted} names a unit, and {column.Label} names none. Say which it is in with --unit.");
        }
    });

    /// <summary>Blocks titled "R = 0.1" and "R = -1" must not become one curve, nor either take a ratio that was only assumed.</summary>
    public static void RefuseOtherRatio(Table table, double? assumed)
    {
        var taken = assumed;
        table.CheckText(row =>
        {
            if (RatioIn(row) is { } named && named != (taken ??= named))
            {
                var remedy = taken == assumed ? ", or give --stress-ratio" : "";
                throw table.Refuse(
                    row,
                    $"{row.Quoted} names a stress ratio, but the rows are taken to have R = {taken}. Add a column for the ratio{remedy}.");
            }
        });
    }

    private static double? RatioIn(Row row) => StatedRatio().Match(NumberText.Fold(row.Text)) is { Success: true } match
        ? double.Parse(match.Groups["ratio"].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
        : null;

    // After a number, as in "E = 70 GPa", a unit is that number's own.
    [GeneratedRegex(@"(?<![0-9] ?)\b((?i:ksi|psi|kpa|gpa)|Pa|kN|lbf)\b")]
    private static partial Regex OtherStressUnit();

    // With a length after it, R is a notch's radius.
    [GeneratedRegex(@"\b(R|(?i:(stress|load|r)[ -]ratio)) ?[=:] ?(?<ratio>(?>-?[0-9]*[.,]?[0-9]+))(?! ?(mm|in)\b)")]
    private static partial Regex StatedRatio();
}
