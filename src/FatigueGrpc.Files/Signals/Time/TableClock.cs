using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Signals.Time;

/// <summary>A table's column of times, as numbers or as time stamps.</summary>
internal sealed class TableClock
{
    // Reading every time would double the cost of a long file. A gap or a restart still shows between the times that are read.
    private const int RowsReadInFull = 1 << 14;
    private const int Stride = 64;

    private readonly Table _table;
    private readonly Column _column;
    private readonly NumberColumn? _numbers;
    private readonly TimeStamps _stamps = new();

    private TableClock(ColumnReader columns, Column column, NumberColumn? numbers, double[] first)
    {
        (_table, _column, _numbers) = (columns.Table, column, numbers);
        Clock = new SampleClock(first, _table.Source, column.Label, _table.Options.Note);
        if (Clock.RateHz is { } rate)
        {
            var unit = numbers?.Conversion.Words ?? "time stamps";
            columns.Take(column, $"the time ({unit}; {rate} sample{(rate == 1 ? "" : "s")} a second)");
        }
    }

    public SampleClock Clock { get; }

    /// <summary>The index of the next sample whose time is wanted.</summary>
    public long Next { get; private set; }

    public static bool HoldsStamps(Column column, List<Row> sample) =>
        sample.Count > 0 && sample.TrueForAll(row => TimeStamps.IsStamp(row[column.Index].Text));

    public static TableClock? Find(ColumnReader columns)
    {
        var sample = columns.Sample;
        var clocks = columns.Table.Columns
            .Where(column => column.Role != Role.Ignored && !columns.IsTaken(column))
            .OrderByDescending(column => column is { IsAssigned: true, Role: Role.Time })
            .ThenByDescending(column => column.Role == Role.Time && sample.TrueForAll(row => row[column.Index].IsValue));
        var found = sample.Count < 2 ? null : clocks.Select(column => Of(columns, column)).FirstOrDefault(clock => clock is not null);
        if (found is null && sample.Count > 1 && clocks.FirstOrDefault(TimeUnit.IsCalledTime) is { } unread)
        {
            columns.Table.Options.Note($"{columns.Table.Source}: {unread.Label} has cells that are not times, so it gives no sample rate.");
        }

        return found;
    }

    /// <summary>Takes the time of the sample <see cref="Next"/>, from the given row or else from the table's current one.</summary>
    public void Observe(Row? row)
    {
        var text = row is null ? _table.PlainCell(_column.Index) : row[_column.Index].Text;
        var seconds = _numbers is null ? _stamps.Seconds(text.Trim().ToString())
            : _numbers.TryReadPlain(text, out var plain) ? plain
            : Read(_numbers, row ?? _table.CurrentRow());
        Clock.Observe(Next, seconds ?? double.NaN);
        Next += Next < RowsReadInFull || Clock.RateHz is null ? 1 : Stride;
    }

    private static TableClock? Of(ColumnReader columns, Column column)
    {
        var (table, sample) = (columns.Table, columns.Sample);
        if (HoldsStamps(column, sample))
        {
            var stamps = new TimeStamps();
            return new(columns, column, null, [.. sample.Select(row => stamps.Seconds(row[column.Index].Text)!.Value)]);
        }

        if (!TimeUnit.IsTime(column, () => TableChannels.Numbers(column, sample)) || !sample.TrueForAll(row => row[column.Index].IsValue))
        {
            return null;
        }

        var time = column with { Role = Role.Time };
        var mark = new DecimalMark(table, time, Conversion.None, sample, isSignal: true);
        var asWritten = new NumberColumn(table, time, Conversion.None, mark);
        double[] written = [.. sample.Select(row => Read(asWritten, row)).TakeWhile(number => number is not null).OfType<double>()];
        if (written.Length < sample.Count
            || (column is { Role: not Role.Time, Heading.Unit: not "" } && Units.Seconds(column.Heading.Unit) is null))
        {
            return null;
        }

        var unit = TimeUnit.Of(column, written, table.Source);
        return new(columns, column, new NumberColumn(table, time, unit, mark), Array.ConvertAll(written, unit.Apply));
    }

    // The samples do not depend on the times, so a time that cannot be read is no reason to refuse the file.
    private static double? Read(NumberColumn times, Row row)
    {
        try
        {
            return row[times.Column.Index].IsValue ? times.Optional(row) : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
