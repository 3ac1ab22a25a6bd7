using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class ExponentCommand : ToolCommand
{
    private readonly Option<double?> exponent = Flag.Number("--exponent", "N", "The exponent to check. Default: each curve's own.");
    private readonly Option<double?> ratio = Flag.Number("--ratio", "R", "Check only the curve at this ratio, tested or not.");
    private readonly Option<bool> search = Flag.Switch("--search", "Run the published grid search too. The next four flags imply it.");
    private readonly Option<double?> gap = Flag.Number("--gap", "MPA", "The grid starts this far below the strength. Default: 2.");
    private readonly Option<double?> interval = Flag.Number("--interval", "MPA", "The stress step of the grid. Default: 1.");
    private readonly Option<double?> lowest = Flag.Number("--lowest", "MPA", "The lowest stress of the grid. Default: one interval.");
    private readonly Option<double?> increment = Flag.Number("--increment", "N", "The step by which the exponent rises. Default: 0.1.");
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();
    private readonly MaterialArgument material;

    public ExponentCommand()
        : base("exponent", "Check the exponent of the damage function, and find its minimum valid value.",
            "exponent examples/alclad.json",
            "exponent examples/petg.json --exponent 9 --lowest 20 --plot margin.svg")
    {
        material = new MaterialArgument(server);
        Accept([material.Argument]);
        Accept("The check", [exponent, ratio, .. SearchFlags]);
        Accept("Output", output.All);
        Accept("Server", server.All);
        Accept("The material", material.FitFlags);
        Accept("Reading a table of tests", []);
        reading.AddTo(this);
    }

    private Option[] SearchFlags => [search, gap, interval, lowest, increment];

    public override async Task RunAsync(Session session)
    {
        output.Check(session, [session.Get(material.Argument)]);
        var request = new ValidateExponentRequest
        {
            Material = await material.ConnectAndReadAsync(session, reading),
            Search = SearchFlags.Any(session.Has) ? Search(session) : null,
            IncludePoints = output.WantsFigures(session),
        };
        session.IfGiven(exponent, value => request.DamageExponent = value);
        session.IfGiven(ratio, value => request.StressRatio = value);
        var client = await session.ClientAsync();
        var response = await client.ValidateExponentAsync(request, session.Cancellation);
        session.Warn(response.Warnings);
        await output.DeliverAsync(session, ExponentAnswer.Of(request.Material, response));
    }

    private ExponentSearch Search(Session session)
    {
        var grid = new ExponentSearch();
        session.IfGiven(gap, value => grid.GapMpa = value);
        session.IfGiven(interval, value => grid.IntervalMpa = value);
        session.IfGiven(lowest, value => grid.LowestMpa = value);
        session.IfGiven(increment, value => grid.Increment = value);
        return grid;
    }
}
