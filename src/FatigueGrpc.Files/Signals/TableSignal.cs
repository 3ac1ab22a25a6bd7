using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Signals;

/// <summary>A signal in a column of a text file or a sheet.</summary>
internal sealed class TableSignal : SignalFile
{
    private readonly Table _table;
    private readonly NumberColumn _channel;

    public TableSignal(Table table)
        : base(table.Options)
    {
        _table = table;
        var columns = new ColumnReader(table, isSignal: true);
        var chosen = table.Choices.Channel is { } name ? ColumnChoices.Find(table.Columns, name, Source) : OnlyChannel(columns.Sample);
        _channel = columns.Numbers(chosen with { Role = Role.Peak }, "the signal");
        SampleRateHz = SampleRate.Find(columns);
        columns.Announce();
    }

    public override string Source => _table.Source;

    public override string Unit => _channel.Conversion.Unit;

    public override double? SampleRateHz { get; }

    public override double? Progress => _table.Progress;

    public static bool MayBe(IReadOnlyList<Column> header, ReadOptions options)
    {
        var name = new ColumnChoices(options).Channel;
        return name is null || name.All(char.IsAsciiDigit)
            ? header.Any(column => column.Role is Role.Peak or Role.Time)
            : ColumnChoices.Matches(header, name).Count > 0;
    }

    public override void Dispose() => _table.Dispose();

    protected override int ReadSamples(Span<double> buffer)
    {
        var count = 0;
        while (count < buffer.Length && !(count > 0 && _table.WouldWait) && _table.NextSample(_channel, out var sample))
        {
            if (sample is { } value)
            {
                buffer[count++] = value;
            }
        }

        return count;
    }

    private Column OnlyChannel(List<Row> sample)
    {
        var filled = _table.Columns
            .Where(column => column.Role != Role.Ignored && sample.Exists(row => row[column.Index].IsValue)).ToList();
        var channels = filled.FindAll(column => !IsClockOrCounter(column));
        return (channels.Count > 0 || sample.Count == 0 ? channels : filled.FindAll(column => column.Role != Role.Time)) switch
        {
            [{ Role: Role.Amplitude or Role.Range or Role.Max or Role.Min } only] => throw new BadInputException(
                $"{Source}: {only.Label} is {ColumnReader.Meaning(only.Role)}, not a signal's samples. "
                + $"For stages add a column of cycles; if they are samples, give --column {only.Index + 1}."),
            [var only] => only,
            [] when sample.Count == 0 =>
                _table.Columns.FirstOrDefault(column => column.Role == Role.Peak) ?? new Column(0, Heading.Parse("")),
            [] => throw new BadInputException($"{Source} has no channel of numbers. Its columns are {Column.List(_table.Columns)}."),
            var several => throw new BadInputException(
                $"{Source} has several channels. Choose one with --column, by name or number: {Column.List(several)}."
                + (StressColumns.AreAmong(several.Where(column => column.Role != Role.Peak)) && !CyclesColumn.IsAmong(_table.Columns)
                    ? " If its rows are stages, name their cycles with --column cycles=NAME."
                    : "")),
        };
    }

    private bool IsClockOrCounter(Column column) => column switch
    {
        { Role: Role.Time or Role.Specimen } => true,
        { Role: Role.Cycles or Role.Index } => new Counts(_table, column).NeverFall,

        // pandas and R write the row numbers first, under no heading.
        { Index: 0, Heading.Text: "" } => _table.Header.Names is not null && new Counts(_table, column).IsCounter,
        _ => false,
    };
}
