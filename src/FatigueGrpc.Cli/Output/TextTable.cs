namespace FatigueGrpc.Cli.Output;

/// <summary>Lays a table out in lines. A number is never cut or wrapped; only headings and a last column of text are.</summary>
internal sealed class TextTable
{
    private const string Gap = "  ";
    private const int LeastTextWidth = 24;

    private readonly Table table;
    private readonly int[] shown;
    private readonly int[] widths;

    public TextTable(Table table, int lineWidth)
    {
        this.table = table;
        widths = table.ShownWidths(int.MaxValue);
        shown = [.. Enumerable.Range(0, widths.Length).Where(i => widths[i] > 0)];
        foreach (var i in shown)
        {
            var column = table.Columns[i];
            widths[i] = column.Heading!.Split(' ').Append(column.Unit).Select(word => word.Length).Append(widths[i]).Max();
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

        var headings = shown.Select(HeadingLines).ToArray();
        var height = headings.Max(lines => lines.Length);
        var atBottom = headings.Select(lines => Enumerable.Repeat("", height - lines.Length).Concat(lines).ToArray());
        var rule = string.Join(Gap, shown.Select(i => new string('-', widths[i])));
        return Join([.. atBottom]).Append(rule).Concat(table.Rows.SelectMany(RowLines));
    }

    private string[] HeadingLines(int column)
    {
        var (_, heading, unit, _) = table.Columns[column];
        var lines = PlainText.Wrap(heading!, widths[column]);
        return [.. unit.Length == 0 ? lines : lines.Append(unit)];
    }

    private IEnumerable<string> RowLines(Cell[] row) => Join([.. shown.Select(i => PlainText.Wrap(row[i].Shown, widths[i]).ToArray())]);

    private IEnumerable<string> Join(string[][] cells) =>
        Enumerable.Range(0, cells.Max(lines => lines.Length)).Select(line =>
            string.Join(Gap, cells.Select((lines, i) => Pad(lines.ElementAtOrDefault(line) ?? "", shown[i]))).TrimEnd());

    private string Pad(string text, int column) =>
        table.Columns[column].IsNumber ? text.PadLeft(widths[column]) : text.PadRight(widths[column]);
}
