using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;
using FatigueGrpc.Files.Signals.Time;

namespace FatigueGrpc.Files.Signals;

/// <summary>Signals in the columns of a text file or a sheet, or one signal in its only row.</summary>
internal sealed class TableSignal : SignalFile
{
    // Two or three numbers in a row may as well be a time and one sample of each channel.
    private const int ShortestRowSignal = 4;

    private readonly Table _table;
    private readonly TableClock? _clock;
    private readonly NumberColumn[]? _alongRow;
    private (SignalChannel Channel, NumberColumn Numbers, int Index)[] _live;
    private Column[] _used;
    private long _rows;
    private long _nextTime = -1;

    public TableSignal(Table table)
        : base(table.Options)
    {
        _table = table;
        var columns = new ColumnReader(table, isSignal: true);
        var isRow = IsOneRow(table, columns.Sample);
        var choice = isRow
            ? new ChannelChoice([table.Columns[0]], IsSeveral: table.Choices.Channels.Count > 0)
            : new TableChannels(table, columns.Sample).Choose();
        HasSeveral = choice.IsSeveral;
        var names = ChannelChoice.Names(table.Columns);
        var opened = choice.Columns.Select(column => Open(columns, column, names.ElementAtOrDefault(column.Index) ?? "column 1")).ToList();
        Channels = [.. opened.Select(pair => pair.Channel)];
        _live =
            [.. opened.Where(pair => pair.Numbers is not null).Select(pair => (pair.Channel, pair.Numbers!, pair.Channel.Column.Index))];
        _used = [.. _live.Select(pair => pair.Numbers.Column)];
        if (isRow)
        {
            var conversion = Channels[0].Conversion;
            var mark = new DecimalMark(table, _used[0], conversion, columns.Sample, isSignal: true);
            var width = columns.Sample[0].Cells.ToList().FindLastIndex(cell => !cell.IsEmpty) + 1;
            _alongRow = [.. table.Columns.Take(width).Select(column => new NumberColumn(table, column, conversion, mark))];
            table.Options.Note($"{Source}: read the {width} numbers of its only row as the signal ({conversion.Words}).");
            return;
        }

        _clock = TableClock.Find(columns);
        _nextTime = _clock?.Next ?? -1;
        foreach (var channel in Channels)
        {
            (channel.Clock, channel.SampleRateHz) = (_clock?.Clock, _clock?.Clock.RateHz);
        }

        columns.Announce();
    }

    public override string Source => _table.Source;

    public override string FormatName => _table.Separator is null ? "workbook" : "text";

    public override double? Progress => _table.Progress;

    public static bool MayBe(IReadOnlyList<Column> header, ReadOptions options)
    {
        var name = new ColumnChoices(options).Channel;

        // A row of units alone also reads as a time and loads, but the names stand above it.
        return name is null or "*" || name.All(char.IsAsciiDigit)
            ? header.Any(column => column.Role is Role.Peak or Role.Time && !Units.IsKnown(column.Heading.Text))
            : ColumnChoices.Matches(header, name).Count > 0 || header.Any(column => ChannelChoice.Fits(name, column));
    }

    public override void Dispose() => _table.Dispose();

    protected override bool FillBlock()
    {
        if (_alongRow is not null)
        {
            foreach (var row in _table.DataRows(_used))
            {
                Array.ForEach(_alongRow, cell => Channels[0].Add(cell.Required(row)));
            }

            return false;
        }

        var (first, end, mayWait) = (_rows, _rows + BlockLength, _table.Progress is null);
        while (_rows < end && _live.Length > 0 && !(mayWait && _rows > first && _table.WouldWait))
        {
            if (!_table.NextRow(out var row))
            {
                return false;
            }

            // Most rows are plain numbers, which are read where they lie.
            var read = 0;
            foreach (var (channel, numbers, index) in row is null ? _live : [])
            {
                if (!numbers.TryReadPlain(_table.PlainCell(index), out var sample))
                {
                    break;
                }

                channel.Add(sample);
                read++;
            }

            if ((read == _live.Length || ReadWritten(row ??= _table.CurrentRow(), read)) && _rows++ == _nextTime)
            {
                _clock!.Observe(row);
                _nextTime = _clock.Next;
            }
        }

        return true;
    }

    private static bool IsOneRow(Table table, List<Row> sample) =>
        table.Header.Names is null && table.Choices.Channels is [] or ["*"] && sample is [var row]
        && row.Filled.Count() >= ShortestRowSignal && row.Filled.All(cell => cell.IsValue);

    private (SignalChannel Channel, NumberColumn? Numbers) Open(ColumnReader columns, Column column, string name)
    {
        NumberColumn? numbers = null;
        var meaning = HasSeveral ? "a channel" : "the signal";
        var channel = NewChannel(column, name, () => (numbers = columns.Numbers(column with { Role = Role.Peak }, meaning)).Conversion);
        return (channel, numbers);
    }

    /// <summary>Reads a copied row from a given channel on. False if the row turns out not to be data.</summary>
    private bool ReadWritten(Row row, int from)
    {
        if (from == 0 && !_table.IsData(row, _used))
        {
            return false;
        }

        foreach (var (channel, numbers, _) in _live[from..])
        {
            try
            {
                channel.Add(numbers.Required(row));
            }
            catch (BadInputException error)
            {
                channel.Fail(error.Message);
                _live = Array.FindAll(_live, live => live.Channel != channel);
                _used = [.. _live.Select(live => live.Numbers.Column)];
            }
        }

        return true;
    }
}
