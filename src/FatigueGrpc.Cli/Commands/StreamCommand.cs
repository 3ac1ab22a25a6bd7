using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Files;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Cli.Commands;

internal sealed class StreamCommand : ToolCommand
{
    // A failure is sent at once whatever this is, and so is the status at the end.
    private const long NoOtherStatuses = long.MaxValue;

    private readonly Option<string> specimen = Flag.Text("--specimen", "ID", "The specimen. It is created if it is new.");
    private readonly Option<bool> append = Flag.Switch("--append", "LOAD is all new, and follows whatever the specimen has had.");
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
        Accept([material.Argument, load.Argument, specimen, append, labels, binWidth.Option, .. load.Flags]);
        Accept([.. output.ForTables, .. server.All, .. material.FitFlags]);
        reading.AddTo(this);
    }

    public override async Task RunAsync(Session session)
    {
        output.Check(session, [session.Get(material.Argument), session.Get(load.Argument)]);
        var (source, options) = await material.ConnectAndReadFirstAsync(session, reading, StoreUse.Write);
        using var file = await load.OpenAsync(session, options, isPartOfLoad: session.Get(append));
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
        if (had > 0 && !session.Get(append))
        {
            var skipped = Format.Count(had, file is StageFile ? "stage" : "sample");
            session.Note($"{request.SpecimenId} has had load already: skipping {skipped}.");
        }

        try
        {
            var status = await SendAsync(session, client, request.SpecimenId, file);
            LoadArgument.Warn(session, file, status);
            await output.DeliverAsync(session, LifeAnswer.Of(request.SpecimenId, status, request.Settings));
        }
        catch (FatigueException error) when (error.StatusCode == StatusCode.FailedPrecondition && !session.Get(append))
        {
            throw new BadInputException(
                $"{file.Source} does not begin with the load that {request.SpecimenId} has had, so nothing was sent. "
                + "Give the file that it had, another --specimen, or --append if this load is to follow that one.");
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
        var start = session.Get(append) ? RigStart.AtEnd : RigStart.FromBeginning;
        await using var rig = await client.OpenRigStreamAsync(id, start, NoOtherStatuses, session.Cancellation);
        if (file is StageFile { Stages.Items: var stages })
        {
            await rig.SendStagesAsync(stages, session.Cancellation);
            return await rig.CompleteAsync(session.Cancellation);
        }

        var feed = new SignalFeed(session, (SignalFile)file);
        return await feed.WithProgressAsync(SendSamplesAsync(session, rig, feed));
    }

    private static async Task<LifeStatus> SendSamplesAsync(Session session, RigStream rig, SignalFeed feed)
    {
        try
        {
            await foreach (var chunk in feed.ChunksAsync())
            {
                await rig.SendSamplesAsync(chunk, session.Cancellation);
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
