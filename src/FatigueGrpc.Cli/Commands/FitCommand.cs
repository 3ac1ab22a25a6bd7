using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Commands;

internal sealed class FitCommand : ToolCommand
{
    private readonly Argument<string> testsPath = Flag.Argument("TESTS", "A table of constant-amplitude tests, at one ratio or many.");
    private readonly Option<string> materialPath = Flag.Text("--output", "FILE", "Write the material as JSON.", "-o");
    private readonly Option<string> name = Flag.Text("--name", "NAME", "The material's name. Default: that of the file of tests.");
    private readonly Option<bool> list = Flag.Switch("--list", "List every test with its specimen id and residual.");
    private readonly Option<double?> confidence = Flag.Number("--confidence", "P", "The level of intervals and bands. Default: 0.95.");

    private readonly Option<double[]> survivals = Flag.Numbers(
        "--survival-probability", "P", "For equivalent-strength: the survival curves to give.");

    private readonly FitFlags fit = new();
    private readonly StressAxisFlags axes = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();

    public FitCommand()
        : base("fit", "Fit S-N curves to constant-amplitude tests, and make a material of them.",
            "fit examples/petg-tests.csv -o petg.json --report fit.html",
            "fit examples/steel-tests.csv --model woehler --plot woehler.png",
            "fit examples/petg-tests.csv --method damage-rate --keep-order",
            "fit tests.xlsx --strength 632 --compressive-strength 402 --model weibull")
    {
        Accept([testsPath]);
        Accept("The fit", [.. fit.All, confidence, survivals]);
        Accept("Output", [materialPath, name, list, .. output.All, .. axes.All]);
        Accept("Server", server.Remote);
        Accept("Reading the table", []);
        reading.AddTo(this, ReadFlags.For.Tests);
    }

    public override async Task RunAsync(Session session)
    {
        var path = session.Get(testsPath);
        output.Check(session, [path], session.Get(materialPath));
        axes.Check(session, output);
        server.Connect(session, StoreUse.None);
        var tests = await session.ReadAsync(() => TestTable.Read(path, reading.Read(session.Arguments, session.Note)));
        var request = fit.Request(session, tests);
        request.Name = session.Get(name) ?? request.Name;
        request.IncludePoints = output.WantsFigures(session);
        request.IncludeTests = request.IncludePoints || session.Get(list);
        request.SurvivalProbabilities.Add(session.All(survivals));
        session.IfGiven(confidence, value => request.Confidence = value);

        var client = await session.ClientAsync();
        var response = await client.FitCurvesAsync(request, session.Cancellation);
        session.Warn(response.Warnings);

        // A Woehler curve takes stresses without a ratio as amplitudes, and the figure follows it.
        var followsCurve = response.Fits is [{ Woehler: not null, HasStressRatio: false }];
        var axis = axes.Read(session, response.Material, followsCurve ? null : tests.Measure);
        if (axis.Measure == TableMeasure.Peak && response.Warnings.Any(warning => warning.Code == "stress_ratio_varies"))
        {
            throw new BadInputException("--stress-measure peak needs tests at one stress ratio. Give amplitude or range.");
        }

        OutputFlags.Write(session, materialPath, file => Json.Write(response.Material, file));
        var level = session.Get(confidence) ?? 0.95;
        await output.DeliverAsync(session, FitAnswer.Of(tests, response, axis, Format.Probability(level), session.Get(list)) with
        {
            Figures = new FitFigures(client, response, axis, level).DrawAsync(session.Cancellation),
        });
    }
}
