using FatigueGrpc.Files.Rows;
using FatigueGrpc.Files.Signals.Binary;
using FatigueGrpc.Files.Signals.Time;

namespace FatigueGrpc.Files.Signals;

/// <summary>
/// A LabVIEW measurement file, after NI's "Specification for the LabVIEW Measurement File": a file header, then segments of
/// a header, a row of names and rows of numbers. A channel's segments are joined. Columns keep their numbers in the file.
/// </summary>
internal sealed class LvmRecording : Recording
{
    private const string TimeColumn = "X_Value";
    private const int MostLineBytes = 1 << 20;
    private const int MostCellsAhead = 1 << 20;

    private readonly InputFile _file;
    private readonly char _separator;
    private readonly Dictionary<string, string[]> _header = [];
    private readonly string[] _names;
    private readonly Queue<(long Number, string[] Cells)> _ahead = new();
    private readonly bool _hasTimes;
    private byte[] _bytes = new byte[1 << 16];
    private int _start;
    private int _end;
    private long _line;

    public LvmRecording(InputFile file, ReadOptions options)
    {
        _file = file;
        _separator = options.Separator ?? (NextLine()?.EndsWith(',') == true || HeadSaysComma() ? ',' : '\t');
        _names = ReadHeader(NextCells()) ?? throw Refuse($"there is no row of names that begins with {TimeColumn}");
        for (var cells = 0; _ahead.Count < SampleClock.FirstTimes && cells < MostCellsAhead && NextCells() is { } row; cells += row.Length)
        {
            _ahead.Enqueue((_line, row));
        }

        _hasTimes = FirstNumbers(0).Length > 1;
        Channels = _names.Length <= ChannelChoice.MostChannels
            ? [.. _names.Select((_, column) => Describe(column))]
            : throw Refuse($"there are more than {ChannelChoice.MostChannels:N0} columns");
    }

    public override string FormatName => "LabVIEW measurement file";

    public override double[] FirstNumbers(int channel) =>
    [
        .. _ahead.Select(row => row.Cells).TakeWhile(cells => !IsKeyword(cells))
            .Select(cells => cells.ElementAtOrDefault(channel) ?? "").Where(cell => cell.Length > 0).Select(Number),
    ];

    public override IEnumerable<Piece> Read(IReadOnlySet<int> wanted)
    {
        var (number, columns) = (new double[1], wanted.Order().ToArray());
        while (NextRow() is { } cells)
        {
            if (IsKeyword(cells))
            {
                ReadNextHeader(cells, columns);
                continue;
            }

            // A channel with fewer samples than the others leaves its cells empty.
            foreach (var column in columns.Where(column => column < cells.Length && cells[column].Length > 0))
            {
                number[0] = Number(cells[column]);
                yield return new Piece(column, number);
            }

            if (_file.Length is null && _ahead.Count == 0 && !_bytes.AsSpan(_start.._end).Contains((byte)'\n'))
            {
                yield return Piece.Pause;
            }
        }
    }

    private static bool IsKeyword(string[] cells) =>
        cells[0] is [var first, ..] && (char.IsLetter(first) || first == '*') && cells[0] != "NaN";

    // Thousands are never grouped, so a comma within a cell is the decimal mark.
    private static double Number(string cell) =>
        NumberText.TryReadPlain(cell, cell.Contains(',') ? ',' : '.', out var number) ? number : double.NaN;

    private bool HeadSaysComma() => _bytes.AsSpan(0, Math.Min(_end, 1024)).IndexOf("Separator,Comma"u8) >= 0;

    private StoredChannel Describe(int column)
    {
        // With a time column for each channel, the header's values stand over the channel or over its times.
        var isPaired = _names.Count(name => name == TimeColumn) > 1;
        var isTime = _names[column] == TimeColumn;
        var described = isTime ? column + 1 : column;
        var isInSeconds = Value("X_Dimension", described) is "" or "Time";
        var step = Number(Value("Delta_X", described));
        return new StoredChannel(_names[column], isTime ? "" : Value("Y_Unit_Label", column))
        {
            Group = isPaired ? $"{(column / 2) + 1}" : "",
            IsTime = isTime && isInSeconds && _hasTimes,
            IsText = isTime,
            RateHz = _hasTimes || !isInSeconds ? null : RateOfStep(step),
        };
    }

    private string Value(string keyword, int column) => _header.GetValueOrDefault(keyword)?.ElementAtOrDefault(column) ?? "";

    /// <summary>Reads keywords up to the row of names, and gives that row without its column of comments. Null at the end.</summary>
    private string[]? ReadHeader(string[]? cells)
    {
        var isSpecial = false;
        for (; cells is not null; cells = NextRow())
        {
            isSpecial = cells[0] == "***Start_Special***" || (isSpecial && cells[0] != "***End_Special***");
            if (!isSpecial && cells[0] == TimeColumn)
            {
                var names = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
                return names is [_, .., "Comment"] ? names[..^1] : names;
            }

            if (!isSpecial && !IsKeyword(cells) && cells.Any(cell => double.IsFinite(Number(cell))))
            {
                throw Refuse($"numbers follow text that is no complete header. A header ends with a row that begins with {TimeColumn}");
            }

            if (!isSpecial && cells[0] is "Y_Unit_Label" or "X_Dimension" or "Delta_X")
            {
                _header[cells[0]] = cells;
            }
        }

        return null;
    }

    private void ReadNextHeader(string[] first, int[] columns)
    {
        var units = Array.ConvertAll(columns, column => Value("Y_Unit_Label", column));
        if (ReadHeader(first) is { } names && !(columns.All(column => names.ElementAtOrDefault(column) == _names[column])
            && units.SequenceEqual(columns.Select(column => Value("Y_Unit_Label", column)))))
        {
            throw Refuse("this segment has other channels or units than the first. Split the file here");
        }
    }

    private string[]? NextRow() => _ahead.TryDequeue(out var row) ? Remember(row) : NextCells();

    private string[] Remember((long Number, string[] Cells) row)
    {
        _line = row.Number;
        return row.Cells;
    }

    private string[]? NextCells() => NextLine()?.Split(_separator, StringSplitOptions.TrimEntries);

    private string? NextLine()
    {
        int length;
        while ((length = _bytes.AsSpan(_start.._end).IndexOf((byte)'\n')) < 0)
        {
            _bytes.AsSpan(_start.._end).CopyTo(_bytes);
            (_start, _end) = (0, _end - _start);
            if (_end == _bytes.Length)
            {
                Array.Resize(
                    ref _bytes, _end < MostLineBytes ? 2 * _end : throw Refuse($"the row is longer than {MostLineBytes:N0} characters"));
            }

            if (_file.Read(_bytes.AsSpan(_end)) is > 0 and var count)
            {
                _end += count;
            }
            else if (_end > 0)
            {
                _bytes[_end++] = (byte)'\n';
            }
            else
            {
                return null;
            }
        }

        var line = _bytes.AsSpan(_start, length);
        (_start, _line) = (_start + length + 1, _line + 1);

        // Decoding trims, and a leading separator stands for an empty time.
        var lead = line.Length - line.TrimStart((byte)'\t').Length;
        return new string('\t', lead) + BinaryInput.Decode(line);
    }

    private BadInputException Refuse(string problem) =>
        new($"{Wording.Place(_file.Name, _line)}: {problem}. To read it as a plain table, give --format text.");
}
