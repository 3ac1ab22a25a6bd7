using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class BacktestCommand : ToolCommand
{
    private readonly Argument<string> testsPath = Flag.Argument(
        "TESTS", "A table of variable-amplitude tests with their lives, with one row per stage or one row per specimen.");

    private readonly Option<string> spectrum = Flag.Text(
        "--spectrum", "FILE", "The signal that was repeated in the tests. It is scaled to each specimen's peak stress.");
    private readonly Option<bool> calibrate = Flag.Switch(
        "--calibrate", "Also calibrate the material on these tests, and cross-validate the calibration.");
    private readonly Option<string> materialPath = Flag.Text(
        "--output", "FILE", "Write the calibrated material. Implies --calibrate.", "-o");
    private readonly LifeFlags life = new();
    private readonly SignalFlags signal = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();
    private readonly MaterialArgument material;

    public BacktestCommand()
        : base("backtest", "Compare predicted with observed lives of variable-amplitude tests, and calibrate a material on them.",
            "backtest examples/alclad.json examples/alclad-stages.csv --plot lives.svg",
            "backtest material.json blocks.csv --calibrate -o calibrated.json",
            "backtest material.json lives.csv --spectrum levels.csv --offset -25")
    {
        material = new MaterialArgument(server);
        Accept([material.Argument, testsPath, calibrate, materialPath]);
        Accept("Spectrum", [spectrum, .. signal.Stresses]);
        Accept("Damage rules", life.All);
        Accept("Output", output.All);
        Accept("Reading TESTS", []);
        reading.AddTo(this);
        Accept("Fitting a table of tests given as MATERIAL", material.FitFlags);
        Accept("Server", server.All);
    }

    public override async Task RunAsync(Session session)
    {
        output.Check(session, [session.Get(material.Argument), session.Get(testsPath), session.Get(spectrum)], session.Get(materialPath));
        Refuse(session, session.Has(spectrum) ? [] : signal.Stresses, "applies to a spectrum. Give --spectrum, or leave this flag out.");
        var (source, options) = await material.ConnectAndReadFirstAsync(session, reading);
        var file = await session.ReadAsync(() => BacktestTable.Read(session.Get(testsPath), session.Get(spectrum), options));
        session.Names.Add("specimens", file.Tests);
        var request = new BacktestRequest
        {
            Material = source,
            Settings = life.Read(session, session.Has(spectrum) ? signal.Read(session) : null),
            Specimens = { file.Tests.Items },
            Spectrum = session.Has(spectrum) ? new Samples { Doubles = { file.Spectrum } } : null,
            Calibrate = session.Has(calibrate) || session.Has(materialPath),
        };
        var client = await session.ClientAsync();
        var response = await client.BacktestAsync(request, session.Cancellation);
        session.Warn(response.Warnings);
        OutputFlags.Write(session, materialPath, writer => Json.Write(response.Calibration.Material, writer));
        await output.DeliverAsync(session, BacktestAnswer.Of($"Backtest of {MaterialText.Name(source)} on {file.Tests.Source}", response));
    }
}
