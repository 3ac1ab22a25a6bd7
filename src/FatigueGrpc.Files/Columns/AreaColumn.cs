using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>One <c>--area</c> serves all rows, so it must not contradict a column that gives each specimen's own.</summary>
internal static partial class AreaColumn
{
    private const double Rounding = 0.005;

    public static void RefuseOtherArea(Table table, List<Row> sample)
    {
        if (table.Options.AreaMm2 is not { } given)
        {
            return;
        }

        foreach (var column in table.Columns.Where(column => column.Role == Role.None && Area().IsMatch(column.Heading.Name)))
        {
            // In another unit, or in none, the rows can only be held against each other.
            double? expected = Units.Plain(column.Heading.Unit) == "mm2" ? given : null;
            foreach (var row in sample)
            {
                if (row[column.Index].Approximate is { } area && Math.Abs(area - (expected ??= area)) > Rounding * expected)
                {
                    throw table.Refuse(row, $"{column.Label} is {area:G6}, not {expected:G6}, but --area gives all rows one section. "
                        + $"Divide each force by its own area, or give --column ignore={column.Index + 1}.");
                }
            }
        }
    }

    [GeneratedRegex(
        @"^((specimen|net|gross|initial|cross|section(al)?|area|a0?|querschnitt(sfläche)?|fläche)[ _-]*)+"
        + @"(?<=(area|section|^a0?|querschnitt|fläche)[ _-]*)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Area();
}
