using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Cli.Commands;

internal sealed class PredictCommand : ToolCommand
{
    private const int MaxListedStages = 10_000;

    private readonly Option<bool> repeat = Flag.Switch("--repeat", "Apply the load again and again until the part fails.");
    private readonly Option<string> resume = Flag.Text("--checkpoint", "FILE", "Go on from this state, with its material and settings.");
    private readonly Option<string> save = Flag.Text("--save-checkpoint", "FILE", "Write the state after the load, to go on from later.");
    private readonly LoadArgument load = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();
    private readonly MaterialArgument material;

    public PredictCommand()
        : base("predict", "Tell how much life is left after a load, or when the part fails.",
            "predict examples/petg-tests.csv examples/high-low.csv",
            "predict examples/petg.json examples/spectrum.csv --repeat --report life.html",
            "predict material.json rig.csv --column Force --area 70 --rule miner")
    {
        material = new MaterialArgument(server);
        Accept([material.Argument, load.Argument, repeat, .. load.Flags, resume, save]);
        Accept("Output", output.All);
        Accept("Reading the load file", []);
        reading.AddTo(this);
        Accept("Fitting a table of tests given as MATERIAL", material.FitFlags);
        Accept("Server", server.All);
    }

    public override async Task RunAsync(Session session)
    {
        output.Check(session, [session.Get(material.Argument), session.Get(load.Argument), session.Get(resume)], session.Get(save));
        Refuse(session, session.Has(repeat) ? [save] : [], "cannot go with --repeat, which leaves no life to go on with.");
        load.RefuseSwapped(session, material);
        var (source, options) = await material.ConnectAndReadFirstAsync(session, reading);
        var request = new PredictLifeRequest
        {
            Material = source,
            Repeat = session.Get(repeat),
            Checkpoint = session.Get(resume) is { } path ? JsonFile.Read<LifeStatus>(path, options).Checkpoint : ByteString.Empty,
            IncludeCheckpoint = session.Has(save),
            IncludeTrace = session.Get(repeat) && output.WantsFigures(session),
        };
        Refuse(session, request.Checkpoint.IsEmpty ? [resume] : [], "names a file without a checkpoint. Make one with --save-checkpoint.");
        using var file = await load.OpenAsync(session, options, isPartOfLoad: session.Has(resume) || session.Has(save));
        request.Settings = load.Settings(session, file);
        var trace = output.WantsFigures(session) ? new LoadTrace() : null;
        var status = await PredictAsync(session, request, file, trace);
        LoadArgument.Warn(session, file, status);
        OutputFlags.Write(session, save, writer => Json.Write(status, writer));

        var stages = (file as StageFile)?.Stages;
        var title = $"Life of {MaterialText.Name(request.Material)} under {file.Source}{(request.Repeat ? ", repeated" : "")}";
        await output.DeliverAsync(session, LifeAnswer.Of(title, status, request.Settings, stages, request.Repeat) with
        {
            ReportTables = [.. StageTable.ForReport(status, stages), MaterialText.Constants(request.Material)],
            Figures = LifeFigures.DrawAsync(await session.ClientAsync(), request, status, trace!, session.Cancellation),
        });
    }

    private static async Task<LifeStatus> PredictAsync(Session session, PredictLifeRequest request, LoadFile file, LoadTrace? trace)
    {
        var client = await session.ClientAsync();
        if (file is StageFile { Stages.Items: var stages })
        {
            request.Loads.Add(Loads.FromStages(stages));
            request.IncludeStages = stages.Count <= MaxListedStages;
            return (await client.PredictLifeAsync(request, session.Cancellation)).Status;
        }

        var feed = new SignalFeed(session, (SignalFile)file);
        if (!request.Repeat)
        {
            return await feed.WithProgressAsync(StreamAsync(session, request, feed, trace));
        }

        request.Loads.Add(Loads.FromSamples(await feed.WithProgressAsync(feed.WholeAsync())));
        return (await client.PredictLifeAsync(request, session.Cancellation)).Status;
    }

    private static async Task<LifeStatus> StreamAsync(Session session, PredictLifeRequest request, SignalFeed feed, LoadTrace? trace)
    {
        var cancellation = session.Cancellation;
        await using var stream = await LoadTrace.OpenAsync(await session.ClientAsync(), request, cancellation);
        await foreach (var chunk in feed.ChunksAsync())
        {
            await (trace?.SendAsync(stream, chunk, cancellation) ?? stream.SendSamplesAsync(chunk, cancellation));
        }

        var checkpoint = request.IncludeCheckpoint ? await stream.GetCheckpointAsync(cancellation) : ByteString.Empty;
        var status = await stream.CompleteAsync(cancellation);
        status.Checkpoint = checkpoint;
        return status;
    }
}
