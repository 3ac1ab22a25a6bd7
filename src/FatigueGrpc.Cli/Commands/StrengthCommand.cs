using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class StrengthCommand : ToolCommand
{
    private readonly Argument<string> testsPath = Flag.Argument("TESTS", "A table of tensile tests: breaking stress and time to break.");
    private readonly Option<double?> frequency = Flag.Number("--frequency", "HZ", "The frequency of the fatigue load.");
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();

    public StrengthCommand()
        : base("strength", "Estimate the strength in half a cycle from tensile tests at several speeds.",
            "strength examples/tensile-tests.csv --frequency 5")
    {
        frequency.Required = true;
        Accept([testsPath, frequency, .. output.All, .. server.Remote]);
        reading.AddTo(this);
    }

    public override async Task RunAsync(Session session)
    {
        var path = session.Get(testsPath);
        output.Check(session, [path]);
        server.Connect(session, StoreUse.None);
        var tests = await session.ReadAsync(() => TensileTable.Read(path, reading.Read(session.Arguments, session.Note)));
        session.Names.Add("tests", tests);
        var request = new EstimateStrengthRequest { Tests = { tests.Items }, FrequencyHz = session.Get(frequency)!.Value };
        var client = await session.ClientAsync();
        var response = await client.EstimateStrengthAsync(request, session.Cancellation);
        session.Warn(response.Warnings);
        await output.DeliverAsync(session, StrengthAnswer.Of(tests.Source, request, response));
    }
}
