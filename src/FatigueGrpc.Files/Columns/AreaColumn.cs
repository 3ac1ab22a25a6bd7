using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>One <c>--area</c> serves all rows, so it must not contradict the columns that give each specimen's own.</summary>
internal static partial class AreaColumn
{
    private const double Rounding = 0.005;

    // Measured sides scatter around the nominal ones.
    private const double Tolerance = 0.03;

    public static void Check(Table table, List<Row> sample)
    {
        if (table.Options.AreaMm2 is { } given)
        {
            RefuseOtherArea(table, sample, given);
            WarnOfOtherSides(table, sample, given);
        }
    }

    private static void WarnOfOtherSides(Table table, List<Row> sample, double given)
    {
        Column? Side(Regex name) =>
            table.Columns.FirstOrDefault(column => column.Role != Role.Ignored && name.IsMatch(column.Heading.Name));
        var (width, thickness, diameter) = (Side(Width()), Side(Thickness()), Side(Diameter()));
        var (one, other, factor) = width is not null && thickness is not null ? (width, thickness, 1.0) : (diameter, diameter, Math.PI / 4);
        if (one is null || other is null)
        {
            return;
        }

        static double? Length(Row row, Column side) => row[side.Index].Approximate * (Units.Millimetres(side.Heading.Unit) ?? 1);
        double? Section(Row row) => factor * Length(row, one) * Length(row, other);
        if (sample.Find(row => Math.Abs((Section(row) ?? given) - given) > Tolerance * given) is { } odd)
        {
            var sides = one == other ? one.Label : $"{one.Label} and {other.Label}";
            table.Options.Note($"Warning: {Wording.Place(table.Source, odd.Number)}: by {sides} "
                + $"the section is {Section(odd):G4} mm², but --area gives all rows {given:G4} mm². "
                + $"Divide each force by its own section, or give --column ignore={one.Index + 1}.");
        }
    }

    private static void RefuseOtherArea(Table table, List<Row> sample, double given)
    {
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

    [GeneratedRegex(@"^(specimen[ _])?(width|breite|largeur|ancho|larghezza)\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Width();

    [GeneratedRegex(@"^(specimen[ _])?(thickness|dicke|[ée]paisseur|espesor|spessore)\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Thickness();

    [GeneratedRegex(@"^(specimen[ _])?(diameter|dia|durchmesser|diam[èe]tre|di[áa]metro)\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Diameter();
}
