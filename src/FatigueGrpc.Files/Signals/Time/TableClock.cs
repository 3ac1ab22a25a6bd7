using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Signals.Time;

/// <summary>A table's column of times, as numbers or as time stamps.</summary>
internal sealed class TableClock
{
    // Reading every time would double the cost of a long file. A gap or a restart still shows between the times that are read.
    private const int RowsReadInFull = 1 << 14;
    private const int Stride = 64;

    private static readonly string[] MillisecondNames = ["ms", "msec", "millis", "millisecond", "milliseconds", "millitm"];

    private readonly Func<Row?, double?> _seconds;

    private TableClock(ColumnReader columns, Column column, string unit, string? date, double[] first, Func<Row?, double?> seconds)
    {
        _seconds = seconds;
        Clock = new SampleClock(first, date, columns.Table.Source, column.Label, columns.Table.Options.Note);
        var spacing = Clock.RateHz is { } rate ? $"{rate} sample{(rate == 1 ? "" : "s")} a second" : "a duration, but no sample rate";
        columns.Take(column, $"the time ({unit}; {spacing})");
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
        Clock.Observe(Next, _seconds(row) ?? double.NaN);
        Next += Next < RowsReadInFull || Clock.RateHz is null ? 1 : Stride;
    }

    private static TableClock? Of(ColumnReader columns, Column column)
    {
        var (table, sample) = (columns.Table, columns.Sample);
        if (HoldsStamps(column, sample))
        {
            return OfStamps(columns, column);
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

        var unit = TableTimeUnit.Of(table, column, written);
        double? Written(Row? row) => asWritten.TryReadPlain(Text(table, row, column), out var plain) ? plain
            : Read(asWritten, row ?? table.CurrentRow());
        return new(columns, column, unit.Words, unit.IsTimeOfDay ? "" : null, [.. written.Select(unit.Seconds)],
            row => Written(row) is { } number ? unit.Seconds(number) : null);
    }

    // A logger may write the date before the time, and the milliseconds after it, in columns of their own.
    private static TableClock OfStamps(ColumnReader columns, Column column)
    {
        var (table, sample) = (columns.Table, columns.Sample);
        var date = TimeStamps.DateOf(sample[0][column.Index].Text) is [_, ..] own ? own
            : sample[0].Cells.Select(cell => cell.Text).FirstOrDefault(TimeStamps.IsDate, "");
        var milliseconds = table.Columns.ElementAtOrDefault(column.Index + 1) is { Role: not Role.Ignored } next
            && Array.Exists(MillisecondNames, next.Heading.IsCalled)
            && sample.TrueForAll(row => new TimeStamps().Seconds(row[column.Index].Text) % 1 == 0)
            && sample.TrueForAll(row => Milliseconds(row[next.Index].Text) < 1000)
            ? next
            : null;
        Func<Row?, double?> Reader(TimeStamps stamps) => row => stamps.Seconds(Text(table, row, column).Trim().ToString())
            + (milliseconds is null ? 0 : Milliseconds(Text(table, row, milliseconds)) / 1000);
        if (milliseconds is not null)
        {
            columns.Take(milliseconds, "the time's milliseconds");
        }

        return new(columns, column, "time stamps", date, [.. sample.Select(Reader(new())).OfType<double>()], Reader(new()));
    }

    private static ReadOnlySpan<char> Text(Table table, Row? row, Column column) =>
        row is null ? table.PlainCell(column.Index) : row[column.Index].Text;

    private static double? Milliseconds(ReadOnlySpan<char> text) => ushort.TryParse(text, out var number) ? number : null;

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
