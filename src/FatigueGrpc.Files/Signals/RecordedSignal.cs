using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Signals.Time;

namespace FatigueGrpc.Files.Signals;

/// <summary>The chosen channels of a <see cref="Recording"/>, with their units and times.</summary>
internal sealed class RecordedSignal : SignalFile
{
    private const int MostListed = 6;

    // What a long-format log calls its column of channel names.
    private static readonly string[] ChannelLabels =
        ["channel", "channel name", "channel id", "sensor", "sensor name", "sensor id", "gauge", "gage", "tag", "signal", "variable"];

    private readonly InputFile _file;
    private readonly Recording _recording;
    private readonly ReadOptions _options;
    private readonly Column[] _columns;
    private readonly SignalChannel?[] _chosen;
    private readonly Dictionary<int, Times> _times = [];
    private readonly IEnumerator<Piece> _pieces;

    public RecordedSignal(InputFile file, Recording recording, ReadOptions options)
        : base(options)
    {
        (_file, _recording, _options) = (file, recording, options);
        if (options.Rows is not null || options.Where.Count > 0)
        {
            throw new BadInputException($"--rows and --where choose rows of a text file or a workbook, and {Source} is neither. "
                + "Leave them out, or save only the part that is wanted.");
        }

        var choices = new ColumnChoices(options);
        var described = Describe(recording.Channels);
        choices.RequireAllIn(described, Source);
        _columns = choices.Apply(described);
        var choice = choices.Channels.Count == 0 ? new([OnlyChannel()], false) : ChannelChoice.Of(choices.Channels, Find, Candidates);
        HasSeveral = choice.IsSeveral;
        var names = ChannelChoice.Names(_columns);
        var clocks = Array.FindAll(_columns, column => IsTime(column) && HasUnitOfTime(column) && Stored(column).Problem is null);
        Channels = [.. choice.Columns.Select(column => Open(column, names[column.Index], clocks))];
        _chosen = new SignalChannel?[_columns.Length];
        foreach (var channel in Channels.Where(channel => channel.Problem is null))
        {
            _chosen[channel.Column.Index] = channel;
        }

        _pieces = recording.Read(_chosen.OfType<SignalChannel>().Select(channel => channel.Column.Index).Concat(_times.Keys).ToHashSet())
            .GetEnumerator();
        Announce();
    }

    public override string Source => _file.Name;

    public override string FormatName => _recording.FormatName;

    public override double? Progress => _file.Progress;

    public override void Dispose()
    {
        _pieces.Dispose();
        _file.Dispose();
    }

    protected override bool FillBlock()
    {
        var (length, isEmpty) = (BlockLength, true);
        while (_pieces.MoveNext())
        {
            var (index, numbers) = _pieces.Current;
            if (index < 0)
            {
                if (isEmpty)
                {
                    continue;
                }

                return true;
            }

            _times.GetValueOrDefault(index)?.Observe(numbers.Span);
            if (_chosen[index] is { Problem: null } channel)
            {
                isEmpty = false;
                channel.Add(numbers.Span, Source);
                if (channel.Samples.Length >= length || channel.Problem is not null)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static Column[] Describe(IReadOnlyList<StoredChannel> channels)
    {
        var uses = channels.CountBy(channel => channel.Name).ToDictionary();
        return [.. channels.Select((channel, index) =>
        {
            var needsGroup = uses[channel.Name] > 1 && channel is { Group: not "", IsTime: false };
            var heading = Heading.Parse(channel.Name);
            heading = needsGroup
                ? heading with { Text = $"{channel.Group}/{heading.Text}", Name = $"{channel.Group}/{heading.Name}" }
                : heading;
            return new Column(index, channel.Unit.Length > 0 ? heading with { Unit = channel.Unit } : heading);
        })];
    }

    private StoredChannel Stored(Column column) => _recording.Channels[column.Index];

    private double[] FirstNumbers(Column column) =>
        _recording.CanLookAhead && Stored(column).Problem is null ? _recording.FirstNumbers(column.Index) : [];

    private bool IsTime(Column column) =>
        column.Role != Role.Ignored && (Stored(column).IsTime || TimeUnit.IsTime(column, () => FirstNumbers(column)));

    private bool HasUnitOfTime(Column column) => column.IsAssigned || column.Heading.Unit is "" || Stored(column).IsTime
        || Units.Seconds(column.Heading.Unit) is not null;

    private Column Find(string name)
    {
        var inGroups = Array.FindAll(_columns, column => Stored(column) is { Group: not "" } stored
            && (name.Equals($"{stored.Group}/{stored.Name}", StringComparison.OrdinalIgnoreCase) || name == stored.Name));
        return name == "*" ? throw ChannelChoice.None(Source, _columns) : inGroups switch
        {
            [var only] => only,
            [_, _, ..] => throw new BadInputException(
                $"{Source} has several channels called {Wording.Quote(name)}. Give --column one of these: {Column.List(inGroups)}."),
            _ => ColumnChoices.Find(_columns, name, Source),
        };
    }

    private List<Column> Candidates()
    {
        var columns = _columns.Where(column => column.Role != Role.Ignored && !IsTime(column) && !Stored(column).IsText).ToList();
        columns = columns.Count > 1 ? columns.FindAll(column => !IsCounter(column)) : columns;
        return ChannelChoice.WithoutLeadingRamp(columns, FirstNumbers, Source, _options);
    }

    private bool IsCounter(Column column) => column.Role is Role.Index or Role.Cycles && SampleRate.IsRamp(FirstNumbers(column));

    private Column OnlyChannel() => (_columns.Length == 1 ? [.. _columns] : Candidates()) switch
    {
        [var only] => only,
        [] => throw ChannelChoice.None(Source, _columns),
        var several when StageFile.MayBe(several) => throw new BadInputException(
            $"{Source} seems to be a table of cycles, and its format is read only as a signal. Save it as CSV or as a workbook. "
            + $"If a column does hold samples, name it with --column: {Column.List(several)}."),
        var several => throw ChannelChoice.Several(Source, several),
    };

    private SignalChannel Open(Column column, string name, Column[] clocks)
    {
        var stored = Stored(column);
        if (stored.Problem is { } problem)
        {
            return FailedChannel(column, name, $"{Source}: {column.Label} {problem}");
        }

        var channel = NewChannel(column, name, () => Conversion.OfLoad(column, Source, _options));

        // A step of exactly 1 is what LabVIEW writes when it knows none.
        channel.Clock = stored.RateHz is null or 1 || Array.Exists(clocks, clock => clock.IsAssigned) ? ClockOf(column, clocks) : null;
        (channel.SampleRateHz, channel.Length) = (channel.Clock?.RateHz ?? stored.RateHz, stored.Length);
        return channel;
    }

    private SampleClock? ClockOf(Column channel, Column[] clocks)
    {
        var fitting = clocks.Where(clock => clock.Index != channel.Index && Stored(clock).Length == Stored(channel).Length).ToList();
        var column = fitting.Find(clock => clock.IsAssigned)
            ?? fitting.Find(clock => Stored(clock).Group == Stored(channel).Group)
            ?? (fitting is [var only] ? only : null);
        if (column is null || !_recording.CanLookAhead)
        {
            return null;
        }

        if (!_times.TryGetValue(column.Index, out var times))
        {
            var first = _recording.FirstNumbers(column.Index);
            var unit = Stored(column).IsTime ? TimeScale.Of(new Conversion("s")) : TimeUnit.Of(column, first, Source);
            var clock = new SampleClock([.. first.Select(unit.Seconds)], unit.IsTimeOfDay ? "" : null, Source, column.Label, _options.Note);
            _times[column.Index] = times = new Times(clock, unit);
        }

        return times.Clock;
    }

    private void Announce()
    {
        var read = Channels.Where(channel => channel.Problem is null).ToList();
        var rates = read.Select(channel => channel.SampleRateHz).Distinct().ToList();
        var rate = rates is [{ } hertz] ? $" at {hertz:G6} samples a second" : "";
        var times = string.Concat(_times.Select(pair => $", and {_columns[pair.Key].Label} as the time ({pair.Value.Unit.Words})"));
        var channels = !HasSeveral
            ? $"channel {read[0].Number}{(Stored(read[0].Column).Name == "" ? "" : $", {read[0].Column.Label},")} "
                + $"as the signal ({read[0].Conversion.Words})"
            : $"{read.Count} of its {_columns.Length} columns, "
                + string.Join(", ", read.Take(MostListed).Select(channel => $"{channel.Column.Label} ({channel.Conversion.Words})"))
                + (read.Count > MostListed ? $" and {read.Count - MostListed} more" : "");
        _options.Note($"{Source}: {FormatName}; read {channels}{rate}{times}.");
        if (Array.Find(_columns, column => Stored(column).IsText && Array.Exists(ChannelLabels, column.Heading.IsCalled)) is { } label)
        {
            _options.Note($"Warning: {Source}: {label.Label} may name the channel of each row, but all rows are read as one signal. "
                + "If it does, save the file with a column for each channel, for example with the pivot method of pandas.");
        }

        if (_options is { Unit: null, AnyUnit: false } && read.Exists(channel => channel.FileUnit == "")
            && Array.Find(_columns, column => Stored(column).IsText && UnitColumn.IsHeading(column.Heading.Text)) is { } units)
        {
            _options.Note($"Warning: {Source}: {units.Label} may give the unit, but is not read. Give the unit with --unit.");
        }
    }

    private sealed record Times(SampleClock Clock, TimeScale Unit)
    {
        private long _count;

        public void Observe(ReadOnlySpan<double> numbers)
        {
            foreach (var number in numbers)
            {
                Clock.Observe(_count++, Unit.Seconds(number));
            }
        }
    }
}
