using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.LoadCases;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Cli.Predictions;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class PredictCommand : ToolCommand
{
    private readonly Option<string> channelTable = Flag.Text(
        "--channels", "TABLE", "A table that gives channels their own material, scale, offset, scf, thickness, safety_factor or dff.");

    private readonly LoadArgument load = new();
    private readonly PredictionFlags prediction = new();
    private readonly SpectrumFlags spectrum = new();
    private readonly LoadCaseFlags cases = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();
    private readonly MaterialArgument material;

    public PredictCommand()
        : base("predict", "Give the share of a part's life that a load uses, and the life that remains.",
            "predict en1993-2005:71 examples/gauge.csv --modulus 210000",
            "predict examples/petg-tests.csv examples/high-low.csv",
            "predict examples/petg.json examples/spectrum.csv --repeat --report life.html",
            "predict dnv-2016:D examples/girder-gauges.csv --all-columns --modulus 210000 --scf 1.15 --dff 3",
            "predict dnv-2016:D --weibull-shape 0.9 --largest-range 250 --cycles 1e8 --duration 20years")
    {
        material = new MaterialArgument(server);
        load.Argument.Arity = ArgumentArity.ZeroOrOne;
        load.Argument.Description = "A recorded signal, a table of stages, a histogram or a PSD; - for standard input.";
        Accept("The question", [material.Argument, load.Argument, .. prediction.All]);
        Accept("Output", output.All);
        Accept("Material", material.ChangeFlags);
        Array.ForEach(load.Groups, group => Accept(group.Heading, group.Flags));
        Accept("Weibull distribution or PSD", spectrum.All);
        Accept("Load cases", cases.All);
        Accept("Reading LOAD", [channelTable]);
        reading.AddTo(this);
        Accept("Fitting a table of tests given as MATERIAL", material.TestTableFlags);
        Accept("Server", server.All);
    }

    public override async Task RunAsync(Session session)
    {
        var path = session.Arguments.GetValue(load.Argument);

        // A load with a duration is not a record: it is applied whole, and then repeated throughout the design life.
        var repeatsWhole = cases.IsOnlyDesignLife(session) && (session.Has(prediction.Duration) || spectrum.All.Any(session.Has));
        var hasCases = (cases.IsGiven(session) && !repeatsWhole) || Directory.Exists(path);
        Check(session, path, hasCases);
        var use = session.Has(channelTable) && server.HasStore(session) ? StoreUse.Read : StoreUse.None;
        var (source, options) = await material.ConnectAndReadFirstAsync(session, reading, use);
        var setup = new ChannelSetup(session, load, source, options);
        if (session.Get(channelTable) is { } table)
        {
            await setup.ReadAsync(table, material);
        }

        var answer = hasCases ? await CasesAsync(session, path, setup)
            : spectrum.IsWeibull(session) || spectrum.IsPsd(session) ? await SpectrumAsync(session, path, source, options)
            : await FileAsync(session, source, setup);
        await output.DeliverAsync(session, answer);
    }

    private void Check(Session session, string? path, bool hasCases)
    {
        spectrum.Check(session);
        prediction.Check(session);
        if (spectrum.IsWeibull(session) ? path is not null : path is null && !hasCases)
        {
            throw new BadInputException(path is null
                ? $"LOAD is missing. For example: fatigue {Examples[0]}"
                : $"The Weibull distribution is the load, so leave out {path}.");
        }

        Refuse(
            session, hasCases ? [prediction.Duration, .. spectrum.All] : [],
            "cannot go with load cases, which are recorded signals. For the lifetime under one other load, "
            + "give only --duration and --design-life with it.");
        Refuse(
            session, hasCases || cases.IsGiven(session) ? prediction.All.Except([prediction.Duration]) : [],
            "cannot go with load cases or --design-life, which give a lifetime damage sum.");
        Refuse(
            session, spectrum.All.Any(session.Has) && !session.Has(prediction.Duration) ? cases.All : [],
            "needs to know how long the load lasts. Give --duration as well, such as --duration 1year.");
        Refuse(session, spectrum.All.Any(session.Has) ? [channelTable] : [], "is for the channels of a signal.");
        output.Check(session, Inputs(session, path), session.Get(prediction.Save));
        load.RefuseSwapped(session, material);
    }

    private string?[] Inputs(Session session, string? path) =>
        [session.Get(material.Argument), path, session.Get(prediction.Resume), session.Get(channelTable)];

    private async Task<Answer> CasesAsync(Session session, string? path, ChannelSetup setup)
    {
        var plan = await cases.ReadAsync(session, path is null ? [] : [path], setup.Options);
        output.Check(session, plan.Inputs);
        return await new LifetimePredictor(session, plan).RunAsync(setup);
    }

    private async Task<Answer> SpectrumAsync(Session session, string? path, Material source, ReadOptions options)
    {
        var name = path is null ? "a Weibull distribution of ranges" : $"the PSD of {path}";
        load.RefuseSignalFlags(session, prediction.IsPartOfLoad(session), $"the load is {name}");
        if (path is null)
        {
            Refuse(session, Options.Where(flag => HeadingOf(flag) == HeadingOf(channelTable)),
                "is for a file, but the load is given by flags.");
            return await WholeAsync(session, source, options, spectrum.ReadWeibull(session), name, file: null);
        }

        var points = await session.ReadAsync(() => PsdTable.Read(path, options));
        session.Names.Add("frequency_hz", points);
        session.Names.Add("psd_mpa2_per_hz", points);
        session.Names.Add("psd", points.Source);
        return await WholeAsync(session, source, options, spectrum.ReadPsd(session, points.ToMessage()), name, file: null);
    }

    private async Task<Answer> FileAsync(Session session, Material source, ChannelSetup setup)
    {
        using var file = await load.OpenAsync(session, setup.Options, prediction.IsPartOfLoad(session));
        if (file is SignalFile signal)
        {
            return await SignalAsync(session, signal, setup);
        }

        Refuse(session, [channelTable], $"is for the channels of a signal, but {file.Source} is a table of cycles.");
        var stages = file is HistogramFile histogram ? StagesOf(session, histogram) : ((StageFile)file).Stages;
        var whole = stages is null ? ((HistogramFile)file).ToLoad() : Loads.FromStages(stages.Items);
        return await WholeAsync(session, source, setup.Options, whole, file.Source, file, stages);
    }

    // Release 1.0 applied the rows of such a table in order, so a command that names a rule which needs an order keeps working.
    private FileRows<Stage>? StagesOf(Session session, HistogramFile file)
    {
        if (load.Settings(session, file).Rules.All(rule => rule == Rule.Miner) || file.ToStages() is not { } stages)
        {
            return null;
        }

        session.Warn(
            $"{file.Source} is a histogram, so only Miner's rule is meaningful. The other rules take its rows in the order written, "
            + "which is probably not the order of the real load.");
        session.Names.Add("stages", stages);
        return stages;
    }

    private async Task<Answer> WholeAsync(
        Session session, Material source, ReadOptions options, Load whole, string name, LoadFile? file, FileRows<Stage>? stages = null)
    {
        var request = prediction.Request(session, source, load.Settings(session, file), prediction.ReadEarlier(session, options), whole);
        if (cases.Repeating(session, name, options) is { } plan)
        {
            return await new LifetimePredictor(session, plan).RunAsync(request);
        }

        var life = await new Predictor(session, output.WantsFigures(session)).WholeAsync(request, stages);
        return await AnswerAsync(session, life, name, file);
    }

    private async Task<Answer> SignalAsync(Session session, SignalFile file, ChannelSetup setup)
    {
        Refuse(
            session, file.HasSeveral ? [prediction.Resume, prediction.Save] : [], "holds the state of one channel. Choose one --column.");
        setup.CheckEveryRowWasUsed(file.Channels);
        var earlier = prediction.ReadEarlier(session, setup.Options);
        var predictor = new Predictor(session, output.WantsFigures(session));
        var results = await new SignalFeed(session, file).ForEachChannelAsync((channel, chunks) =>
        {
            var (source, settings) = setup.Of(channel);
            var request = prediction.Request(session, source, settings, earlier, load: null);
            return predictor.SignalAsync(request, channel, chunks, file.Source, tracesLife: !file.HasSeveral);
        });
        foreach (var result in results.Where(result => result.Value is not null))
        {
            ScaleNotes.NoteStresses(session, result.Channel, result.Value!.Request.Settings.Signal);
        }

        if (!file.HasSeveral)
        {
            return await AnswerAsync(session, results[0].Value!, file.Source, file);
        }

        var channels = new ChannelLivesAnswer(file.Source, results);
        channels.Warn(session);
        return channels.Build(await session.ClientAsync(), session.Cancellation);
    }

    private async Task<Answer> AnswerAsync(Session session, PredictedLife life, string loadName, LoadFile? file)
    {
        var (request, status) = (life.Request, life.Status);
        LoadArgument.Warn(session, file, status);
        OutputFlags.Write(session, prediction.Save, writer => Json.Write(status, writer));
        var title = $"Life of {MaterialText.Name(request.Material)} under {loadName}{(request.Repeat ? ", repeated" : "")}";
        var answer = LifeAnswer.Of(title, status, request.Settings, life.Stages, request.Repeat, request.Material, life.Spectrum);
        var repeatsEarlier = request is { Checkpoint.IsEmpty: false, Repeat: false } && status.Summary is { HasRemainingPasses: true };
        return answer with
        {
            Details = repeatsEarlier ? [.. answer.Details, "A pass includes the load before the checkpoint."] : answer.Details,
            ReportTables =
            [
                .. StageTable.ForReport(status, life.Stages, MaterialText.Unit(request.Material)),
                SpectrumFigures.DamageTable(request.Material, status),
                MaterialText.Constants(request.Material),
            ],
            Figures = LifeFigures.DrawAsync(await session.ClientAsync(), life, session.Cancellation),
        };
    }
}
