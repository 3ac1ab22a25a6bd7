using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>A text file or a sheet as a header and the rows below it, read once, with a look ahead.</summary>
internal sealed class Table : IDisposable
{
    private const int HeadRows = 256;

    private readonly IRows _rows;
    private readonly Queue<Row> _ahead = new();
    private readonly RowSorter _sorter;

    /// <summary>Finds the header, preferring the first whose columns satisfy <paramref name="fits"/>.</summary>
    public Table(InputFile file, ReadOptions options, Func<IReadOnlyList<Column>, bool> fits)
    {
        Options = options;
        Choices = new ColumnChoices(options);
        _rows = file.Format(options) switch
        {
            FileFormat.Text => new TextRows(file, options),
            FileFormat.Xlsx => new SheetRows(file, options),
            _ => throw new BadInputException($"{file.Name} holds a signal, and a table is needed here. Give a text file or a workbook."),
        };
        LookAhead(HeadRows);
        Header = Header.Find(_ahead, columns => fits(Choices.Apply(columns)));
        while (_ahead.TryPeek(out var row) && row.Number <= Header.LastRow)
        {
            _ahead.Dequeue();
        }

        Choices.RequireAllIn(Header.Columns, Source);
        Columns = Choices.Apply(Header.Columns);
        _sorter = new RowSorter(Header, Upcoming(HeadRows), _rows, options.Note);
        if (Header.Above.Count > 0)
        {
            options.Note($"{Source}: passed over {Wording.Rows(Header.Above[0].Number, Header.Above[^1].Number)}, above the table.");
        }
    }

    public ReadOptions Options { get; }

    public ColumnChoices Choices { get; }

    public Header Header { get; }

    public IReadOnlyList<Column> Columns { get; }

    public string Source => _rows.Source;

    public char? Separator => _rows.Separator;

    public double? Progress => _rows.Progress;

    public bool WouldWait => _ahead.Count == 0 && _rows.WouldWait;

    public BadInputException Refuse(Row row, string problem) => new($"{Wording.Place(Source, row.Number)}: {problem}");

    /// <summary>Shows the text above the table to a check now, and the text within and below it as that is passed over.</summary>
    public void CheckText(Action<Row> check)
    {
        foreach (var row in Header.Above)
        {
            check(row);
        }

        _sorter.TextPassed += check;
    }

    /// <summary>Those of the next rows that look like data. They stay to be read.</summary>
    public List<Row> Upcoming(int count)
    {
        LookAhead(count);
        return [.. _ahead.Take(count).Where(RowSorter.LooksLikeData)];
    }

    /// <summary>Every row of data, given the columns that will be read.</summary>
    public IEnumerable<Row> DataRows(IReadOnlyList<Column> used)
    {
        while (_ahead.TryDequeue(out var row) || (row = _rows.MoveNext() ? _rows.Current() : null) is not null)
        {
            if (_sorter.IsData(row, used))
            {
                yield return row;
            }
        }

        _sorter.End();
    }

    /// <summary>Steps on by a row for a signal, where most rows are plain numbers and worth reading without a copy.</summary>
    /// <param name="channel">The one column that is read.</param>
    /// <param name="sample">Its number; null for a row that is no data.</param>
    /// <returns>False at the end.</returns>
    public bool NextSample(NumberColumn channel, out double? sample)
    {
        sample = null;
        if (!_ahead.TryDequeue(out var row))
        {
            if (!_rows.MoveNext())
            {
                _sorter.End();
                return false;
            }

            if (_sorter.PlainWidth is > 0 and var width
                && channel.TryReadPlain(_rows.PlainCell(channel.Column.Index, width), out var plain))
            {
                sample = plain;
                return true;
            }

            row = _rows.Current();
        }

        sample = _sorter.IsData(row, [channel.Column]) ? channel.Required(row) : null;
        return true;
    }

    public void Dispose() => _rows.Dispose();

    private void LookAhead(int count)
    {
        // Rows of thousands of cells would otherwise fill the memory.
        const int MostCells = 2_000_000;
        var cells = 0;
        while (_ahead.Count < count && cells < MostCells && _rows.MoveNext())
        {
            var row = _rows.Current();
            _ahead.Enqueue(row);
            cells += row.Cells.Count;
        }
    }
}
