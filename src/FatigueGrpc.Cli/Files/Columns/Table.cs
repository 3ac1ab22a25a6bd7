using FatigueGrpc.Cli.Files.Rows;

namespace FatigueGrpc.Cli.Files.Columns;

/// <summary>A text file or a sheet as a header and the rows below it, read once, with a look ahead.</summary>
internal sealed class Table : IDisposable
{
    private const int HeadRows = 256;

    private readonly IRows rows;
    private readonly Queue<Row> ahead = new();
    private readonly RowSorter sorter;

    /// <summary>Finds the header, preferring the first whose columns satisfy <paramref name="fits"/>.</summary>
    public Table(InputFile file, ReadOptions options, Func<IReadOnlyList<Column>, bool> fits)
    {
        Options = options;
        Choices = new ColumnChoices(options);
        rows = file.Format(options) switch
        {
            FileFormat.Text => new TextRows(file, options),
            FileFormat.Xlsx => new SheetRows(file, options),
            _ => throw new BadInputException($"{file.Name} holds a signal, and a table is needed here. Give a text file or a workbook."),
        };
        LookAhead(HeadRows);
        Header = Header.Find(ahead, columns => fits(Choices.Apply(columns)));
        while (ahead.TryPeek(out var row) && row.Number <= Header.LastRow)
        {
            ahead.Dequeue();
        }

        Choices.RequireAllIn(Header.Columns, Source);
        Columns = Choices.Apply(Header.Columns);
        sorter = new RowSorter(Header, Upcoming(HeadRows), rows, options.Note);
        if (Header.Above.Count > 0)
        {
            options.Note($"{Source}: passed over {Wording.Rows(Header.Above[0].Number, Header.Above[^1].Number)}, above the table.");
        }
    }

    public ReadOptions Options { get; }

    public ColumnChoices Choices { get; }

    public Header Header { get; }

    public IReadOnlyList<Column> Columns { get; }

    public string Source => rows.Source;

    public char? Separator => rows.Separator;

    public double? Progress => rows.Progress;

    public bool WouldWait => ahead.Count == 0 && rows.WouldWait;

    public BadInputException Refuse(Row row, string problem) => new($"{Wording.Place(Source, row.Number)}: {problem}");

    /// <summary>Those of the next rows that look like data. They stay to be read.</summary>
    public List<Row> Upcoming(int count)
    {
        LookAhead(count);
        return [.. ahead.Take(count).Where(RowSorter.LooksLikeData)];
    }

    /// <summary>Every row of data, given the columns that will be read.</summary>
    public IEnumerable<Row> DataRows(IReadOnlyList<Column> used)
    {
        while (ahead.TryDequeue(out var row) || (row = rows.MoveNext() ? rows.Current() : null) is not null)
        {
            if (sorter.IsData(row, used))
            {
                yield return row;
            }
        }

        sorter.End();
    }

    /// <summary>Steps on by a row for a signal, where most rows are plain numbers and worth reading without a copy.</summary>
    /// <param name="channel">The one column that is read.</param>
    /// <param name="sample">Its number; null for a row that is no data.</param>
    /// <returns>False at the end.</returns>
    public bool NextSample(NumberColumn channel, out double? sample)
    {
        sample = null;
        if (!ahead.TryDequeue(out var row))
        {
            if (!rows.MoveNext())
            {
                sorter.End();
                return false;
            }

            if (sorter.PlainWidth is > 0 and var width && channel.TryReadPlain(rows.PlainCell(channel.Column.Index, width), out var plain))
            {
                sample = plain;
                return true;
            }

            row = rows.Current();
        }

        sample = sorter.IsData(row, [channel.Column]) ? channel.Required(row) : null;
        return true;
    }

    public void Dispose() => rows.Dispose();

    private void LookAhead(int count)
    {
        // Rows of thousands of cells would otherwise fill the memory.
        const int MostCells = 2_000_000;
        var cells = 0;
        while (ahead.Count < count && cells < MostCells && rows.MoveNext())
        {
            var row = rows.Current();
            ahead.Enqueue(row);
            cells += row.Cells.Count;
        }
    }
}
