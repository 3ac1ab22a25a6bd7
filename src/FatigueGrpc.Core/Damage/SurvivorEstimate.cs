using FatigueGrpc.Core.Damage.Estimation;
using FatigueGrpc.Core.Materials;
using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Damage;

/// <summary>
/// What remains for a part that is known to be whole after the load, and so is not one of the weak ones. It is a median, and is
/// often more than twice too long: read it with its lower end, and base no alarm or design check on it.
/// </summary>
public sealed class SurvivorEstimate
{
    // Beyond this many standard deviations the normal tail nears the smallest double, and its asymptote holds to four digits.
    private const double FarTail = 30;

    internal SurvivorEstimate(double minerSum, double scatterLog10, double newPartCycles, double? secondsPerCycle)
    {
        double CyclesOf(double share) =>
            double.IsFinite(newPartCycles) && share * newPartCycles <= Level.UnlimitedCycles
                ? share * newPartCycles
                : double.PositiveInfinity;

        var wider = double.Hypot(scatterLog10, EstimateBasis.RuleErrorLog10);
        RemainingCycles = CyclesOf(RemainingShare(minerSum, scatterLog10, 0.5));

        // Far in the tail a wider scatter leaves a survivor more life, which would lift the lower end up to the median.
        LowerCycles = Math.Min(RemainingCycles / 2, CyclesOf(RemainingShare(minerSum, wider, 0.05)));
        UpperCycles = Math.Max(RemainingCycles, CyclesOf(RemainingShare(minerSum, wider, 0.95)));
        SecondsPerCycle = secondsPerCycle;
    }

    /// <summary>The median of the cycles still to come; +∞ where the continuing load does no damage.</summary>
    public double RemainingCycles { get; }

    /// <summary>The lower end of the 90 % range, and at most half the median.</summary>
    public double LowerCycles { get; }

    /// <summary>The upper end of the 90 % range.</summary>
    public double UpperCycles { get; }

    /// <summary>The seconds that one cycle takes, where that is known.</summary>
    public double? SecondsPerCycle { get; }

    /// <summary>The quantile of the share of a new part's median life that remains, among the parts that outlive a Miner sum.</summary>
    internal static double RemainingShare(double minerSum, double scatterLog10, double quantile)
    {
        if (scatterLog10 == 0)
        {
            return Math.Max(0, 1 - minerSum);
        }

        var reached = Math.Log10(minerSum) / scatterLog10;
        if (reached > FarTail)
        {
            var rarity = -Math.Log(1 - quantile);
            var beyond = (rarity / (reached + (1 / reached))) - (rarity * rarity / (2 * Math.Pow(reached, 3)));
            return minerSum * LogMath.ExpM1(scatterLog10 * beyond * Math.Log(10));
        }

        var deviations = -Normal.InvCDF(0, 1, (1 - quantile) * Normal.CDF(0, 1, -reached));
        return Math.Max(0, Math.Pow(10, scatterLog10 * deviations) - minerSum);
    }
}
