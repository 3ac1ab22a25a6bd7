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
        "TESTS", "Variable-amplitude tests with their lives: a row for each stage, or a row for each specimen.");

    private readonly Option<string> spectrum = Flag.Text(
        "--spectrum", "FILE", "The signal that was repeated, scaled to each specimen's peak.");
    private readonly Option<bool> calibrate = Flag.Switch(
        "--calibrate", "Also calibrate the material on these tests, and cross-validate that.");
    private readonly Option<string> materialPath = Flag.Text(
        "--output", "FILE", "Write the calibrated material. Implies --calibrate.", "-o");
    private readonly LifeFlags life = new();
    private readonly SignalFlags signal = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();
    private readonly MaterialArgument material;

    public BacktestCommand()
        : base("backtest", "Judge the damage rules on tests whose lives are known, and calibrate on them.",
            "backtest examples/alclad.json examples/alclad-stages.csv --plot lives.svg",
            "backtest material.json blocks.csv --calibrate -o calibrated.json",
            "backtest material.json lives.csv --spectrum levels.csv --offset -25")
    {
        material = new MaterialArgument(server);
        Accept([material.Argument, testsPath, spectrum, calibrate, materialPath, .. life.All, .. signal.Stresses]);
        Accept([.. output.All, .. server.All, .. material.FitFlags]);
        reading.AddTo(this);
    }

    public override async Task RunAsync(Session session)
    {
        output.Check(session, [session.Get(material.Argument), session.Get(testsPath), session.Get(spectrum)], session.Get(materialPath));
        Refuse(session, session.Has(spectrum) ? [] : signal.Stresses, "is for a spectrum, and there is no --spectrum.");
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
