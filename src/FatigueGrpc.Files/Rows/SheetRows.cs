using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;

namespace FatigueGrpc.Files.Rows;

/// <summary>The rows of one sheet of a workbook.</summary>
internal sealed class SheetRows : IRows
{
    private const int MostMegabytes = 200;
    private const long MostUnpackedBytes = 2_000_000_000;
    private const double MostCells = 500_000_000;
    private const int RowsToJudgeBy = 256;

    private readonly InputFile _file;
    private readonly IExcelDataReader _workbook;
    private readonly Dictionary<CellRange, Cell> _merged = [];
    private readonly NumberFormats _formats = new();
    private readonly List<(int Rows, int Columns)> _sizes = [];
    private readonly Action<string> _note;
    private List<(int Row, int Column)> _strays = [];
    private long _number;
    private bool _hasNotedHiddenRow;

    public SheetRows(InputFile file, ReadOptions options)
    {
        (_file, _note) = (file, options.Note);
        var bytes = file.ReadWhole(MostMegabytes);
        _workbook = Guarded(() => Open(bytes));
        var sheets = Guarded(ListSheets);
        var chosen = Choose(sheets, options.Sheet);
        Source = sheets.Count == 1 ? file.Name : $"{file.Name}, sheet {Wording.Quote(chosen.Name)}";
        _workbook.Reset();
        for (var i = 1; i < chosen.Number; i++)
        {
            Guarded(_workbook.NextResult);
        }

        if ((double)_workbook.RowCount * _workbook.FieldCount > MostCells)
        {
            throw new BadInputException($"{Source} spans {_workbook.RowCount:N0} rows and {_workbook.FieldCount:N0} columns. "
                + "Delete the cells far from the table, or save the table as CSV.");
        }

        var own = _strays.FindAll(cell => cell.Row <= _sizes[chosen.Number - 1].Rows && cell.Column <= _sizes[chosen.Number - 1].Columns
            && (cell.Row > _workbook.RowCount || cell.Column > _workbook.FieldCount));
        if (own.Count > 0)
        {
            _note($"Warning: {Source}: cells far from the table are not read: {Wording.List(own.Select(StrayCells.NameOf))}.");
        }
    }

    public string Source { get; }

    public IReadOnlyList<(string Cell, long Row)> RunoutComments { get; private set; } = [];

    public char? Separator => null;

    public double? Progress => Math.Min(1, (double)_number / Math.Max(1, _workbook.RowCount));

    public bool WouldWait => false;

    public bool MoveNext()
    {
        _number++;
        return Guarded(_workbook.Read);
    }

    public ReadOnlySpan<char> PlainCell(int column, int width) => [];

    public Row Current()
    {
        var cells = Enumerable.Range(0, _workbook.FieldCount).Select(CellAt).ToArray();

        // A cell merged downwards, such as one ratio beside all its tests, holds for each of its rows.
        foreach (var range in _workbook.MergeCells ?? [])
        {
            if (range.FromRow < _number && _number <= range.ToRow + 1 && range.FromColumn < cells.Length)
            {
                _merged.TryAdd(range, cells[range.FromColumn]);
                cells[range.FromColumn] = _merged[range];
            }
        }

        var row = new Row(_number, cells);
        if (!_hasNotedHiddenRow && _workbook.RowHeight == 0 && row.HasValue)
        {
            _hasNotedHiddenRow = true;
            _note($"{Source} has hidden or filtered rows, the first being row {_number}. They are read like the others; "
                + "to leave them out, give --where or --rows.");
        }

        return row;
    }

    public void Dispose()
    {
        _workbook.Dispose();
        _file.Dispose();
    }

    // The library gives an error no value, but it is not an empty cell.
    private static string ErrorText(CellError? error) => error switch
    {
        null => "",
        CellError.DIV0 => "#DIV/0!",
        CellError.NA => "#N/A",
        CellError.NAME => "#NAME?",
        _ => $"#{error}!",
    };

    private static IExcelDataReader Reader(MemoryStream bytes)
    {
        bytes.Position = 0;

        // The library's settings ask for a code page as they are made, so the code pages must be registered before that.
        var western = TextEncoding.Western;
        var settings = new ExcelReaderConfiguration { FallbackEncoding = western, LeaveOpen = true };
        return ExcelReaderFactory.CreateReader(bytes, settings);
    }

    private IExcelDataReader Open(MemoryStream bytes)
    {
        if (bytes.ReadByte() != 'P')
        {
            return Reader(bytes);
        }

        using var archive = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
        var unpacked = archive.Entries.Sum(entry => (double)entry.Length);
        if (unpacked > MostUnpackedBytes)
        {
            throw new BadInputException($"{_file.Name} unpacks to more than 2 GB. Save the sheet as CSV.");
        }

        RunoutComments = CellComments.AboutRunouts(archive);
        var workbook = Reader(bytes);
        do
        {
            _sizes.Add((workbook.RowCount, workbook.FieldCount));
        }
        while (workbook.NextResult());

        // A sheet that spans more cells than the file has bytes is mostly empty.
        if (!_sizes.Exists(size => (double)size.Rows * size.Columns > unpacked))
        {
            workbook.Reset();
            return workbook;
        }

        workbook.Dispose();
        (var copy, _strays) = StrayCells.Remove(bytes);
        return Reader(copy);
    }

    private Cell CellAt(int column) => _workbook.GetValue(column) switch
    {
        double value => _formats.CellOf(value, _workbook.GetNumberFormatString(column)),
        int value => _formats.CellOf(value, _workbook.GetNumberFormatString(column)),
        DateTime date => new Cell(date.ToString("yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture)),
        TimeSpan time => new Cell($@"{Math.Floor(time.TotalHours):00}:{time:mm\:ss\.fff}"),
        null => new Cell(ErrorText(_workbook.GetCellError(column))),
        var other => new Cell(Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim()),
    };

    private List<Sheet> ListSheets()
    {
        List<Sheet> sheets = [];
        do
        {
            var hasNumbers = false;
            for (var row = 0; row < RowsToJudgeBy && !hasNumbers && _workbook.Read(); row++)
            {
                hasNumbers = Enumerable.Range(0, _workbook.FieldCount).Any(column => CellAt(column).IsValue);
            }

            sheets.Add(new Sheet(sheets.Count + 1, _workbook.Name ?? "", hasNumbers && _workbook.VisibleState == "visible"));
        }
        while (_workbook.NextResult());
        return sheets;
    }

    private Sheet Choose(List<Sheet> sheets, string? wanted)
    {
        var all = Wording.List(sheets.Select(sheet => $"{sheet.Number} {Wording.Quote(sheet.Name)}"));
        if (wanted is not null)
        {
            return sheets.Find(sheet => sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? sheets.Find(sheet => $"{sheet.Number}" == wanted)
                ?? throw new BadInputException($"{_file.Name} has no sheet {Wording.Quote(wanted)}. Its sheets are {all}.");
        }

        return sheets.FindAll(sheet => sheet.HasNumbers) switch
        {
            [var only] => only,
            [] => sheets[0],
            _ => throw new BadInputException($"{_file.Name} has numbers on several sheets. Choose with --sheet: {all}."),
        };
    }

    // A damaged workbook comes out of the library as nearly any exception, from the zip, the XML or its own code.
    private T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is not BadInputException)
        {
            throw new BadInputException(
                $"{_file.Name} cannot be read as an Excel workbook: it is damaged, is protected by a password, or is another kind of file. "
                + "Save it again as .xlsx or .csv.");
        }
    }

    private sealed record Sheet(int Number, string Name, bool HasNumbers);
}
