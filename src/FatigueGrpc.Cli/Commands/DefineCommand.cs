using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class DefineCommand : ToolCommand
{
    // The flags of the material's fields, where their names differ.
    private static readonly Dictionary<string, string> FlagOfField = new()
    {
        ["knees"] = "--knee",
        ["miner_variant"] = "--miner",
        ["stress_ratio"] = "--ratio",
        ["tensile_strength_mpa"] = "--strength",
        ["exponent"] = "--walker-exponent",
        ["sensitivity"] = "--mean-stress-sensitivity",
        ["factor"] = "--compression-factor",
        ["mean_stress"] = "--mean-stress-correction",
        ["surface_finish"] = "--surface",
        ["diameter_mm"] = "--diameter",
    };

    private readonly Option<string> materialPath = Flag.Text("--output", "FILE", "Write the material as JSON.", "-o");
    private readonly Option<string> name = Flag.Text("--name", "NAME", "The material's name. Default: that of the output file.");
    private readonly Option<double?> strength = Flag.Number("--strength", "MPA", "The tensile strength.");
    private readonly Option<bool> estimate = Flag.Switch("--estimate-steel", "Estimate the curve of a steel part from --strength.");
    private readonly Option<SurfaceFinish?> surface = Flag.Choice<SurfaceFinish>("--surface", "The surface of the part.");
    private readonly Option<LoadingType?> loading = Flag.Choice<LoadingType>("--loading", "How it is loaded; the first is the default.");
    private readonly Option<double?> diameter = Flag.Number("--diameter", "MM", "Its diameter, for bending and torsion.");

    private readonly Option<double?> survival = Flag.Number(
        "--survival-probability", "P", "The share of parts whose fatigue limit is above the estimate. Default: 0.5.");

    private readonly CurveDefinitionFlags curve = new();
    private readonly FitFlags shared = new();
    private readonly MeanStressFlags meanStress = new();
    private readonly StressAxisFlags axes = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();

    public DefineCommand()
        : base("define", "Make a material from the constants of a piecewise S-N curve, or estimate one for a steel.",
            "define --measure range --stress 71 --cycles 2e6 --slope 3 --knee 5e6=5 --cutoff-cycles 1e8 -o weld.json",
            "define --measure amplitude --stress 200 --cycles 1e6 --slope 5 --miner haibach --life-scatter 4 -o shaft.json",
            "define --estimate-steel --strength 700 --surface machined --loading bending --diameter 25 -o steel.json")
    {
        survival.Aliases.Add("--survival");
        Accept("The curve", [.. curve.All, shared.Miner]);
        Accept("The material", [name, shared.MaterialClass, strength, shared.CompressiveStrength, .. meanStress.All]);
        Accept("An estimate for a steel", [estimate, .. EstimateFlags]);
        Accept("Output", [materialPath, .. output.All, .. axes.All]);
        Accept("Server", server.Remote);
    }

    private Option[] EstimateFlags => [surface, loading, diameter, survival];

    public override async Task RunAsync(Session session)
    {
        output.Check(session, [], session.Get(materialPath));
        axes.Check(session, output);
        var estimates = session.Get(estimate);
        Refuse(session, estimates ? [] : EstimateFlags, "applies only with --estimate-steel.");
        Refuse(session, estimates ? [.. curve.All, shared.MaterialClass] : [], "cannot be combined with --estimate-steel, which sets it.");
        server.Connect(session, StoreUse.None);
        try
        {
            var estimated = estimates ? await EstimateAsync(session) : null;
            var material = estimated?.Material ?? Defined(session);
            material.Name = session.Get(name) ?? Path.GetFileNameWithoutExtension(session.Get(materialPath)) ?? "";
            session.IfGiven(shared.CompressiveStrength, value => material.CompressiveStrengthMpa = value);
            await DeliverAsync(session, material, estimated);
        }
        catch (FatigueException error) when (error.FieldErrors is [var refused] && FlagOf(refused.Field) is { } flag)
        {
            throw new BadInputException($"{flag}: {session.Names.InText(refused.Description)}");
        }
    }

    // A knee has fields with the same names as the curve's own, so it is looked for first.
    private string? FlagOf(string path) => path.Split('.').Select(part => part.Split('[')[0]).Reverse().OrderBy(field => field != "knees")
        .Select(field => FlagOfField.GetValueOrDefault(field) ?? $"--{field.Replace("_mpa", "").Replace('_', '-')}")
        .FirstOrDefault(flag => Options.Any(option => option.Name == flag));

    private Material Defined(Session session)
    {
        var material = new Material
        {
            FormatVersion = 2,
            MaterialClass = session.Get(shared.MaterialClass) ?? default,
            Piecewise = curve.Read(session),
        };
        (material.Piecewise.MinerVariant, material.Piecewise.MeanStress) = (session.Get(shared.Miner) ?? default, meanStress.Read(session));
        session.IfGiven(strength, value => material.TensileStrengthMpa = value);
        session.IfGiven(meanStress.YieldStrength, value => material.YieldStrengthMpa = value);
        return material;
    }

    private async Task<EstimateCurveResponse> EstimateAsync(Session session)
    {
        var request = new EstimateCurveRequest
        {
            SurfaceFinish = session.Get(surface) ?? default,
            Loading = session.Get(loading) ?? default,
            MeanStress = meanStress.Read(session),
            MinerVariant = session.Get(shared.Miner) ?? default,
        };
        session.IfGiven(strength, value => request.TensileStrengthMpa = value);
        session.IfGiven(diameter, value => request.DiameterMm = value);
        session.IfGiven(survival, value => request.SurvivalProbability = value);
        session.IfGiven(meanStress.YieldStrength, value => request.YieldStrengthMpa = value);
        var client = await session.ClientAsync();
        return await client.EstimateCurveAsync(request, session.Cancellation);
    }

    // Evaluating the curve also checks it, so no file is written that a prediction would refuse.
    private async Task DeliverAsync(Session session, Material material, EstimateCurveResponse? estimated)
    {
        var client = await session.ClientAsync();
        await client.EvaluateCurveAsync(new EvaluateCurveRequest { Material = material, Cycles = { 1e6 } }, session.Cancellation);
        var request = new EvaluateCurveRequest { Material = material, Cycles = { PiecewiseText.LivesToList(material.Piecewise) } };
        var response = await client.EvaluateCurveAsync(request, session.Cancellation);
        session.Warn(response.Warnings.Where(warning => !MaterialText.IsAboutSource(warning)));
        OutputFlags.Write(session, materialPath, file => Json.Write(material, file));

        var axis = axes.Read(session, material);
        var whole = new EvaluateCurveRequest { Material = material };
        await output.DeliverAsync(session, DefineAnswer.Of(material, estimated, response.Points, axis, session.Has(materialPath)) with
        {
            Figures = CurveFigures.DrawAsync(client, whole, response, axis, session.Cancellation),
        });
    }
}
