using System.CommandLine;
using System.Text.RegularExpressions;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed partial class LibraryCommand : ToolCommand
{
    private readonly Argument<string> filter = Flag.Argument("TEXT", "List only the curves whose name contains this text.");
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();

    public LibraryCommand()
        : base("library", "List the built-in S-N curves of design codes.", "library", "library dnv-2016:D")
    {
        filter.Arity = ArgumentArity.ZeroOrOne;
        Accept([filter, .. output.ForTables, .. server.Remote]);
    }

    public override async Task RunAsync(Session session)
    {
        output.Check(session, []);
        server.Connect(session, StoreUse.None);
        var request = new ListBuiltInCurvesRequest { NameContains = session.Arguments.GetValue(filter) ?? "" };
        var client = await session.ClientAsync();
        var response = await client.ListBuiltInCurvesAsync(request, session.Cancellation);
        if (response.Materials is not [var first, ..])
        {
            throw new BadInputException(
                $"No built-in curve has \"{request.NameContains}\" in its name. To see them all, run: fatigue library");
        }

        var standards = response.Materials.GroupBy(material => material.Name.Split(':')[0]);
        var headline = $"{Format.Count(response.Materials.Count, "built-in design curve")}, in stress ranges.";
        await output.DeliverAsync(session, new Answer("Built-in curves", headline, response)
        {
            Details =
            [
                "Use a name in place of a material file. For example:",
                $"fatigue curve {first.Name} --range 100",
                "CAFL is the life at the constant-amplitude fatigue limit.",
                "The constants are transcribed from public sources. Confirm them against the standard that governs the job.",
            ],
            Tables = [.. standards.Select(same => Curves(Standard(same.First()), same))],
            CsvTable = Curves("Curves", response.Materials).Text("source", null, material => material.Piecewise.Source),
        });
    }

    // A source names the standard, whose edition may be in brackets, and after a comma the detail.
    private static string Standard(Material material) => Detail().Replace(material.Piecewise.Source, "");

    [GeneratedRegex(@", (?![^()]*\)).*")]
    private static partial Regex Detail();

    private static Table<Material> Curves(string title, IEnumerable<Material> materials) => Table.Of(title, materials)
        .Text("name", "Name", material => material.Name)
        .Stress("stress_range_mpa", "Range", material => material.Piecewise.StressMpa)
        .Number("cycles", "At", "cycles", material => material.Piecewise.Cycles, Format.Short)
        .Number("slope", "Slope", material => material.Piecewise.Slope)
        .Number("knee_cycles", "Knee", "cycles", material => material.Piecewise.Knees.FirstOrDefault()?.Cycles, Format.Short)
        .Number("second_slope", "Second slope", material => material.Piecewise.Knees.FirstOrDefault()?.Slope)
        .Number(
            "cutoff_cycles", "Cut-off", "cycles",
            material => material.Piecewise.HasCutoffCycles ? material.Piecewise.CutoffCycles : null, Format.Short)
        .Number("constant_amplitude_limit_cycles", "CAFL", "cycles", material => Limit(material.Piecewise), Format.Short);

    private static double? Limit(PiecewiseCurve curve) => curve.HasConstantAmplitudeLimitCycles ? curve.ConstantAmplitudeLimitCycles : null;
}
