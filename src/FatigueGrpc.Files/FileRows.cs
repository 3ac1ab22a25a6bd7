namespace FatigueGrpc.Files;

/// <summary>What a table held, with the row that each item came from, counted from 1 as an editor or a spreadsheet does.</summary>
internal sealed class FileRows<T>(string source)
{
    private const int MostItems = 5_000_000;

    private readonly List<T> _items = [];
    private readonly List<long> _rows = [];

    public string Source => source;

    public IReadOnlyList<T> Items => _items;

    public IReadOnlyList<long> Rows => _rows;

    public string Where(int index) => Wording.Place(source, _rows[index]);

    public void Add(T item, long row)
    {
        if (_items.Count == MostItems)
        {
            throw new BadInputException($"{source} has more than {MostItems:N0} rows. Only a signal may be longer; split the table.");
        }

        _items.Add(item);
        _rows.Add(row);
    }
}
