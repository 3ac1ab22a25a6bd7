using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>How stresses are shown in S-N figures.</summary>
internal sealed class StressAxisFlags
{
    private readonly Option<AxisScale?> scale = Flag.Choice<AxisScale>(
        "--stress-axis", "The stress axis of S-N figures. Default: the one that is usual for the model.");

    private readonly Option<ShownMeasure?> measure = Flag.Choice<ShownMeasure>(
        "--stress-measure", "The stress that is shown. Default: the measure of the table or the curve.");

    // Flag.Choice skips the first value, which is "unspecified" in every enum of the contract.
    private enum AxisScale
    {
        Unspecified,
        Log,
        Linear,
    }

    private enum ShownMeasure
    {
        Unspecified,
        Peak,
        Amplitude,
        Range,
    }

    public Option[] All => [scale, measure];

    public void Check(Session session, OutputFlags output) => ToolCommand.Refuse(
        session, output.WantsFigures(session) ? [] : [scale], "applies to a figure. Give --plot, --figures or --report too.");

    /// <param name="session">The run.</param>
    /// <param name="material">The material that is drawn.</param>
    /// <param name="tableMeasure">The measure of the table of tests; null where there is no table, or it does not say.</param>
    public StressAxis Read(Session session, Material material, TableMeasure? tableMeasure = null)
    {
        var hasRatio = material.Curves.All(curve => curve.HasStressRatio);
        var shown = session.Get(measure) switch
        {
            ShownMeasure.Peak => TableMeasure.Peak,
            not null when !hasRatio => throw new BadInputException(
                $"{measure.Name} needs the stress ratio of the tests, and they have none. Give --stress-ratio."),
            ShownMeasure.Amplitude => TableMeasure.Amplitude,
            ShownMeasure.Range => TableMeasure.Range,
            _ => tableMeasure ?? OwnMeasure(material),
        };
        var logarithmic = session.Get(scale) is { } given ? given == AxisScale.Log : IsLogLog(material);
        return new StressAxis(shown, logarithmic, MaterialText.Unit(material));
    }

    private static TableMeasure OwnMeasure(Material material) => material.Piecewise?.Measure switch
    {
        null => TableMeasure.Peak,
        StressMeasure.Range => TableMeasure.Range,
        _ => TableMeasure.Amplitude,
    };

    // Curves that bend towards the static strength are drawn on a linear axis in the literature, and power laws on log-log axes.
    private static bool IsLogLog(Material material) => material.Curves is not [var first, ..]
        || first.ModelCase is Curve.ModelOneofCase.Basquin or Curve.ModelOneofCase.Stromeyer or Curve.ModelOneofCase.Palmgren
            or Curve.ModelOneofCase.Henry or Curve.ModelOneofCase.LogPolynomial or Curve.ModelOneofCase.KohoutVechetHighCycle;
}
