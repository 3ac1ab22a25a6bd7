namespace FatigueGrpc.Files.Rows;

/// <summary>A cell's trimmed text, and its number where a workbook stores it as one.</summary>
internal readonly record struct Cell(string Text, double? Stored = null)
{
    public bool IsEmpty => Text.Length == 0;

    /// <summary>It holds a number, or what stands where one should be, such as NaN or #DIV/0!.</summary>
    public bool IsValue => Stored is not null || NumberText.IsValue(Text);

    public bool IsWord => !IsEmpty && !IsValue;

    /// <summary>Its number by whichever decimal mark fits. Good enough to judge a column by, but not to compute with.</summary>
    public double? Approximate => Stored ?? (NumberText.TryReadPlain(Text, '.', out var plain) ? plain
        : NumberText.Split(Text) is { } number ? number.Read('.') ?? number.Read(',') : null);
}

/// <summary>A row and its number, counted from 1.</summary>
internal sealed class Row(long number, Cell[] cells)
{
    public long Number => number;

    public IReadOnlyList<Cell> Cells => cells;

    public IEnumerable<Cell> Filled => cells.Where(cell => !cell.IsEmpty);

    public bool IsEmpty => Array.TrueForAll(cells, cell => cell.IsEmpty);

    public bool HasValue => Array.Exists(cells, cell => cell.IsValue);

    public string Text => string.Join(' ', Filled.Select(cell => cell.Text));

    public string Quoted => Wording.Quote(Text);

    /// <summary>Past the row's end, cells are empty.</summary>
    public Cell this[int column] => column < cells.Length ? cells[column] : new Cell("");

    public bool HasSameCells(Row other)
    {
        for (var i = 0; i < Math.Max(cells.Length, other.Cells.Count); i++)
        {
            if (!this[i].Text.Equals(other[i].Text, StringComparison.OrdinalIgnoreCase))
            {
                return false;
            }
        }

        return true;
    }
}
