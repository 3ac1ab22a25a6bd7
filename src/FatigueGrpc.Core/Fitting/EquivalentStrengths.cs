using FatigueGrpc.Core.Curves.Models;

namespace FatigueGrpc.Core.Fitting;

/// <summary>Sendeckyj's own estimates, under which σ·(1 − α + α·N)^β has a Weibull distribution.</summary>
/// <param name="Alpha">α.</param>
/// <param name="Beta">β.</param>
/// <param name="WeibullShape">The shape of that distribution.</param>
/// <param name="WeibullScale">Its scale, in MPa.</param>
public sealed record EquivalentStrengths(double Alpha, double Beta, double WeibullShape, double WeibullScale)
{
    /// <summary>Kensche's curve: the peak stress in MPa at which this share of specimens outlives these cycles.</summary>
    public double PeakStress(double survivalProbability, double cycles)
    {
        var strength = WeibullScale * Math.Pow(
            -Math.Log(Guard.Probability(survivalProbability, "survival_probabilities")), 1 / WeibullShape);
        return strength * Math.Exp(-Beta * SendeckyjCurve.LogWear(Math.Log(Alpha), Math.Log(Guard.Positive(cycles, "cycles"))));
    }
}
