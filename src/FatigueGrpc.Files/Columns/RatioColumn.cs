using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Finds the column of stress ratios, by its heading or, where that is only partly known, by its values as well.</summary>
internal static partial class RatioColumn
{
    public static Column? Find(ColumnReader columns, int block)
    {
        if ((columns.Find(Role.Ratio, block) ?? columns.Find(Role.Ratio)) is { } named)
        {
            return named;
        }

        bool StatesRatios(Column column) => columns.Sample.Count(row => Stated(row[column.Index]) is not null) * 2 > columns.Sample.Count;
        if (columns.Table.Options.StressRatio is null
            && columns.Unused.Where(column => column.Role is Role.None or Role.Index).FirstOrDefault(StatesRatios) is { } series)
        {
            return series with { Role = Role.Ratio };
        }

        // A spreadsheet or a database numbers a heading that it has seen before, as in "R-value1".
        var likely = columns.Unused.Where(column => NamesRatio(column) && HoldsRatios(column, columns.Sample)).ToList();
        if (block > 0 || columns.Table.Options.StressRatio is not null || likely is not [var only])
        {
            return null;
        }

        if (only.Role == Role.None)
        {
            columns.Table.Warn($"{only.Label} is read as the stress ratio, by its values and a part of its heading. "
                + $"If it is something else, give --column ignore={only.Index + 1}.");
        }

        return only with { Role = Role.Ratio };
    }

    /// <summary>The ratio of a cell that reads "R = 0.1".</summary>
    public static double? Stated(Cell cell) =>
        cell.Text is ['R', ..] ? SideText.RatiosIn(cell.Text).Cast<double?>().FirstOrDefault() : null;

    /// <summary>A few repeated numbers between -10 and 10 that do not simply number things.</summary>
    public static bool HoldsRatios(Column column, List<Row> sample)
    {
        var cells = sample.Select(row => row[column.Index]).Where(cell => !cell.IsEmpty).ToList();
        var numbers = cells.Select(cell => cell.Approximate).OfType<double>().ToList();
        var distinct = numbers.Select(number => Math.Round(number, 2)).Distinct().ToList();
        var isRatio = column.Heading.LikelyRole == Role.Ratio;
        return 2 * numbers.Count > cells.Count && column.Heading.Unit is "" or "-" && distinct.TrueForAll(value => Math.Abs(value) <= 10)
            && (isRatio || (distinct.Count <= Math.Min(20, numbers.Count / 2)
                && distinct.Exists(value => value is < 0 or (> 0 and < 1) || (value == 10 && distinct.Count is 2 or 3))));
    }

    private static bool NamesRatio(Column column) => column.Role == Role.Ratio
        || (column is { Role: Role.None, Heading.LikelyRole: Role.Ratio }
            && (column.Heading.NamesLoad || LetterR().IsMatch(column.Heading.Name)));

    [GeneratedRegex(@"(?<!\p{L})R(?![\p{L}²^]|2| ?sq)")]
    private static partial Regex LetterR();
}
