using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Where a table begins among titles and an operator's notes, and what its columns are.</summary>
/// <param name="Names">The row of headings; null where there is none.</param>
/// <param name="UnitsRow">The row of units below it, if any.</param>
/// <param name="Above">The rows above, but for empty ones.</param>
/// <param name="Columns">As many as the header or the first row of data has cells.</param>
internal sealed record Header(Row? Names, Row? UnitsRow, IReadOnlyList<Row> Above, IReadOnlyList<Column> Columns)
{
    public long LastRow => (UnitsRow ?? Names)?.Number ?? (Above.Count > 0 ? Above[^1].Number : 0);

    /// <summary>The first header over numbers that <paramref name="fits"/>, or else whatever stands over most of the numbers.</summary>
    public static Header Find(IEnumerable<Row> head, Func<IReadOnlyList<Column>, bool> fits)
    {
        var rows = head.Where(row => !row.IsEmpty).ToList();
        var candidates = Enumerable.Range(0, rows.Count).Where(index => IsHeadings(rows[index]));
        foreach (var index in candidates)
        {
            var header = At(rows, index);
            var first = rows.Find(row => row.Number > header.LastRow && !IsComment(row));
            var isOverNumbers = header.Columns.Any(column => column.Role != Role.None && first?[column.Index].IsValue == true);
            if (isOverNumbers && fits(header.Columns))
            {
                return header;
            }
        }

        var data = StartOfData(rows);
        var above = data >= 2 && IsUnitsOf(rows[data - 1], rows[data - 2]) ? data - 2 : data - 1;

        // A word in place of the first number must be refused, and not be taken for the header.
        if (above >= 1 && rows[above - 1].Number + 1 == rows[above].Number && IsHeadings(rows[above - 1])
            && fits(At(rows, above - 1).Columns) && At(rows, above).Columns.All(column => column.Role == Role.None))
        {
            above--;
        }

        if (above >= 0 && (IsHeadings(rows[above]) || rows[above].Filled.Count() == rows.ElementAtOrDefault(data)?.Filled.Count()))
        {
            return At(rows, above);
        }

        var width = rows.ElementAtOrDefault(data)?.Cells.Count ?? 0;
        return new Header(null, null, rows[..data], [.. Enumerable.Range(0, width).Select(index => new Column(index, Heading.Parse("")))]);
    }

    public static bool IsComment(Row row) => row[0].Text.StartsWith('#') && !row[0].IsValue && row.Filled.Count() == 1;

    public static bool IsUnitsOf(Row units, Row names)
    {
        var known = units.Filled.Count(cell => Units.IsKnown(cell.Text) || cell.Text is ['[' or '(', .., ']' or ')']);
        var isUnderNames = Enumerable.Range(0, units.Cells.Count).All(index => units[index].IsEmpty || names[index].IsWord);
        return IsHeadings(units) && IsHeadings(names) && isUnderNames && 2 * known >= units.Filled.Count();
    }

    private static bool IsHeadings(Row row) => !row.HasValue;

    private static int StartOfData(List<Row> rows)
    {
        var withValues = rows.FindAll(row => row.HasValue);
        if (withValues.Count == 0)
        {
            return rows.Count > 1 && IsUnitsOf(rows[1], rows[0]) ? 2 : Math.Min(1, rows.Count);
        }

        var usual = withValues.GroupBy(Shape).MaxBy(alike => alike.Count())!.Key;
        var start = rows.FindIndex(row => Shape(row) == usual);

        // Rows with a gap or a bad cell may lead the data. They belong to it, to be read or refused.
        bool IsLikeData(Row row) => row.Filled.First().IsValue && 2 * row.Filled.Count(cell => cell.IsValue) >= usual.AsSpan().Count('v');
        while (start > 0 && rows[start - 1].Number + 1 == rows[start].Number && IsLikeData(rows[start - 1]))
        {
            start--;
        }

        return start;
    }

    private static string Shape(Row row) => string.Concat(row.Cells.Select(cell => cell.IsValue ? 'v' : '-')).TrimEnd('-');

    private static Header At(List<Row> rows, int index)
    {
        var names = rows[index];
        var units = index + 1 < rows.Count && IsUnitsOf(rows[index + 1], names) ? rows[index + 1] : null;
        var upper = index > 0 && rows[index - 1].Number + 1 == names.Number ? rows[index - 1] : null;
        var columns = names.Cells.Select((cell, column) => new Column(column, WithUnit(Under(upper, column, cell.Text), units?[column])));
        return new Header(names, units, rows[..index], [.. columns]);
    }

    // A heading may go on from the row above: "Alternating" over "Stress", or "Force [N]" over both "max" and "min".
    private static Heading Under(Row? upper, int column, string text)
    {
        var heading = Heading.Parse(text);
        if (upper is null || upper.HasValue)
        {
            return heading;
        }

        if (heading.Role == Role.Peak && Heading.Parse(upper[column].Text).Role is Role.Amplitude or Role.Range or Role.Mean or Role.Min)
        {
            return Heading.Parse($"{upper[column].Text} {text}");
        }

        var group = Heading.Parse(upper.Cells.Take(column + 1).LastOrDefault(cell => !cell.IsEmpty).Text ?? "");
        var isPartOfGroup = group.Role == Role.Peak && heading is { NamesLoad: false, Unit: "" } && new Column(column, heading).IsLoad;
        return isPartOfGroup ? heading with { Unit = group.Unit, Terms = heading.Terms | group.Terms } : heading;
    }

    private static Heading WithUnit(Heading heading, Cell? unit)
    {
        var given = NumberText.Fold(unit?.Text ?? "").Trim('[', ']', '(', ')', ' ');
        return given.Length == 0 || (given == "-" && heading.Unit.Length > 0) ? heading : heading with { Unit = given };
    }
}
