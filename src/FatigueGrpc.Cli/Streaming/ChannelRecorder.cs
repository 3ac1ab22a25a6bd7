using System.Diagnostics;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>Keeps a channel's entry among its specimen's sent files up to date while the channel is sent.</summary>
internal sealed class ChannelRecorder(SpecimenFeed feed, SignalChannel channel, string source) : IDisposable
{
    // After a kill, the time of the last sample is worked out from the last entry and the sample rate.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    private readonly SampleFingerprint.Builder fingerprint = new();
    private long length;
    private (int Checksums, long At) recorded = (-1, 0);

    /// <summary>Takes samples that the feed has accepted.</summary>
    public void Add(ReadOnlyMemory<double> samples)
    {
        fingerprint.Add(samples);
        length += samples.Length;
        if (fingerprint.Result.Checksums.Length > recorded.Checksums || Stopwatch.GetElapsedTime(recorded.At) > Interval)
        {
            Record(isOpen: true);
        }
    }

    public void Dispose() => Record(isOpen: false);

    // Until the file has caught up with the specimen it may turn out to be another file.
    private void Record(bool isOpen)
    {
        if (length > 0 && feed.IsCaughtUp)
        {
            var start = feed.Start!.Mark!.Value.Position;
            feed.Sent.Record(
                new(source, start, feed.HadOfFile) { IsOpen = isOpen, Fingerprint = fingerprint.Result, Times = channel.Clock?.Reading });
            recorded = (fingerprint.Result.Checksums.Length, Stopwatch.GetTimestamp());
        }
    }
}
