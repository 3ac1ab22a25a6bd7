using FatigueGrpc.Core.Damage.Estimation;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Accuracy;

/// <summary>
/// One estimate of total life. After few changes of level it lies halfway between the iso-damage rule and Miner's. After many, it is
/// the iso-damage life, held between a third of Miner's life and all of it: that rule captures load-sequence effects, but
/// overestimates them. For a metal it is Miner's life.
/// </summary>
public sealed class BestEstimate
{
    // After few changes of level, the iso-damage life counts within this factor of Miner's.
    private const double WidestDisagreement = 9;

    internal BestEstimate(EstimateBasis basis, Calibration? calibration)
    {
        Basis = basis;
        var correction = calibration?.At(RatioAxis.PositionOf(basis.Profile)) ?? Correction.None;
        var ceiling = basis.EndsInOverload ? basis.MinerLife : double.PositiveInfinity;
        var calibrated = Blend(basis, correction.IsoDamageWeight) * Math.Exp(basis.Mixing * correction.LogFactor);
        var life = Between(General(basis), calibrated, correction.Authority);
        Cycles = life > Level.UnlimitedCycles ? double.PositiveInfinity : Math.Min(life, ceiling);
        if (basis.HasRange && double.IsFinite(Cycles))
        {
            var spread = basis.Spread(correction.RuleErrorLog10);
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

    /// <summary>The life that a calibration corrects. A weight below 1 moves it towards Miner's.</summary>
    internal static double Blend(EstimateBasis basis, double isoDamageWeight)
    {
        var held = Math.Min(basis.MinerLife, Math.Max(basis.IsoDamageLife, basis.LeastSumLife));

        // Rates are blended rather than logarithms, so that an unlimited Miner life does not swallow a finite one.
        return isoDamageWeight == 1 || held == basis.MinerLife ? held
            : isoDamageWeight == 0 ? basis.MinerLife
            : 1 / ((isoDamageWeight / held) + ((1 - isoDamageWeight) / basis.MinerLife));
    }

    /// <summary>The life of a material without a calibration.</summary>
    private static double General(EstimateBasis basis)
    {
        var (miner, iso) = (basis.MinerLife, basis.IsoDamageLife);
        if (basis.Class == MaterialClass.Metal || miner is 0 or double.PositiveInfinity)
        {
            return Blend(basis, basis.Class == MaterialClass.Metal ? 0 : 1);
        }

        var fewChanges = Between(miner, Math.Clamp(iso, miner / WidestDisagreement, miner * WidestDisagreement), 0.5);
        var held = basis.IsPlanned ? Math.Clamp(iso, EstimateBasis.LeastMinerSum * miner, miner) : Blend(basis, 1);
        var manyChanges = Between(held, miner, basis.Profile.CompressiveShare);
        return Between(fewChanges, manyChanges, 1 - (2 / (Math.Max(0, basis.LevelChanges - 1) + 2)));
    }

    /// <summary>The weighted geometric mean, which is exact at its ends.</summary>
    private static double Between(double from, double to, double weight) =>
        weight == 0 || from == to ? from : weight == 1 ? to : Math.Pow(from, 1 - weight) * Math.Pow(to, weight);
}
