namespace FatigueGrpc.Cli.Output;

/// <summary>Lays a table out in lines. A number is never cut or wrapped; only headings and a last column of text are.</summary>
internal sealed class TextTable
{
    private const string Gap = "  ";
    private const string BreakableHyphen = "- ";
    private const int LeastTextWidth = 24;

    private readonly Table table;
    private readonly int[] shown;
    private readonly int[] widths;
    private readonly string[] headings;

    public TextTable(Table table, int lineWidth)
    {
        this.table = table;
        var cellWidths = table.ShownWidths(int.MaxValue);
        shown = [.. Enumerable.Range(0, cellWidths.Length).Where(i => cellWidths[i] > 0)];
        headings = [.. table.Columns.Select(column => column.Heading ?? "")];
        widths = WithHeadings(cellWidths);
        if (shown.Sum(i => widths[i] + Gap.Length) - Gap.Length > lineWidth)
        {
            headings = [.. headings.Select(heading => heading.Replace("-", BreakableHyphen))];
            widths = WithHeadings(cellWidths);
        }

        if (shown is [.. var others, var last] && !table.Columns[last].IsNumber)
        {
            var room = lineWidth - others.Sum(i => widths[i] + Gap.Length);
            widths[last] = Math.Min(widths[last], Math.Max(room, LeastTextWidth));
        }
    }

    public IEnumerable<string> Lines()
    {
        if (shown.Length == 0)
        {
            return [];
        }

        var wrapped = shown.Select(HeadingLines).ToArray();
        var height = wrapped.Max(lines => lines.Length);
        var atBottom = wrapped.Select(lines => Enumerable.Repeat("", height - lines.Length).Concat(lines).ToArray());
        var rule = string.Join(Gap, shown.Select(i => new string('-', widths[i])));
        return Join([.. atBottom]).Append(rule).Concat(table.Rows.SelectMany(RowLines));
    }

    private int[] WithHeadings(int[] cellWidths) =>
        [.. cellWidths.Select((width, i) => Math.Max(width, $"{headings[i]} {table.Columns[i].Unit}".Split(' ').Max(word => word.Length)))];

    private string[] HeadingLines(int column)
    {
        var unit = table.Columns[column].Unit;
        var lines = PlainText.Wrap(headings[column], widths[column]).Select(line => line.Replace(BreakableHyphen, "-"));
        return [.. unit.Length == 0 ? lines : lines.Append(unit)];
    }

    private IEnumerable<string> RowLines(Cell[] row) => Join([.. shown.Select(i => PlainText.Wrap(row[i].Shown, widths[i]).ToArray())]);

    private IEnumerable<string> Join(string[][] cells) =>
        Enumerable.Range(0, cells.Max(lines => lines.Length)).Select(line =>
            string.Join(Gap, cells.Select((lines, i) => Pad(lines.ElementAtOrDefault(line) ?? "", shown[i]))).TrimEnd());

    private string Pad(string text, int column) =>
        table.Columns[column].IsNumber ? text.PadLeft(widths[column]) : text.PadRight(widths[column]);
}
