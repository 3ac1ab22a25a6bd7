using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class StaircaseCommand : ToolCommand
{
    private readonly Argument<string> testsPath = Flag.Argument(
        "TESTS", "A table of the specimens in the order of testing: the stress, and whether each was a run-out.");

    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();

    public StaircaseCommand()
        : base("staircase", "Find the fatigue limit and its scatter from a staircase (up-and-down) test.",
            "staircase examples/steel-staircase.csv --plot staircase.svg")
    {
        Accept([testsPath]);
        Accept("Output", output.All);
        Accept("Server", server.Remote);
        Accept("Reading the table", []);
        reading.AddTo(this, ReadFlags.For.Tests);
    }

    public override async Task RunAsync(Session session)
    {
        var path = session.Get(testsPath);
        output.Check(session, [path]);
        server.Connect(session, StoreUse.None);
        var options = reading.Read(session.Arguments, session.Note) with { CyclesOptional = true };
        var tests = await session.ReadAsync(() => TestTable.Read(path, options));
        session.Names.Add("tests", tests);
        var request = new AnalyzeStaircaseRequest { Tests = { tests.Items }, StressMeasure = TestFlags.MeasureOf(tests) };
        var client = await session.ClientAsync();
        var response = await client.AnalyzeStaircaseAsync(request, session.Cancellation);
        session.Warn(response.Warnings);
        await output.DeliverAsync(session, StaircaseAnswer.Of(tests, response));
    }
}
