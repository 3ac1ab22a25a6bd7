namespace FatigueGrpc.Cli.Output;

/// <summary>A column: its name in a CSV file, and its heading and unit for people. Without a heading only the CSV file has it.</summary>
internal sealed record Column(string Name, string? Heading, string Unit, bool IsNumber);

/// <summary>A cell as people see it and as a CSV file holds it.</summary>
internal readonly record struct Cell(string Shown, string Exact);

/// <summary>One table for the terminal, the report and the CSV file. Its rows are made as they are read, so it may be very long.</summary>
internal abstract class Table(string title)
{
    /// <summary>The name of a column that only people see.</summary>
    public const string NotInCsv = "";

    public string Title { get; private set; } = title;

    public List<Column> Columns { get; } = [];

    public abstract IEnumerable<Cell[]> Rows { get; }

    /// <summary>Whether people would see anything of it.</summary>
    public bool IsShown => Rows.Any(row => row.Where((cell, i) => Columns[i].Heading is not null && cell.Shown.Length > 0).Any());

    public static Table<TRow> Of<TRow>(string title, IEnumerable<TRow> rows) => new(title, rows);

    public Table Titled(string text)
    {
        Title = text;
        return this;
    }

    /// <summary>The longest text in each column that people see. A column that is empty throughout has 0.</summary>
    public int[] ShownWidths(int maxRows)
    {
        var widths = new int[Columns.Count];
        foreach (var row in Rows.Take(maxRows))
        {
            for (var i = 0; i < widths.Length; i++)
            {
                widths[i] = Columns[i].Heading is null ? 0 : Math.Max(widths[i], row[i].Shown.Length);
            }
        }

        return widths;
    }
}

internal sealed class Table<TRow>(string title, IEnumerable<TRow> rows) : Table(title)
{
    private readonly List<Func<TRow, Cell>> cells = [];

    public override IEnumerable<Cell[]> Rows => rows.Select(row => cells.Select(cell => cell(row)).ToArray());

    public Table<TRow> Text(string name, string? heading, Func<TRow, string> text) =>
        Add(new Column(name, heading, "", IsNumber: false), row =>
        {
            var inert = PlainText.Inert(text(row));
            return new Cell(inert, inert);
        });

    public Table<TRow> Flag(string name, string? heading, Func<TRow, bool?> flag, string no = "no") =>
        Add(new Column(name, heading, "", IsNumber: false), row => flag(row) switch
        {
            true => new Cell("yes", "true"),
            false => new Cell(no, "false"),
            null => new Cell("", ""),
        });

    /// <summary>A column of numbers. Where there is none, people see what <paramref name="absent"/> says.</summary>
    public Table<TRow> Number(
        string name, string? heading, string unit, Func<TRow, double?> number, Func<double, string> format,
        Func<TRow, string>? absent = null) =>
        Add(new Column(name, heading, unit, IsNumber: true), row => number(row) is { } value
            ? new Cell(format(value), Format.Exact(value))
            : new Cell(absent?.Invoke(row) ?? "", ""));

    public Table<TRow> Number(string name, string? heading, Func<TRow, double?> number) => Number(name, heading, "", number, Format.Number);

    public Table<TRow> Stress(string name, string? heading, Func<TRow, double?> stress) =>
        Number(name, heading, "MPa", stress, Format.Number);

    public Table<TRow> Share(string name, string? heading, Func<TRow, double?> share) => Number(name, heading, "", share, Format.Percent);

    public Table<TRow> Cycles(string name, string? heading, Func<TRow, double?> cycles, Func<TRow, bool>? unlimited = null) =>
        Number(name, heading, "cycles", cycles, Format.Cycles, row => unlimited?.Invoke(row) == true ? "unlimited" : "");

    private Table<TRow> Add(Column column, Func<TRow, Cell> cell)
    {
        Columns.Add(column);
        cells.Add(cell);
        return this;
    }
}
