using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class CompareCommand : ToolCommand
{
    private readonly Argument<string> testsPath = Flag.Argument("TESTS", "A table of constant-amplitude tests, at one ratio or many.");
    private readonly Option<Model[]> models = ModelFlag.ForComparison();
    private readonly Option<string> materialPath = Flag.Text("--output", "FILE", "Write the best model's material as JSON.", "-o");
    private readonly Option<double?> confidence = Flag.Number("--confidence", "P", "The level of intervals and bands. Default: 0.95.");
    private readonly TestFlags tests = new();
    private readonly StressAxisFlags axes = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();

    public CompareCommand()
        : base("compare", "Fit every S-N model to the same tests, and rank them.",
            "compare examples/petg-tests.csv --plot models.svg",
            "compare examples/petg-tests.csv --model kim-zhang weibull basquin")
    {
        Accept([testsPath]);
        Accept("The fits", [models, .. tests.All, confidence]);
        Accept("Output", [materialPath, .. output.All, .. axes.All]);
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
        var table = await session.ReadAsync(() => TestTable.Read(path, reading.Read(session.Arguments, session.Note)));
        session.Names.Add("tests", table);
        var client = await session.ClientAsync();
        var response = await client.CompareModelsAsync(Request(session, table), session.Cancellation);
        session.Warn(response.Warnings);
        if (response.Models[0] is not { Material: not null } best)
        {
            throw new BadInputException(
                $"No model can be fitted to {table.Source}. {session.Names.InText(response.Models[0].NotFittedReason)}");
        }

        session.Warn(best.Warnings);

        // The axis must suit the curves that have no stress ratio too, if there are any.
        var drawn = response.Models.FirstOrDefault(score => score.Material?.Curves.Count > 0) ?? best;
        var axis = axes.Read(session, drawn.Material, table.Measure);
        best.Material.Name = Path.GetFileNameWithoutExtension(table.Source);
        OutputFlags.Write(session, materialPath, file => Json.Write(best.Material, file));
        await output.DeliverAsync(session, CompareAnswer.Of(table.Source, response, axis, session.Names));
    }

    private CompareModelsRequest Request(Session session, TestFile table)
    {
        var request = new CompareModelsRequest
        {
            Tests = { table.Items },
            Models = { session.All(models) },
            ScatterDistribution = session.Get(tests.Scatter) ?? default,
            StressMeasure = TestFlags.MeasureOf(table),
            LoadUnit = table.ForceUnit ?? "",
            MaterialClass = session.Get(tests.MaterialClass) ?? default,
            IncludeTests = output.WantsFigures(session),
            IncludePoints = output.WantsFigures(session),
        };
        session.IfGiven(tests.Strength, value => request.TensileStrengthMpa = value);
        session.IfGiven(tests.CompressiveStrength, value => request.CompressiveStrengthMpa = value);
        session.IfGiven(tests.StaticCycles, value => request.StaticCycles = value);
        session.IfGiven(confidence, value => request.Confidence = value);
        return request;
    }
}
