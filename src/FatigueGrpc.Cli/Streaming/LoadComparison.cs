using FatigueGrpc.Files;
using FatigueGrpc.Files.Signals.Time;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>Compares the start of a channel with a specimen's load: with the whole load, and with its last part.</summary>
internal sealed class LoadComparison(SpecimenFeed feed)
{
    private readonly SampleFingerprint.Builder fingerprint = new();
    private LoadMark whole;
    private LoadMark part = feed.PartStart;

    public SpecimenFeed Feed => feed;

    /// <summary>How much of the channel was read, which is more than the specimen has had if the channel has that much.</summary>
    public long Length { get; private set; }

    public long PartLength => feed.End.Position - feed.PartStart.Position;

    public bool BeginsWithWhole => whole == feed.End;

    public bool BeginsWithPart => part == feed.End;

    public SampleFingerprint Fingerprint => fingerprint.Result;

    public ClockReading? Times { get; private init; }

    /// <summary>Its times show that it comes after the last file, even if it has the same samples, as a commanded signal may.</summary>
    public bool IsLater => Times is { } now && feed.LastFile is { Times: { } before } last && now.GapAfter(before, last.Length) >= 0
        && !feed.Sent.All.Any(file => now.StartsWith(file.Times));

    /// <summary>Reads as much of the file as it takes to compare each channel that has a specimen.</summary>
    public static List<LoadComparison> Of(LoadFile file, SpecimenSet specimens)
    {
        if (file is StageFile { Stages.Items: var stages })
        {
            var comparison = new LoadComparison(specimens.Of(null)!);
            comparison.Add(new LoadPiece(default, stages.ToArray()));
            return [comparison];
        }

        var signal = (SignalFile)file;
        var channels = signal.Channels.Where(channel => specimens.Of(channel) is not null)
            .Select(each => (Channel: each, Comparison: new LoadComparison(specimens.Of(each)!) { Times = each.Clock?.Reading }))
            .ToList();
        try
        {
            while (channels.Exists(each => each.Channel.Problem is null && each.Comparison.Length <= each.Comparison.Feed.End.Position)
                && signal.ReadBlock())
            {
                channels.ForEach(each => each.Comparison.Add(new LoadPiece(each.Channel.Samples)));
            }
        }
        catch (BadInputException) when (channels.TrueForAll(each => each.Comparison.Length >= each.Comparison.PartLength))
        {
            // The fault lies in the new part, and is reported when that is sent.
        }

        return [.. channels.Select(each => each.Comparison)];
    }

    private void Add(LoadPiece piece)
    {
        whole = whole.After(piece.Split(feed.End.Position - whole.Position).First);
        part = feed.PartStart == default ? whole : part.After(piece.Split(feed.End.Position - part.Position).First);
        Length += piece.Length;
        fingerprint.Add(piece.Samples);
    }
}
