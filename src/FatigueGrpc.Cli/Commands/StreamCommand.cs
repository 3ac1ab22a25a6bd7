using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Cli.Streaming;
using FatigueGrpc.Files;
using FatigueGrpc.Files.Signals;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class StreamCommand : ToolCommand
{
    private static readonly TimeSpan StoppingGrace = TimeSpan.FromSeconds(10);

    private readonly SpecimenFlags targets = new();
    private readonly ResumeFlags resume = new();
    private readonly LoadArgument load = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();
    private readonly MaterialArgument material;

    public StreamCommand()
        : base("stream", "Send a load to tracked specimens. Run again on the same file, it goes on where it stopped.",
            "stream examples/petg.json examples/spectrum.csv --specimen A1 --server localhost:50051",
            "stream en1993-2005:71 stand.tdms --all-columns --group frame --follow --alarm 0.8 --server localhost:50051",
            "stream PETG - --specimen A2 --append --sample-rate 100 --server localhost:50051")
    {
        material = new MaterialArgument(server);
        Accept([material.Argument, load.Argument]);
        Accept("Specimens", targets.All);
        Accept("Following and resuming", resume.All);
        Array.ForEach(load.Groups, group => Accept(group.Heading, group.Flags));
        Accept("Output", output.ForTables);
        Accept("Server", server.All);
        Accept("Material", material.FitFlags);
        Accept("Reading the file", []);
        reading.AddTo(this);
    }

    public override async Task RunAsync(Session session)
    {
        var path = session.Get(load.Argument);
        output.Check(session, [session.Get(material.Argument), path]);
        targets.Check(session);
        resume.Check(session);
        load.RefuseSwapped(session, material);
        var (source, options) = await material.ConnectAndReadFirstAsync(
            session, reading, StoreUse.Write, name => SpecimenSet.KeptMaterialAsync(session, targets, name));
        options = load.ForScale(session, options);
        using var notes = new StreamNotes(session, isLive: resume.Follows(session) || path == "-");
        await using var specimens = new SpecimenSet(session, targets, load, source, notes);
        session.Names.Add("samples", path == "-" ? "standard input" : path);
        LoadFile? file = null;
        try
        {
            // A pipe is followed anyway.
            file = resume.Follows(session) && path != "-"
                ? await FollowAsync(session, new FileFollower(session, path, options, specimens, notes), specimens)
                : await SendAsync(session, path, options, specimens, notes);
        }
        catch (OtherLoadException other)
        {
            throw resume.Explain(session, other, path == "-" ? "standard input" : path, isStages: specimens.HasStages);
        }
        catch (OperationCanceledException) when (notes.Lost is not null)
        {
            throw notes.Lost;
        }
        catch (BadInputException error) when (specimens.Feeds.Values.Any(feed => feed.Start is not null))
        {
            await specimens.CompleteAsync(session.Cancellation);
            var kept = specimens.Feeds.Values.ToList() is [var only]
                ? $"The specimen keeps the {Format.Count(only.End.Position, "sample")}"
                : "The specimens keep their load";
            throw new BadInputException($"{error.Message} {kept} so far.");
        }

        await output.DeliverAsync(session, AnswerOf(session, specimens, source, file));
    }

    /// <summary>Ctrl-C is the ordinary way to end this, so it gives the answer and no error.</summary>
    private async Task<LoadFile?> FollowAsync(Session session, FileFollower follower, SpecimenSet specimens)
    {
        try
        {
            await follower.FollowAsync(resume);
        }
        catch (Exception) when (session.Cancellation.IsCancellationRequested && specimens.Feeds.Count > 0)
        {
            session.HowToResume = "To resume, run the same command again.";
            using var grace = new CancellationTokenSource(StoppingGrace);
            await specimens.CompleteAsync(grace.Token);
        }

        return null;
    }

    private async Task<LoadFile> SendAsync(Session session, string path, ReadOptions options, SpecimenSet specimens, StreamNotes notes)
    {
        using var growing = resume.IsFinished(session) ? null : await session.ReadAsync(() => GrowingFile.Open(path, options, notes.Stop));
        var source = new LoadSource(path, options, growing);
        source.TakeStagesWhole();
        using var file = await session.ReadAsync(() => source.Open(notes.Note));
        Admit(session, file);
        if (source.IsWhole)
        {
            notes.Note($"The last row of {path} has no line end, and is sent as it stands, even if it is half written.");
        }

        await specimens.PrepareAsync(file, resume.IsAppending(session));
        var table = file is StageFile stages ? new StageContinuation(source, stages, specimens.Of(null)!, notes) : null;
        table?.Amend(resume.TotalBefore(session));
        var starts = await session.ReadAsync(() => resume.Starts(session, source, specimens, notes));
        table?.CheckTotal(starts);
        var sender = new FileSender(session, specimens, notes);
        await sender.BeginAsync(file, starts);
        resume.AnnounceResume(session, source, specimens.Feeds.Values, notes);
        try
        {
            await sender.SendAsync(file);
            table?.Record();
        }
        catch (OtherLoadException other) when (other.Length is not null && source.HoldsBack)
        {
            // An earlier run may have sent the end that is held back now.
            source.IsWhole = true;
            using var whole = await session.ReadAsync(() => source.Open());
            await sender.BeginAsync(whole);
            await sender.SendAsync(whole);
        }

        await specimens.CompleteAsync(session.Cancellation);
        if (source.HoldsBack)
        {
            var end = growing!.Format is FileFormat.Text or FileFormat.Lvm ? "last line" : "end";
            notes.Warn($"The {end} of {path} is unfinished and was not sent, because a logger may still be writing it. "
                + "If the file is complete, run the command again with --finished.");
        }

        return file;
    }

    private void Admit(Session session, LoadFile file)
    {
        if (resume.TotalBefore(session) is not null && file is not StageFile { LastTotal: not null })
        {
            throw new BadInputException($"--total-before is for a running total of cycles, and {file.Source} has none. "
                + "Leave it out, or name the column with --column total-cycles=NAME.");
        }

        if (file is StageFile { Stages: var stages })
        {
            session.Names.Add("stages", stages);
            load.RefuseSignalFlags(session, isPartOfLoad: resume.IsAppending(session), $"{file.Source} is a table of stages");
        }
        else if (file is not SignalFile)
        {
            throw new BadInputException(
                $"{file.Source} is a histogram, which has no order in time. Give it to predict; a specimen takes a signal or stages.");
        }
    }

    private Answer AnswerOf(Session session, SpecimenSet specimens, Material source, LoadFile? file)
    {
        if (targets.Specimen(session) is null)
        {
            GroupAnswer.Warn(session, specimens);
            return GroupAnswer.Of(targets.Group(session)!, specimens);
        }

        var feed = specimens.Of(null)!;
        LoadArgument.Warn(session, file, feed.Status);
        var answer = LifeAnswer.Of(feed.Id, feed.Status, feed.Specimen.Settings, material: source);
        return answer with { Details = [.. GroupAnswer.Alarms(feed), .. answer.Details] };
    }
}
