using FatigueGrpc.Files.Checks;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>A text file or a sheet as a header and the rows below it, read once, with a look ahead.</summary>
internal sealed class Table : IDisposable
{
    private const int HeadRows = 256;

    // Rows of thousands of cells would otherwise fill the memory.
    private const int MostCellsAhead = 2_000_000;

    private readonly IRows _rows;
    private readonly List<Row> _earlierUnits = [];
    private readonly List<Row> _textAmongRows = [];
    private readonly RowSorter _sorter;
    private Queue<Row> _ahead = new();
    private bool _isFiltering;
    private bool _isPastLastRow;
    private bool _ended;

    /// <summary>Finds the header, preferring the first whose columns satisfy <paramref name="fits"/>.</summary>
    /// <param name="file">The file, which the table disposes of.</param>
    /// <param name="options">What the user has said.</param>
    /// <param name="fits">Whether a row of headings has the columns that the reader needs.</param>
    /// <param name="needsNumbers">False for a table that may hold nothing but names.</param>
    public Table(InputFile file, ReadOptions options, Func<IReadOnlyList<Column>, bool> fits, bool needsNumbers = true)
    {
        Options = options;
        Choices = new ColumnChoices(options);
        Filter = new RowFilter(options);
        _rows = file.Format(options) switch
        {
            FileFormat.Text => new TextRows(file, options),
            FileFormat.Xlsx => new SheetRows(file, options),
            _ => throw new BadInputException(
                $"{file.Name} has a format that is read only as a signal, and a table is needed here. Save it as CSV or as a workbook."),
        };
        bool Fits(IReadOnlyList<Column> columns) => fits(Choices.Apply(columns));
        SkipToChosenRows(Fits);
        LookAhead(_ahead.Count + HeadRows);
        Header = Header.Find(_ahead, Fits, options, needsNumbers);
        Choices.RequireAllIn(Header.Columns, Source);
        Columns = Choices.Apply(Header.Columns);
        Filter.Bind(Columns, Source);
        _isFiltering = Filter.IsActive;
        _ahead = new(_ahead.Where(row => row.Number > Header.LastRow && (!_isFiltering || Filter.Keeps(row))));
        var sample = Upcoming(HeadRows);
        Columns = [.. Columns.Select(column => HoldsMarks(column, sample) ? column with { Role = Role.None } : column)];
        _sorter = new RowSorter(Header, sample, _rows, options.Note);
        _sorter.TextPassed += KeepText;
        if (_ahead.Count < HeadRows)
        {
            Filter.RequireRows(Source);
        }

        if (Header.Above.Count > 0)
        {
            options.Note($"{Source}: skipped {Wording.Rows(Header.Above[0].Number, Header.Above[^1].Number)}, above the table.");
        }

        if (Header.Settings.Count > 0)
        {
            options.Note($"{Source}: skipped {Wording.Rows(Header.Settings[0].Number, Header.LastRow)}, below the units.");
        }
    }

    public ReadOptions Options { get; }

    public ColumnChoices Choices { get; }

    public RowFilter Filter { get; }

    public Header Header { get; }

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The columns that have been taken so far, and for what.</summary>
    public List<ColumnUse> Uses { get; } = [];

    /// <summary>Checks a signal's rows for a second channel, until it has found one.</summary>
    public LongFormat? LongFormat { get; set; }

    /// <summary>The text above the table, and the first of the notes that have been passed within and below it.</summary>
    public IEnumerable<Row> SkippedText => Header.Above.Concat(Header.Settings).Concat(_textAmongRows);

    /// <summary>The cells of a workbook whose comments may say that a test did not break.</summary>
    public IReadOnlyList<(string Cell, long Row)> RunoutComments => (_rows as SheetRows)?.RunoutComments ?? [];

    public string Source => _rows.Source;

    public char? Separator => _rows.Separator;

    public double? Progress => _rows.Progress;

    public bool WouldWait => _ahead.Count == 0 && _rows.WouldWait;

    public BadInputException Refuse(Row row, string problem) => new($"{Wording.Place(Source, row.Number)}: {problem}");

    public void Warn(string problem) => Options.Note($"Warning: {Source}: {problem}");

    /// <summary>Shows the text above the table to a check now, and the text within and below it as that is skipped.</summary>
    public void CheckText(Action<Row> check)
    {
        foreach (var row in _earlierUnits.Concat(Header.Above).Concat(Header.Settings))
        {
            check(row);
        }

        _sorter.TextPassed += check;
    }

    /// <summary>Those of the next rows that look like data. They stay to be read.</summary>
    public List<Row> Upcoming(int count)
    {
        LookAhead(count);
        return [.. _ahead.Take(count).Where(row => RowSorter.LooksLikeData(row) && !Header.IsRepeatedBy(row))];
    }

    /// <summary>Every row of data, given the columns that will be read and the notes that may stand among the rows.</summary>
    public IEnumerable<Row> DataRows(IReadOnlyList<Column> used, NoteRule? notes = null)
    {
        _sorter.Notes = notes;
        while (Next() is { } row)
        {
            if (_sorter.IsData(row, used))
            {
                yield return row;
            }
        }

        End();
    }

    /// <summary>Every row that is not blank, a rule or a comment, for a table whose rows need hold no number.</summary>
    public IEnumerable<Row> FilledRows()
    {
        while (Next() is { } row)
        {
            if (row.Text.Any(char.IsLetterOrDigit) && !row[0].Text.StartsWith('#'))
            {
                yield return row;
            }
        }
    }

    /// <summary>Steps on by a row of a signal, where most rows are plain numbers and worth reading without a copy.</summary>
    /// <param name="row">Null where the row's cells may be tried with <see cref="PlainCell"/> first.</param>
    /// <returns>False at the end.</returns>
    public bool NextRow(out Row? row)
    {
        var isPlain = _ahead.Count == 0 && !_isFiltering && _sorter.PlainWidth > 0;
        row = isPlain ? null : Next();
        if (isPlain ? _rows.MoveNext() : row is not null)
        {
            LongFormat = isPlain && LongFormat?.WarnsOf(PlainCell(LongFormat.ColumnIndex)) == true ? null : LongFormat;
            return true;
        }

        End();
        return false;
    }

    /// <summary>A cell of the row that <see cref="NextRow"/> left unread; empty if <see cref="CurrentRow"/> must decide.</summary>
    public ReadOnlySpan<char> PlainCell(int column) => _rows.PlainCell(column, _sorter.PlainWidth);

    public Row CurrentRow() => _rows.Current();

    public bool IsData(Row row, IReadOnlyList<Column> used)
    {
        var isData = _sorter.IsData(row, used);
        LongFormat = isData && LongFormat?.WarnsOf(row[LongFormat.ColumnIndex].Text) == true ? null : LongFormat;
        return isData;
    }

    public void Dispose() => _rows.Dispose();

    // "F/S" reads as a force or a stress, and "NF" as a life, but over two letters they say which tests failed.
    private bool HoldsMarks(Column column, List<Row> sample) =>
        column is { IsAssigned: false, Role: Role.Peak or Role.Cycles }
        && Columns.Count(other => column.IsLoad ? other.IsLoad : other.Role is Role.Cycles or Role.LogCycles) > 1
        && sample.TrueForAll(row => !row[column.Index].IsValue)
        && sample.Select(row => row[column.Index].Text).Distinct().Take(3).ToList() is [[_, ..]] or [_, _];

    private void KeepText(Row row)
    {
        if (_textAmongRows.Count < HeadRows)
        {
            _textAmongRows.Add(row);
        }
    }

    private void End()
    {
        if (!_ended)
        {
            _ended = true;
            Filter.RequireRows(Source);
            _sorter.End();
            Filter.End(Source);
        }
    }

    private Row? Next() => _ahead.TryDequeue(out var row) ? row : Read();

    private Row? Read()
    {
        while (!_isPastLastRow && _rows.MoveNext())
        {
            var row = _rows.Current();
            if (!_isFiltering || Filter.Keeps(row))
            {
                return row;
            }

            _isPastLastRow = row.Number > Filter.LastRow;
        }

        return null;
    }

    private void LookAhead(int count)
    {
        var cells = 0;
        while (_ahead.Count < count && cells < MostCellsAhead && Read() is { } row)
        {
            _ahead.Enqueue(row);
            cells += row.Cells.Count;
        }
    }

    // A sheet may hold several tables, one below the other. The chosen rows belong to the last header above them.
    private void SkipToChosenRows(Func<IReadOnlyList<Column>, bool> fits)
    {
        var (first, cells, hasData, hasSamples) = (Filter.FirstRow, 0, false, false);
        Row? before = null;
        while (first > 1 && !(before?.Number >= first && before.HasValue) && Read() is { } row)
        {
            var isUnderHeader = hasSamples && Header.IsOver(before!, row);
            if (isUnderHeader || (hasData && Header.NamesColumns(row) && fits(Header.ColumnsOf(row))))
            {
                _earlierUnits.AddRange(_ahead.TakeWhile(above => !Header.NamesColumns(above)).Where(SideText.NamesUnit).Take(1));
                _ahead = new(isUnderHeader || before is { HasValue: false } ? [before!] : []);
                (cells, hasData, hasSamples) = (0, false, false);
            }

            if ((_ahead.Count < HeadRows && cells < MostCellsAhead) || (row.Number >= first && row.HasValue))
            {
                _ahead.Enqueue(row);
                cells += row.Cells.Count;
            }

            (before, hasData, hasSamples) = (row, hasData || row.HasValue, hasSamples || row[0].IsValue);
        }
    }
}
