namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>
/// How often a random signal's peaks pass a level. Peaks of Gaussian noise have a tail that is exponential in the square of their
/// distance from the mean, so the highest of a group follows Gumbel's law in that square. It is fitted by its moments.
/// </summary>
internal readonly record struct PeakChance(double Centre, double Mode, double Scale)
{
    private const double EulerGamma = 0.5772156649015329;
    private const int LeastGroups = 20;

    // The highest peak seen must be no less likely than this, either way, for the signal to pass as random.
    private const double Implausible = 0.002;

    /// <summary>The law of a window's peaks, or null where they are too few, or do not behave as chance would.</summary>
    /// <param name="window">The stretch of signal.</param>
    /// <param name="strengths">The static strengths.</param>
    /// <param name="highest">The highest stress share among the window's latest cycles.</param>
    /// <param name="cycles">How many those are.</param>
    public static PeakChance? Fit(LoadSummary window, Strengths strengths, double highest, double cycles)
    {
        var sums = window.PeakPowers;
        if (sums[0] < LeastGroups)
        {
            return null;
        }

        var mean = window.Stress / (2 * window.Cycles);
        var c = 2 * window.TensionGroups >= sums[0] ? mean / strengths.Tensile : -mean / strengths.Compressive;
        var second = ((sums[2] - (2 * c * sums[1])) / sums[0]) + (c * c);
        var fourth = ((sums[4] - (4 * c * sums[3]) + (6 * c * c * sums[2]) - (4 * c * c * c * sums[1])) / sums[0]) + (c * c * c * c);
        var scale = Math.Sqrt(6 * (fourth - (second * second))) / Math.PI;
        var chance = new PeakChance(c, second - (EulerGamma * scale), scale);
        var neverPassed = Math.Exp(-chance.PerCycle(highest) * cycles);
        return scale > 1e-6 && neverPassed is > Implausible and < 1 - Implausible ? chance : null;
    }

    /// <summary>The chance, for each cycle, of a peak above this stress share.</summary>
    public double PerCycle(double stressShare)
    {
        var distance = Math.Max(0, stressShare - Centre);
        return Math.Exp(Math.Min(50, (Mode - (distance * distance)) / Scale)) / (RecentLoad.GroupPoints / 2);
    }

    /// <summary>The stress share that one group in this many passes.</summary>
    public double ShareOncePer(double groups) => Centre + Math.Sqrt(Math.Max(0, Mode + (Scale * Math.Log(groups))));
}
