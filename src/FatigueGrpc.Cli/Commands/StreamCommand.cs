using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Cli.Commands;

internal sealed class StreamCommand : ToolCommand
{
    // A failure is sent at once whatever this is, and so is the status at the end.
    private const long NoOtherStatuses = long.MaxValue;

    private readonly Option<string> specimen = Flag.Text("--specimen", "ID", "The specimen. It is created if it is new.");
    private readonly Option<bool> append = Flag.Switch("--append", "LOAD is all new, and follows whatever the specimen has had.");
    private readonly Option<long?> appendAt = Flag.Position(
        "--append-at", "Resume an --append: LOAD begins at this position of the specimen's load.");
    private readonly Option<KeyValuePair<string, string>[]> labels = Flag.Pairs(
        "--label", "Notes on the specimen, such as rig=3.", (text, _) => text);
    private readonly MatrixFlag binWidth = new();
    private readonly LoadArgument load = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();
    private readonly MaterialArgument material;

    public StreamCommand()
        : base("stream", "Send a load to a tracked specimen. Run again on the same file, it goes on where it stopped.",
            "stream examples/petg.json examples/spectrum.csv --specimen A1 --server localhost:50051",
            "stream PETG - --specimen A2 --append --sample-rate 100 --server localhost:50051")
    {
        material = new MaterialArgument(server);
        specimen.Required = true;
        Accept([material.Argument, load.Argument, specimen, append, appendAt, labels, binWidth.Option, .. load.Flags]);
        Accept([.. output.ForTables, .. server.All, .. material.FitFlags]);
        reading.AddTo(this);
    }

    public override async Task RunAsync(Session session)
    {
        output.Check(session, [session.Get(material.Argument), session.Get(load.Argument)]);
        Refuse(session, session.Has(appendAt) ? [append] : [], "cannot go with --append-at, which takes its place.");
        load.RefuseSwapped(session, material);
        var (source, options) = await material.ConnectAndReadFirstAsync(session, reading, StoreUse.Write);
        using var file = await load.OpenAsync(session, options, isPartOfLoad: IsAppending(session));
        var request = new CreateSpecimenRequest
        {
            SpecimenId = session.Get(specimen)!,
            Material = source,
            Settings = load.Settings(session, file),
            Labels = { session.All(labels).ToDictionary() },
            MatrixSettings = binWidth.Read(session),
        };
        var client = await session.ClientAsync();
        await CheckStagesAsync(session, client, request, file);
        var had = (await client.CreateSpecimenAsync(request, session.Cancellation)).Specimen.Progress?.Position ?? 0;
        if (session.Get(appendAt) > had)
        {
            throw new BadInputException(
                $"--append-at is past the end of the load of {request.SpecimenId}, which is at position {had}. "
                + "Give the position that the --append named when it began.");
        }

        NoteSkipped(session, file, IsAppending(session) ? 0 : had);

        try
        {
            var status = await SendAsync(session, client, request.SpecimenId, file);
            LoadArgument.Warn(session, file, status);
            await output.DeliverAsync(session, LifeAnswer.Of(request.SpecimenId, status, request.Settings));
        }
        catch (FatigueException error) when (error.StatusCode == StatusCode.FailedPrecondition && !IsAppending(session))
        {
            throw new BadInputException(
                $"{file.Source} does not begin with the load that {request.SpecimenId} has had, so nothing was sent. "
                + "Give the file that it had, another --specimen, or --append if this load is new and is to follow that one. "
                + "If an --append of this file has stopped, give the --append-at POSITION that it named: --append would apply it twice.");
        }
    }

    private bool IsAppending(Session session) => session.Get(append) || session.Has(appendAt);

    private void NoteSkipped(Session session, LoadFile file, long count)
    {
        if (count > 0)
        {
            var skipped = Format.Count(count, file is StageFile ? "stage" : "sample");
            session.Note($"{session.Get(specimen)} has had load already: skipping {skipped}.");
        }
    }

    /// <summary>Says how to resume before anything is sent, since a killed process cannot. Gives how much of the file to skip.</summary>
    private long BeginAppending(Session session, LoadFile file, long end)
    {
        var position = session.Get(appendAt) ?? end;
        if (session.Get(append) && session.Get(load.Argument) != "-")
        {
            session.HowToResume = $"To resume, run it again with --append-at {position} in place of --append.";
            session.Note($"Appending {file.Source} at position {position}. If this stops, resume it with --append-at {position}.");
        }
        else if (session.Has(appendAt))
        {
            session.HowToResume = $"To resume, run it again with --append-at {position}.";
        }

        NoteSkipped(session, file, end - position);
        return end - position;
    }

    private static void RefuseTooShort(Session session, LoadFile file, long length, long skipped)
    {
        if (length < skipped)
        {
            session.HowToResume = null;
            throw new BadInputException(
                $"{file.Source} is shorter than what the specimen has had since --append-at ({length} against {skipped}), "
                + "so nothing was sent. Check the file and the position.");
        }
    }

    // Stages travel in several messages. Trying them all first names a bad row before the specimen has had any.
    private static async Task CheckStagesAsync(Session session, FatigueClient client, CreateSpecimenRequest specimen, LoadFile file)
    {
        if (file is StageFile { Stages.Items: var stages })
        {
            var trial =
                new PredictLifeRequest { Material = specimen.Material, Settings = specimen.Settings, Loads = { Loads.FromStages(stages) } };
            await client.PredictLifeAsync(trial, session.Cancellation);
        }
    }

    private async Task<LifeStatus> SendAsync(Session session, FatigueClient client, string id, LoadFile file)
    {
        var start = IsAppending(session) ? RigStart.AtEnd : RigStart.FromBeginning;
        await using var rig = await client.OpenRigStreamAsync(id, start, NoOtherStatuses, session.Cancellation);
        // The end is read once this is the specimen's writer, so that an earlier one cannot move it any more.
        var skipped = IsAppending(session) ? BeginAppending(session, file, rig.AcknowledgedPosition) : 0;
        if (file is StageFile { Stages.Items: var stages })
        {
            RefuseTooShort(session, file, stages.Count, skipped);
            await rig.SendStagesAsync([.. stages.Skip((int)skipped)], session.Cancellation);
            return await rig.CompleteAsync(session.Cancellation);
        }

        var feed = new SignalFeed(session, (SignalFile)file);
        var status = await feed.WithProgressAsync(SendSamplesAsync(session, rig, feed, skipped));
        RefuseTooShort(session, file, ((SignalFile)file).SamplesRead, skipped);
        return status;
    }

    private static async Task<LifeStatus> SendSamplesAsync(Session session, RigStream rig, SignalFeed feed, long toSkip)
    {
        try
        {
            await foreach (var chunk in feed.ChunksAsync())
            {
                var skipped = (int)Math.Min(toSkip, chunk.Length);
                toSkip -= skipped;
                if (skipped < chunk.Length)
                {
                    await rig.SendSamplesAsync(chunk[skipped..], session.Cancellation);
                }
            }
        }
        catch (BadInputException error)
        {
            await rig.CompleteAsync(session.Cancellation);
            throw new BadInputException(
                $"{error.Message} The specimen keeps the {Format.Count(rig.AcknowledgedPosition, "sample")} so far.");
        }

        return await rig.CompleteAsync(session.Cancellation);
    }
}
