using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>Checks a signal that is about to be appended against the files before it, for load that is doubled or missing.</summary>
/// <param name="path">The file.</param>
/// <param name="notes">Receives the warnings.</param>
internal sealed class AppendCheck(string path, StreamNotes notes)
{
    /// <summary>The file may be one that was sent before, given again on purpose as a block of a programme.</summary>
    public bool MayRepeat { get; init; }

    /// <summary>The file is known to be a new one, even if its samples begin like an earlier one's.</summary>
    public bool IsNewFile { get; init; }

    public void Run(IEnumerable<LoadComparison> channels)
    {
        var warnings = channels.Where(each => each.Feed.End.Position > 0)
            .Select(each => (each.Feed.Id, Text: CheckStart(each) ?? CheckTime(each))).Where(each => each.Text is not null).ToList();
        foreach (var alike in warnings.GroupBy(each => each.Text, each => each.Id))
        {
            notes.Warn($"{Wording.List(alike)}: {alike.Key}");
        }
    }

    private static string IfAllNew(SpecimenFeed feed) => $"If all of it is new load, give --append-at {feed.End.Position} and no --append.";

    private string? CheckStart(LoadComparison channel)
    {
        var (feed, fingerprint) = (channel.Feed, channel.Fingerprint);
        var alike = feed.Sent.All
            .Where(file => fingerprint.Matches(file.Fingerprint) && (channel.Times?.StartsWith(file.Times) ?? file.Times is null)).ToList();
        if (IsNewFile || alike is not [.., var earlier])
        {
            return null;
        }

        if (MayRepeat && alike.FindLast(file => file.Length == channel.Length) is { } same)
        {
            return $"{path} has the same start and length as {same.Name}, which was sent at position {same.Start}, "
                + "and --append applies it again.";
        }

        var had = earlier.Start == feed.LastFile?.Start ? feed.LastFile.Length : earlier.Length;
        if (earlier.Start == feed.LastFile?.Start && earlier.Start != feed.PartStart.Position)
        {
            throw new BadInputException($"{path} begins like the file that {feed.Id} had with --append-at {earlier.Start}, so nothing "
                + $"was sent. To continue it, give that flag again. {IfAllNew(feed)}");
        }

        // Blocks of one commanded signal begin alike, whatever their lengths. Only a running clock shows that it is the same record.
        if (MayRepeat && channel.Times?.StartsAtZero() != false)
        {
            return $"{path} begins like the file {earlier.Name}, of which {Format.Count(had, "sample")} were sent from position "
                + $"{earlier.Start}, and --append applies all of it. If it is that file, cut or grown, those samples now count twice.";
        }

        throw new BadInputException($"{path} begins like the file {earlier.Name}, of which {feed.Id} has had {Format.Count(had, "sample")} "
            + $"from position {earlier.Start}, but it cannot be continued: it has been cut or changed, or other load has followed it. "
            + "Nothing of it was sent, because those samples would count twice. "
            + $"Put the new samples in a file of their own, or choose them with --rows, and append that. {IfAllNew(feed)}");
    }

    private string? CheckTime(LoadComparison channel)
    {
        var feed = channel.Feed;
        if (feed.LastFile is not { } last)
        {
            return MayRepeat ? null : $"this machine has no record of the file that came before {path}, so it cannot be checked "
                + "whether the two overlap or leave a gap.";
        }

        if ((channel.Times, last.Times) is not ({ } now, { } before) || now.GapAfter(before, last.Length) is not { } gap || gap == 0)
        {
            return null;
        }

        if (now.StartsWith(before) || (now.StartsAtZero() && (gap < 0 || now.Date is "")))
        {
            return null;
        }

        if (gap > 0)
        {
            return $"there is a gap of {Format.Duration(gap)} between the last sample that was sent and the first of {path}, at position "
                + $"{feed.End.Position}. Load during the gap is not counted. A file or the end of one may have been missed.";
        }

        // A time of day without a date may be the next day's, and a time before the last file's first is a clock that was set back.
        if (now.Date is "" || now.GapAfter(before with { Origin = before.First }, samples: 1) < 0)
        {
            return $"{path} begins {Format.Duration(-gap)} before the end of the last file, at position {feed.End.Position}. "
                + "All of it is sent. If the clock was not restarted, the files overlap or are out of order.";
        }

        var skip = before.Step is { } step && feed.End.Position - (long)Math.Round(-gap / step) is >= 0 and var position
            ? $"To skip them, give --append-at {position} and no --append."
            : "Choose the later rows with --rows.";
        throw new BadInputException($"{path} begins {Format.Duration(-gap)} before the end of the load that {feed.Id} has had, "
            + $"so nothing of it was sent: its first samples would count twice. {skip} {IfAllNew(feed)}");
    }
}
