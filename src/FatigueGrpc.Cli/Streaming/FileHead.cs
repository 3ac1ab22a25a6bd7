using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>The first samples of a followed file, by which its successor is told from a new copy of the same record.</summary>
internal sealed class FileHead
{
    private const int Length = 1024;

    private readonly Dictionary<string, Start> channels;

    public FileHead(SignalFile file)
    {
        channels = file.Channels.Where(channel => channel.Problem is null)
            .ToDictionary(channel => channel.Name, channel => new Start(channel, []));
        try
        {
            while (channels.Values.Any(each => each.Samples.Count < Length && each.Channel.Problem is null) && file.ReadBlock())
            {
                foreach (var (channel, samples) in channels.Values)
                {
                    samples.AddRange(channel.Samples.Span[..Math.Min(channel.Samples.Length, Length - samples.Count)]);
                }
            }
        }
        catch (BadInputException)
        {
            // The fault is reported when the file is sent.
        }
    }

    public bool IsFull => channels.Values.All(each => each.Samples.Count == Length);

    /// <summary>Its times go on from file to file, so no other file begins at the same time.</summary>
    public bool HasRunningClock => channels.Values.Any(each => each.Channel.Clock?.Reading is { Date: not "" } now && !now.StartsAtZero());

    /// <summary>Whether both begin at the same time and with the same samples. A rig at rest shows nothing either way.</summary>
    public bool IsSameRecord(FileHead earlier)
    {
        var pairs = Pairs(earlier);
        var times = pairs.Select(pair => (Now: pair.Now.Channel.Clock?.Reading, Before: pair.Before.Channel.Clock?.Reading));
        return pairs.TrueForAll(pair => pair.Now.Samples.Zip(pair.Before.Samples).All(samples => samples.First == samples.Second))
            && times.All(time => time.Now?.StartsWith(time.Before) ?? time.Before is null)
            && pairs.Exists(pair => pair.Before.Samples.Distinct().Skip(1).Any());
    }

    /// <summary>A new file without its header, for one, would otherwise have its kilonewtons taken for megapascals.</summary>
    public void RequireChannelsOf(FileHead earlier, string source)
    {
        var pairs = Pairs(earlier);
        if (pairs.Count < earlier.channels.Count
            || pairs.Exists(
                pair => pair.Now.Channel.Unit != pair.Before.Channel.Unit || pair.Now.Channel.Factor != pair.Before.Channel.Factor))
        {
            throw new BadInputException($"The new {source} has other channels or units than the file before it, so nothing of it was sent. "
                + "If it is right, run the command again with --append and the flags that this file needs.");
        }
    }

    private List<(Start Now, Start Before)> Pairs(FileHead earlier) =>
        (channels.Count, earlier.channels.Count) == (1, 1) && channels.Values.Single() is { Channel.Column.Heading.Text: "" } unnamed
            ? [(unnamed, earlier.channels.Values.Single())]
            : [.. channels.Where(each => earlier.channels.ContainsKey(each.Key)).Select(each => (each.Value, earlier.channels[each.Key]))];

    private sealed record Start(SignalChannel Channel, List<double> Samples);
}
