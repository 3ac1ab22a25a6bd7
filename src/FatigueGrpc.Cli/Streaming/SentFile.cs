using FatigueGrpc.Files.Signals.Time;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>What is remembered of a file that a specimen has had.</summary>
/// <param name="Name">As it was given on the command line.</param>
/// <param name="Start">The position in the specimen's load at which it begins.</param>
/// <param name="Length">Its samples or stages.</param>
internal sealed record SentFile(string Name, long Start, long Length)
{
    /// <summary>It was still being sent, so the specimen may have had more of it if the command was killed.</summary>
    public bool IsOpen { get; init; }

    public SampleFingerprint? Fingerprint { get; init; }

    public ClockReading? Times { get; init; }

    /// <summary>The last running total of a log of stages.</summary>
    public double? Total { get; init; }

    /// <summary>Its rows that were sent without a line end.</summary>
    public IReadOnlyList<OpenRow>? OpenRows { get; init; }
}
