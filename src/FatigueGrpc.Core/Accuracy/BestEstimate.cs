using FatigueGrpc.Core.Damage.Estimation;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Accuracy;

/// <summary>
/// One estimate of total life: the part fails when the iso-damage rule says so, but not before Miner's sum reaches a third,
/// nor after it reaches 1. The iso-damage rule senses which sequences harm, and overrates by how much.
/// </summary>
public sealed class BestEstimate
{
    /// <summary>The recipe's own error under a mixed load, as a standard deviation of log10 life.</summary>
    internal const double RuleErrorLog10 = 0.25;

    // A load counts as half mixed where the lives of its cycles spread by a tenth of a decade. This is that variance in ln Nf.
    private static readonly double HalfMixedVariance = Math.Pow(0.1 * Math.Log(10), 2);

    private const double NormalQuantile95 = 1.6448536269514722;

    internal BestEstimate(EstimateBasis basis, Calibration? calibration)
    {
        Basis = basis;
        var correction = calibration?.At(RatioAxis.PositionOf(basis.Profile)) ?? Correction.None;
        var mixing = MixingOf(basis.Profile);
        var ceiling = basis.EndsInOverload ? basis.MinerLife : double.PositiveInfinity;
        var life = Blend(basis, correction.IsoDamageWeight) * Math.Exp(mixing * correction.LogFactor);
        Cycles = life > Level.UnlimitedCycles ? double.PositiveInfinity : Math.Min(life, ceiling);
        if (basis.HasRange && double.IsFinite(Cycles))
        {
            var spread = Math.Pow(10, NormalQuantile95 * double.Hypot(basis.Profile.MeanScatter, mixing * correction.RuleErrorLog10));
            LowerCycles = Cycles / spread;
            UpperCycles = Math.Min(Cycles * spread, ceiling);
        }
    }

    /// <summary>The total life from the first cycle of the load; +∞ where it is unlimited.</summary>
    public double Cycles { get; }

    /// <summary>The lower end of the 90 % range, where the material has scatter and the life is limited.</summary>
    public double? LowerCycles { get; }

    /// <summary>The upper end of the 90 % range.</summary>
    public double? UpperCycles { get; }

    internal EstimateBasis Basis { get; }

    /// <summary>From 0 at constant amplitude, where every rule is exact, to 1 where the load's levels lie far apart.</summary>
    internal static double MixingOf(LoadProfile profile) => profile.LogLifeVariance / (profile.LogLifeVariance + HalfMixedVariance);

    /// <summary>The life before any factor. A weight below 1 moves it towards Miner's.</summary>
    internal static double Blend(EstimateBasis basis, double isoDamageWeight)
    {
        var held = Math.Min(basis.MinerLife, Math.Max(basis.IsoDamageLife, basis.LeastSumLife));

        // Rates are blended rather than logarithms, so that an unlimited Miner life does not swallow a finite one.
        return isoDamageWeight == 1 || held == basis.MinerLife ? held
            : isoDamageWeight == 0 ? basis.MinerLife
            : 1 / ((isoDamageWeight / held) + ((1 - isoDamageWeight) / basis.MinerLife));
    }
}
