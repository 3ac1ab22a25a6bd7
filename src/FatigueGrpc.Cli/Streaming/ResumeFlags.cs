using System.CommandLine;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>How a file relates to the load that its specimens have had, and so where in that load it begins.</summary>
internal sealed class ResumeFlags
{
    private const string ChangedRowAdvice = " If it is the same table, and a row was sent half written or has been changed, do not append "
        + "all of it, which counts its first rows twice. Stream it to a new specimen, or append only the later rows, chosen with --rows.";

    private readonly Option<bool> follow = Flag.Switch("--follow", "Keep sending what a logger adds to the file, until Ctrl-C.");

    private readonly Option<bool> finished = Flag.Switch(
        "--finished", "The file is complete, so send its last line even if that has no line end.");

    private readonly Option<bool> append = Flag.Switch(
        "--append", "LOAD comes after the load that the specimen has had. A file that has grown since its last --append is continued.");

    private readonly Option<long?> appendAt = Flag.Position("--append-at", "LOAD begins at this position of the specimen's load.");

    private readonly Option<double?> totalBefore = Flag.Number(
        "--total-before", "CYCLES", "For a log with a running total of cycles: the total before its first row.");

    public Option[] All => [follow, finished, append, appendAt, totalBefore];

    public double? TotalBefore(Session session) => session.Get(totalBefore);

    public bool Follows(Session session) => session.Get(follow);

    public bool IsFinished(Session session) => session.Get(finished);

    public bool IsAppending(Session session) => session.Get(append) || session.Has(appendAt);

    public void Check(Session session)
    {
        ToolCommand.Refuse(session, session.Has(appendAt) ? [append] : [], "cannot go with --append-at, which takes its place.");
        ToolCommand.Refuse(session, session.Has(follow) ? [finished] : [], "cannot go with --follow, which waits for the file to grow.");
        ToolCommand.Refuse(session, session.Has(follow) ? [totalBefore] : [], "cannot go with --follow, which is for a signal.");
        ToolCommand.Refuse(session, TotalBefore(session) < 0 ? [totalBefore] : [], "cannot be below 0.");
    }

    /// <summary>Finds where the file begins for each specimen, reading it once beforehand if there is more than one possibility.</summary>
    public Dictionary<SpecimenFeed, LoadStart> Starts(Session session, LoadSource source, SpecimenSet specimens, StreamNotes notes)
    {
        var feeds = specimens.Feeds.Values;
        var mustCompare = source.CanReread && feeds.Any(feed => feed.End.Position > 0)
            && (Follows(session) || session.Get(append) || feeds.Any(feed => feed.PartStart.Position > 0));
        if (session.Get(appendAt) is { } position)
        {
            return feeds.ToDictionary(feed => feed, feed => StartAt(position, feed, notes));
        }

        if (!mustCompare)
        {
            return feeds.ToDictionary(feed => feed, _ => session.Get(append) ? LoadStart.End : LoadStart.Beginning);
        }

        using var file = source.Open();
        var comparisons = LoadComparison.Of(file, specimens);
        var isUnchanged = comparisons.TrueForAll(each => each.BeginsWithPart && each.Length == each.PartLength && !each.IsLater);

        // An earlier run may have sent the end that is held back now.
        if (source.HoldsBack && comparisons.Exists(each => each.Length < each.Feed.End.Position && !each.BeginsWithPart))
        {
            comparisons = source.Whole(whole => LoadComparison.Of(whole, specimens)) ?? comparisons;
        }

        // A file that has gained half a line is being written, and is not a block to be repeated.
        if (session.Get(append) && isUnchanged && !Follows(session) && !source.HoldsBack)
        {
            notes.Warn($"{source.Path} is the same as the last load that was sent, and --append applies it again. "
                + "To send only what a file has gained, leave out --append.");
            return feeds.ToDictionary(feed => feed, _ => LoadStart.End);
        }

        var starts = comparisons.ToDictionary(each => each.Feed, each => StartOf(session, file, each));
        new AppendCheck(source.Path, notes) { MayRepeat = !Follows(session) }
            .Run(comparisons.Where(each => file is SignalFile && starts[each.Feed] == LoadStart.End));
        return starts;
    }

    /// <summary>Says how to resume before anything is sent, since a killed process cannot.</summary>
    public void AnnounceResume(Session session, LoadSource source, IReadOnlyList<SpecimenFeed> feeds, StreamNotes notes)
    {
        if (!IsAppending(session) || (source.Path == "-" && !session.Has(appendAt)))
        {
            return;
        }

        var positions = feeds.Select(feed => feed.Start?.Mark?.Position).OfType<long>().Distinct().ToList();
        if (Follows(session))
        {
            notes.Note($"Appending {source.Path} at position {Wording.List(positions.Select(position => $"{position}"))}.");
        }
        else if (positions is not [var position])
        {
            session.HowToResume = "To resume, run it again without --append.";
        }
        else if (session.Has(appendAt))
        {
            session.HowToResume = $"To resume, run it again with --append-at {position}.";
        }
        else
        {
            session.HowToResume = $"To resume, run it again with --append-at {position} in place of --append.";
            notes.Note($"Appending {source.Path} at position {position}. If this stops, resume it with --append-at {position}.");
        }
    }

    public BadInputException Explain(Session session, OtherLoadException other, string source, bool isStages)
    {
        session.HowToResume = null;
        return new((session.Has(appendAt), other.Length) switch
        {
            (true, { } length) => $"{source} is shorter than what {other.Specimen} has had since --append-at "
                + $"({length} against {other.Had}), so nothing was sent. Check the file and the position.",
            (true, null) => $"{source} does not begin with what {other.Specimen} has had since --append-at, so nothing was sent. "
                + "Check the file and the position.",
            _ => $"{source} does not begin with the load that {other.Specimen} has had, so nothing was sent. "
                + "Give the file that it had, another specimen, or --append if this load is new and is to follow that one. "
                + "To resume an --append that has stopped, give the --append-at POSITION that it named.",
        } + (isStages ? ChangedRowAdvice : ""));
    }

    private static LoadStart StartAt(long position, SpecimenFeed feed, StreamNotes notes)
    {
        if (position > feed.End.Position)
        {
            throw new BadInputException($"--append-at is past the end of the load of {feed.Id}, which is at position {feed.End.Position}. "
                + "Give the position that the --append named when it began.");
        }

        if (new[] { feed.End, feed.PartStart, default }.Where(mark => mark.Position == position).ToList() is [var known, ..])
        {
            return new(known);
        }

        notes.Warn($"The last file appended to {feed.Id} began at position {feed.PartStart.Position}, not at {position}, so the part "
            + "that is skipped cannot be compared with what the specimen has had.");
        return new(new LoadMark(position, 0), CanCompare: false);
    }

    private LoadStart StartOf(Session session, LoadFile file, LoadComparison comparison)
    {
        var feed = comparison.Feed;
        var known = comparison switch
        {
            { IsLater: true } => null,
            { BeginsWithWhole: true } => LoadStart.Beginning,
            { BeginsWithPart: true } when comparison.PartLength > 0 || Follows(session) => new LoadStart(feed.PartStart),
            _ => null,
        };

        // Two recordings never begin alike by chance, but two tables of stages often do.
        // A log that has gained no whole row has nothing to send either way.
        if (known?.Mark is { } mark && session.Get(append) && file is StageFile
            && !(file is StageFile { LastTotal: not null } && comparison.Length == comparison.PartLength))
        {
            throw new BadInputException($"{file.Source} begins with the stages that {feed.Id} had last, so nothing was sent. If it is "
                + $"the same table with more rows, give --append-at {mark.Position}; "
                + $"if all of it is new, give --append-at {feed.End.Position}.");
        }

        return known ?? (session.Get(append) ? LoadStart.End : throw new OtherLoadException(feed.Id, comparison.PartLength));
    }
}
