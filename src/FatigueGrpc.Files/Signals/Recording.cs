using FatigueGrpc.Files.Signals.Mat;
using FatigueGrpc.Files.Signals.Rpc;
using FatigueGrpc.Files.Signals.Tdms;
using FatigueGrpc.Files.Signals.Time;

namespace FatigueGrpc.Files.Signals;

/// <summary>A channel as a recording describes it.</summary>
/// <param name="Name">Empty if it has none.</param>
/// <param name="Unit">Empty if the format has no place for one. The name may then end in a unit.</param>
internal sealed record StoredChannel(string Name, string Unit = "")
{
    /// <summary>Channels of one group may share a column of times. <c>Group/Name</c> also names the channel.</summary>
    public string Group { get; init; } = "";

    public double? RateHz { get; init; }

    public long? Length { get; init; }

    /// <summary>The format says that it holds times, and gives them in seconds.</summary>
    public bool IsTime { get; init; }

    /// <summary>Why it cannot be read, as the rest of a sentence that begins with its name.</summary>
    public string? Problem { get; init; }

    /// <summary>It is no measurement at all, such as a column of text, so a pattern leaves it out.</summary>
    public bool IsText { get; init; }
}

/// <summary>The next numbers of one channel, valid until the next piece is asked for.</summary>
internal readonly record struct Piece(int Channel, ReadOnlyMemory<double> Numbers)
{
    /// <summary>Says that the next piece may have to be waited for.</summary>
    public static Piece Pause => new(-1, default);
}

/// <summary>A file format that holds channels of numbers. It knows the layout, and nothing of choices, units or checks.</summary>
internal abstract class Recording
{
    public abstract string FormatName { get; }

    public IReadOnlyList<StoredChannel> Channels { get; protected init; } = [];

    /// <summary>Whether <see cref="FirstNumbers"/> may be used.</summary>
    public virtual bool CanLookAhead => true;

    /// <summary>Null for a text table or a workbook.</summary>
    public static Recording? Open(InputFile file, ReadOptions options) => file.Format(options) switch
    {
        FileFormat.Rpc => new RpcRecording(file, options.Note),
        FileFormat.F32 => new RawRecording(file, options, sizeof(float)),
        FileFormat.F64 => new RawRecording(file, options, sizeof(double)),
        FileFormat.Outb => new OutbRecording(file, options.Note),
        FileFormat.Tdms => new TdmsRecording(file, options.Note),
        FileFormat.Lvm => new LvmRecording(file, options),
        FileFormat.Mat => new MatRecording(file, options.Note),
        FileFormat.Npy => new NpyRecording(file, options.Note),
        FileFormat.Parquet => new ParquetRecording(file),
        _ => null,
    };

    /// <summary>Gives the numbers of the wanted channels, in the order in which the file has them.</summary>
    public abstract IEnumerable<Piece> Read(IReadOnlySet<int> wanted);

    /// <summary>The start of a channel, which stays to be read.</summary>
    public virtual double[] FirstNumbers(int channel) =>
        [.. Read(new HashSet<int> { channel }).SelectMany(piece => piece.Numbers.ToArray()).Take(SampleClock.FirstTimes)];

    protected static double? RateOfStep(double seconds) => seconds > 1e-12 && double.IsFinite(seconds) ? 1 / seconds : null;
}
