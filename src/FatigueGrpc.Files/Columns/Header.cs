using FatigueGrpc.Files.Histograms;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Where a table begins among titles and an operator's notes, and what its columns are.</summary>
/// <param name="Names">The row of headings; null where there is none.</param>
/// <param name="UnitsRow">The row of units below it, if any.</param>
/// <param name="Above">The rows above, but for empty ones.</param>
/// <param name="Columns">As many as the header or the first row of data has cells.</param>
internal sealed record Header(Row? Names, Row? UnitsRow, IReadOnlyList<Row> Above, IReadOnlyList<Column> Columns)
{
    private const int LongestTitle = 40;
    private const int MostSettings = 40;

    /// <summary>The rows below the units in which a logger says how each channel was sampled.</summary>
    public IReadOnlyList<Row> Settings { get; private init; } = [];

    public long LastRow => (Settings is [.., var last] ? last : UnitsRow ?? Names)?.Number ?? (Above.Count > 0 ? Above[^1].Number : 0);

    /// <summary>The first header over numbers that <paramref name="fits"/>, or else whatever stands over most of the numbers.</summary>
    public static Header Find(IEnumerable<Row> head, Func<IReadOnlyList<Column>, bool> fits, ReadOptions options, bool needsNumbers)
    {
        var rows = head.Where(row => !row.IsEmpty).ToList();
        if (rows.Take(LongestTitle).FirstOrDefault(
            row => (options.Grid is not null || row.Filled.First().IsWord) && MatrixGrid.IsHeader(row, options)) is { } axis)
        {
            return new Header(axis, null, rows[..rows.IndexOf(axis)], ColumnsOf(axis));
        }

        Header? logger = null;
        foreach (var index in Enumerable.Range(0, rows.Count).Where(index => !rows[index].HasValue || HasNumbersAsNames(rows, index)))
        {
            if (rows[index].Number <= logger?.LastRow)
            {
                continue;
            }

            var header = At(rows, index);
            logger = header.Settings.Count > 0 ? header : logger;
            var first = rows.Find(row => row.Number > header.LastRow && !IsNote(row));
            var isOverNumbers = header.Columns.Any(column => column.Role != Role.None && first?[column.Index].IsValue == true);
            if ((isOverNumbers || !needsNumbers) && fits(header.Columns))
            {
                return header;
            }
        }

        if (IsPandasHeader(rows))
        {
            return At(rows, 0);
        }

        var data = StartOfData(rows);
        if (logger is not null && data > 0 && logger.LastRow == rows[data - 1].Number)
        {
            return logger;
        }

        var above = data >= 2 && IsUnitsOf(rows[data - 1], rows[data - 2]) ? data - 2 : data - 1;

        // Notes may stand between the header and the data.
        var named = rows.FindLastIndex(Math.Max(above, rows.Count > 0 ? 0 : -1), row => row.Filled.Count() > 1);
        if (named >= 0 && named < above && IsHeadings(rows[named])
            && rows[named].Filled.Count() >= rows.ElementAtOrDefault(data)?.Filled.Count()
            && rows[data].Filled.Count() > 1)
        {
            above = named > 0 && IsUnitsOf(rows[named], rows[named - 1]) ? named - 1 : named;
        }

        // A word in place of the first number must be refused, and not be taken for the header.
        if (above >= 1 && rows[above - 1].Number + 1 == rows[above].Number && IsHeadings(rows[above - 1])
            && fits(At(rows, above - 1).Columns) && At(rows, above).Columns.All(column => column.Role == Role.None))
        {
            above--;
        }

        // The first rows of data may look unlike the rest, as static tests do.
        if (above >= 0 && rows[above].HasValue && rows.FindLastIndex(above, NamesColumns) is >= 0 and var top
            && rows[data].Number - rows[top].Number == data - top && rows[top].Cells.Count == rows[data].Cells.Count)
        {
            return At(rows, top);
        }

        if (above >= 0 && (IsHeadings(rows[above]) || rows[above].Filled.Count() == rows.ElementAtOrDefault(data)?.Filled.Count()))
        {
            return At(rows, above);
        }

        var width = rows.ElementAtOrDefault(data)?.Cells.Count ?? 0;
        return new Header(null, null, rows[..data], [.. Enumerable.Range(0, width).Select(index => new Column(index, Heading.Parse("")))]);
    }

    public bool IsRepeatedBy(Row row) => Names is { } names && row.HasSameCells(names) && names.Filled.Any(cell => cell.IsWord);

    /// <summary>Whether a row is the header of a table: two of its cells name a load, a count of cycles, a ratio or a time.</summary>
    public static bool NamesColumns(Row row)
    {
        var words = row.Cells.Count(cell => cell.IsWord);
        return words >= 2 && words > 3 * (row.Filled.Count() - words) && ColumnsOf(row).Count(
            column => column.IsLoad || column.Role is Role.Cycles or Role.LogCycles or Role.Ratio or Role.Time) >= 2;
    }

    /// <summary>Whether a row is a header by its place, whatever its words: it stands over their units, or over as many numbers.</summary>
    public static bool IsOver(Row names, Row below) => names.Filled.Count() > 1 && names.Filled.Count() == below.Filled.Count()
        && (IsUnitsOf(below, names) || (!names.HasValue && below.Filled.All(cell => cell.IsValue)));

    public static Column[] ColumnsOf(Row names) => [.. names.Cells.Select((cell, index) => new Column(index, Heading.Parse(cell.Text)))];

    public static bool IsUnitsOf(Row units, Row names)
    {
        var known = units.Filled.Count(
            cell => AreCampbellUnits(units) || Units.IsKnown(cell.Text) || cell.Text is ['[' or '(', .., ']' or ')']);
        var isUnderNames = Enumerable.Range(0, units.Cells.Count).All(index => units[index].IsEmpty || !names[index].IsEmpty);

        // Beside a unit of load, "10^3" is a multiple of cycles and no number.
        var hasOnlyMultiples = units.Filled.Any(cell => LoadUnit.Find(cell.Text) is not null)
            && units.Filled.All(cell => !cell.IsValue || (!cell.Text.All(char.IsAsciiDigit) && Units.Cycles(cell.Text) > 1));
        return (IsHeadings(units) || hasOnlyMultiples) && names.Filled.FirstOrDefault(new Cell("")).IsWord && isUnderNames
            && 2 * known >= units.Filled.Count();
    }

    private static bool IsNote(Row row) => !row.HasValue && !NamesColumns(row) && (row.Filled.Count() == 1 || row.Cells.Count > 4);

    // Rigs name a channel by its gauge's number, and a database heads a column "45 deg".
    private static bool HasNumbersAsNames(List<Row> rows, int index)
    {
        var (row, below) = (rows[index], rows.ElementAtOrDefault(index + 1));
        if (below is null || !row.Filled.First().IsWord || row.Filled.Any(cell => cell.Text[^1] is ':' or '='))
        {
            return false;
        }

        var isOverSamples = below.Number == row.Number + 1 && below.Cells.Count == row.Cells.Count && below[0].IsValue
            && Heading.Parse(row[0].Text).Role is Role.Time or Role.Index;
        var isMultiple = row.Filled.All(cell => cell.IsWord || Heading.Parse(cell.Text) is { Role: Role.Cycles, Unit: [_, ..] })
            && ColumnsOf(row).Any(column => column.IsLoad && below[column.Index].IsValue);
        return isOverSamples || isMultiple || (below.Filled.Count() > 1 && IsUnitsOf(below, row)) || NamesColumns(row);
    }

    // pandas heads unnamed columns 0, 1, 2, after an empty cell above its row numbers, and writes each sample with a decimal point.
    private static bool IsPandasHeader(List<Row> rows)
    {
        if (rows.Count < 2)
        {
            return false;
        }

        var (names, data) = (rows[0], rows[1..]);
        var first = names[0].IsEmpty ? 1 : 0;
        if (names.Cells.Skip(first).Where((cell, index) => cell.Text != $"{index}").Any())
        {
            return false;
        }

        var cells = data.SelectMany(row => row.Cells).Select(cell => cell.Text);
        return first == 1
            ? data.TrueForAll(row => !row[0].IsEmpty)
            : names.Cells.Count > 3
                || (cells.All(text => text.AsSpan().ContainsAny('.', 'e')) && cells.Any(text => text is [.., '.', '0']));
    }

    // A Campbell logger writes TS under its time stamps, and whatever its program says under the rest.
    private static bool AreCampbellUnits(Row units) => units[0].Text == "TS";

    // A word or a statement for most channels, unless the words are another table's header.
    private static bool IsSettingsOf(Row row, Row units) => !row.HasValue && row.Cells.Count <= units.Cells.Count + 1
        && (AreCampbellUnits(units) || (row.Filled.Count() > 1 && 2 * row.Filled.Count() > units.Filled.Count()
            && (row.Text.Contains('=') || !NamesColumns(row))));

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
        var columns = names.Cells.Select((_, column) => new Column(column, StackedHeading.Of(upper, names, units, column)));
        var settings = rows.Skip(index + 2).Take(MostSettings)
            .TakeWhile((row, i) => units is not null && row.Number == units.Number + 1 + i && IsSettingsOf(row, units));
        return new Header(names, units, rows[..index], [.. columns]) { Settings = [.. settings] };
    }
}
