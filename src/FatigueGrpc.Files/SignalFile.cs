using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Histograms;
using FatigueGrpc.Files.Signals;

namespace FatigueGrpc.Files;

/// <summary>The chosen channels of a recording, read once from start to end, block by block, in constant memory.</summary>
internal abstract class SignalFile(ReadOptions options) : LoadFile
{
    private const int BlockSamples = 1 << 19;
    private const int MostSpansNoted = 8;

    private ReadOnlyMemory<double> _unread;
    private bool _ended;

    /// <summary>The kind of file, for people.</summary>
    public abstract string FormatName { get; }

    /// <summary>The chosen channels: exactly one, unless <see cref="HasSeveral"/>.</summary>
    public IReadOnlyList<SignalChannel> Channels { get; protected init; } = [];

    /// <summary>
    /// Channels were chosen by several names or by a pattern, even if only one matched.
    /// A fault in one of them then sets its <see cref="SignalChannel.Problem"/> and is not thrown.
    /// </summary>
    public bool HasSeveral { get; protected init; }

    /// <summary>The first channel's unit.</summary>
    public string Unit => Channels[0].Unit;

    /// <summary>The first channel's sample rate.</summary>
    public double? SampleRateHz => Channels[0].SampleRateHz;

    /// <summary>The share of the file that has been read; null for a pipe.</summary>
    public abstract double? Progress { get; }

    /// <summary>The samples of all channels together.</summary>
    public long SamplesRead => Channels.Sum(channel => channel.SamplesRead) - _unread.Length;

    /// <summary>A block ends when one channel has this many samples.</summary>
    protected int BlockLength => Math.Clamp(BlockSamples / Channels.Count, 256, 1 << 16);

    public static new SignalFile Open(string path, ReadOptions options) => InputFile.OpenFor(path, options, file => Open(file, options));

    public static new SignalFile Open(InputFile file, ReadOptions options)
    {
        if (OpenBinary(file, options) is { } binary)
        {
            return binary;
        }

        var table = TableOf(file, options);
        CycleTables.Refuse(table);
        if (table.Choices.Channel is "*")
        {
            MatrixGrid.RefuseUnnamed(table);
        }

        return new TableSignal(table);
    }

    /// <summary>Reads the columns of any table as channels, even those of stages, to see whether it has numbers yet.</summary>
    public static SignalFile OpenUnchecked(InputFile file, ReadOptions options) =>
        OpenBinary(file, options) ?? new TableSignal(TableOf(file, options));

    /// <summary>Null if the file is a text table or a workbook.</summary>
    public static SignalFile? OpenBinary(InputFile file, ReadOptions options) =>
        Recording.Open(file, options) is { } recording ? new RecordedSignal(file, recording, options) : null;

    /// <summary>
    /// Puts the next samples into each channel's <see cref="SignalChannel.Samples"/>. Some channels may get none.
    /// From a pipe it gives what has arrived. False at the end.
    /// </summary>
    public bool ReadBlock()
    {
        foreach (var channel in Channels)
        {
            channel.BeginBlock();
        }

        if (!_ended)
        {
            _ended = !FillBlock() || Channels.All(channel => channel.Problem is not null);
            foreach (var channel in Channels)
            {
                channel.EndBlock(Source, options);
            }

            if (_ended)
            {
                End();
            }
        }

        if (!_ended || Channels.Any(channel => !channel.Samples.IsEmpty))
        {
            return true;
        }

        return !HasSeveral && Channels[0].Problem is { } problem ? throw new BadInputException(problem) : false;
    }

    /// <summary>Reads the only channel, and returns how many samples: 0 at the end, and from a pipe as many as have arrived.</summary>
    public int Read(Span<double> buffer)
    {
        if (HasSeveral)
        {
            throw new BadInputException($"Only one channel of {Source} can be used here. Give --column once, with a name or a number.");
        }

        while (_unread.IsEmpty && ReadBlock())
        {
            _unread = Channels[0].Samples;
        }

        var count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    /// <summary>Adds samples to the channels until the block is full or more would have to be waited for. False at the end.</summary>
    protected abstract bool FillBlock();

    /// <summary>Makes a channel. Among several, one whose unit cannot be used is marked and not thrown.</summary>
    protected SignalChannel NewChannel(Column column, string name, Func<Conversion> convert)
    {
        try
        {
            return new SignalChannel(column, name, convert()) { UnitProblem = options.AnyUnit ? UnitProblem(column) : null };
        }
        catch (BadInputException error) when (HasSeveral)
        {
            return FailedChannel(column, name, error.Message);
        }
    }

    protected SignalChannel FailedChannel(Column column, string name, string problem)
    {
        var channel = new SignalChannel(column, name, Conversion.None with { Unit = column.Heading.Unit });
        channel.Fail(HasSeveral ? problem : throw new BadInputException(problem));
        return channel;
    }

    private static Table TableOf(InputFile file, ReadOptions options) => new(file, options, header => TableSignal.MayBe(header, options));

    private string? UnitProblem(Column column)
    {
        try
        {
            Conversion.OfLoad(column, Source, options with { AnyUnit = false, Note = _ => { } });
            return null;
        }
        catch (BadInputException error)
        {
            return error.Message;
        }
    }

    private void End()
    {
        foreach (var clock in Channels.Select(channel => channel.Clock).Distinct())
        {
            clock?.End();
        }

        // No load is a valid load, but it is also what a failed export leaves.
        if (Channels.All(channel => channel is { SamplesRead: 0, Problem: null }))
        {
            options.Note($"Warning: {Source} has no samples.");
            return;
        }

        foreach (var channel in Channels.Where(channel => channel.SamplesRead == 0))
        {
            channel.Fail($"{Source}: {channel.Column.Label} has no samples.");
        }

        var read = Channels.Where(channel => channel.Problem is null).ToList();
        var weak = read.FindAll(channel => channel is { FileUnit: "", IsConstant: false, Minimum: > -1, Maximum: < 1, SamplesRead: > 1 });
        if (weak.Count > 0 && options is { AnyUnit: false, Unit: null, ModulusMpa: null })
        {
            options.Note($"Warning: {Source}: no sample of {Wording.List(weak.Select(channel => channel.Column.Label))} reaches 1 MPa. "
                + "If the samples are strains, give --modulus; if they are in another unit, give --unit or --scale. "
                + "If they are right, give --unit MPa.");
        }

        foreach (var channel in read.Count <= MostSpansNoted ? read : [])
        {
            var name = HasSeveral ? $"{channel.Column.Label}: " : "";
            var unit = channel.Conversion == Conversion.AsWritten && !channel.Column.Heading.Terms.HasFlag(Terms.Stress)
                ? ""
                : channel.Unit;
            var span = $"{Wording.Span(channel.Minimum, channel.Maximum)} {unit}".TrimEnd();
            options.Note($"{Source}: {name}{Wording.Count(channel.SamplesRead, "sample")}: {span}.");
        }
    }
}
