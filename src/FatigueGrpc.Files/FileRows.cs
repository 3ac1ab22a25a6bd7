namespace FatigueGrpc.Files;

/// <summary>What a table held, with the row that each item came from, counted from 1 as an editor or a spreadsheet does.</summary>
internal class FileRows<T>(string source)
{
    private const int MostItems = 2_000_000;

    private readonly List<T> _items = [];
    private readonly List<long> _rows = [];

    public string Source => source;

    public IReadOnlyList<T> Items => _items;

    public IReadOnlyList<long> Rows => _rows;

    /// <summary>Another way to read the table, to offer if the server refuses what was read.</summary>
    public string? Advice { get; set; }

    public string Where(int index) => Wording.Place(source, _rows[index]);

    public void Add(T item, long row)
    {
        if (_items.Count == MostItems)
        {
            throw new BadInputException($"{source} has more than {MostItems:N0} rows, the limit for a table. Choose a part with --rows.");
        }

        _items.Add(item);
        _rows.Add(row);
    }
}
