using System.CommandLine;
using System.Globalization;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The constants of a piecewise curve.</summary>
internal sealed class CurveDefinitionFlags
{
    private const string Knee = "--knee";

    private readonly Option<StressMeasure?> measure = Flag.Choice<StressMeasure>("--measure", "The measure of the curve's stresses.");
    private readonly Option<double?> stress = Flag.Number("--stress", "MPA", "The stress of one point on the first line.");
    private readonly Option<double?> cycles = Flag.Number("--cycles", "N", "The life at that stress, such as 2e6.");
    private readonly Option<double?> slope = Flag.Number("--slope", "K", "The slope of the first line, as a positive number.");
    private readonly Option<double?> cutoff = Flag.Number("--cutoff-cycles", "N", "Cycles with a longer life than this do no damage.");
    private readonly Option<double?> lifeScatter = Flag.Number("--life-scatter", "TN", "The 90 % over the 10 % quantile of life.");
    private readonly Option<double?> stressScatter = Flag.Number("--stress-scatter", "TS", "The same ratio for the stress at the knee.");
    private readonly Option<double?> ratio = Flag.Number("--ratio", "R", "The stress ratio at which the curve holds. Default: -1.");

    private readonly Option<KeyValuePair<string, double>[]> knees = Flag.Pairs(
        Knee, "The life at each knee and the slope after it, such as 5e6=5.", (text, result) => Flag.ParseNumber(Knee, text, result));

    public CurveDefinitionFlags() => knees.HelpName = "N=SLOPE...";

    public Option[] All => [measure, stress, cycles, slope, knees, cutoff, lifeScatter, stressScatter, ratio];

    public PiecewiseCurve Read(Session session)
    {
        if (new Option[] { measure, stress, cycles, slope }.Where(flag => !session.Has(flag)).ToList() is [_, ..] missing)
        {
            throw new BadInputException(
                $"The curve needs {string.Join(", ", missing.Select(flag => flag.Name))}. For example: --measure range --stress 71 "
                + "--cycles 2e6 --slope 3. Design codes state ranges; handbooks usually state amplitudes.");
        }

        var curve = new PiecewiseCurve
        {
            Measure = session.Get(measure)!.Value,
            StressMpa = session.Get(stress)!.Value,
            Cycles = session.Get(cycles)!.Value,
            Slope = session.Get(slope)!.Value,
            Knees = { session.All(knees).Select(knee => new V1.Knee { Cycles = KneeLife(knee.Key), Slope = knee.Value }) },
        };
        session.IfGiven(cutoff, value => curve.CutoffCycles = value);
        session.IfGiven(lifeScatter, value => curve.LifeScatter = value);
        session.IfGiven(stressScatter, value => curve.StressScatter = value);
        session.IfGiven(ratio, value => curve.StressRatio = value);
        return curve;
    }

    private static double KneeLife(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var life) && double.IsFinite(life)
            ? life
            : throw new BadInputException($"{Knee} takes the life at the knee and the slope after it, such as 5e6=5, not \"{text}\".");
}
