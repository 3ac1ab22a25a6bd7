using System.CommandLine;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Inspecting;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Commands;

internal sealed class InspectCommand : ToolCommand
{
    private readonly Argument<string> path = Flag.Argument("FILE", "A table, a workbook or a signal file; - for standard input.");
    private readonly Option<string> kind =
        Flag.Text("--as", "KIND", $"What to read it as: {Inspection.KindNames}. Default: what it looks like.");
    private readonly Option<bool> json = Flag.Switch("--json", "Print the findings as JSON, and nothing else.");
    private readonly ReadFlags reading = new();

    public InspectCommand()
        : base("inspect", "Show how a file is read: its layout, columns, units, first rows and extremes.",
            "inspect examples/petg-tests.csv",
            "inspect examples/girder-gauges.csv --modulus 210000",
            "inspect database.xlsx --sheet 2 --where Material=DD16 --json")
    {
        Accept([path, kind, json]);
        Accept("Reading the file", []);
        reading.AddTo(this, ReadFlags.For.Tests);
    }

    public override async Task RunAsync(Session session)
    {
        var options = reading.Read(session.Arguments, session.Note);
        var wanted = session.Get(kind) is { } name ? Inspection.KindOf(name) : (TableKind?)null;
        var found = await session.ReadAsync(() => new Inspector(session.Get(path), options).Inspect(wanted));

        // The layout of a file that is refused is shown too, since it usually explains the refusal.
        if (session.Get(json))
        {
            InspectionJson.Write(found, session.Provenance.Inputs, session.Provenance.Warnings, session.Terminal.Output);
        }
        else
        {
            InspectionText.Show(found, isGuessed: wanted is null, session.Terminal);
        }

        if (found.Problem is { } problem)
        {
            session.Terminal.Output.Flush();
            throw new BadInputException(problem);
        }
    }
}
