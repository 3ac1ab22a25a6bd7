using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Estimation;

/// <summary>What a best estimate is made from. Lives are totals from the first cycle, and +∞ where unlimited.</summary>
/// <param name="IsoDamageLife">The life by the iso-damage rule.</param>
/// <param name="MinerLife">The life by Miner's rule.</param>
/// <param name="LeastSumLife">The cycle at which Miner's sum reaches <see cref="EstimateBasis.LeastMinerSum"/>.</param>
/// <param name="EndsInOverload">Miner's life ends at a peak that would break a new part.</param>
/// <param name="Profile">The load up to the end of Miner's life.</param>
/// <param name="HasRange">The curves are medians with a known scatter.</param>
internal readonly record struct EstimateBasis(
    double IsoDamageLife, double MinerLife, double LeastSumLife, bool EndsInOverload, LoadProfile Profile, bool HasRange)
{
    /// <summary>The Miner sum below which the estimate does not follow the iso-damage rule.</summary>
    public const double LeastMinerSum = 1.0 / 3;

    /// <summary>The estimate's own error under a mixed load, as a standard deviation of log10 life.</summary>
    public const double RuleErrorLog10 = 0.25;

    private const double NormalQuantile95 = 1.6448536269514722;

    // The standard deviation of log10 life for each unit of distance from a tested stress ratio.
    private const double RatioError = 1.8;
    private const double LaminateRatioError = 1.2;

    // A load counts as half mixed where the lives of its cycles spread by a tenth of a decade. This is that variance in ln Nf.
    private static readonly double HalfMixedVariance = Math.Pow(0.1 * Math.Log(10), 2);

    /// <summary>How often the level changes before Miner's failure.</summary>
    public double LevelChanges { get; init; } = double.PositiveInfinity;

    public MaterialClass Class { get; init; }

    /// <summary>
    /// Whether the whole load is known beforehand. Then the iso-damage life is held above a third of Miner's life. For a live signal,
    /// it is held above the cycle at which Miner's sum reached a third, so that a failure does not vanish when the load eases.
    /// </summary>
    public bool IsPlanned { get; init; }

    /// <summary>From 0 at constant amplitude, where every rule is exact, to 1 where the load's levels lie far apart.</summary>
    public double Mixing => Profile.LogLifeVariance / (Profile.LogLifeVariance + HalfMixedVariance);

    /// <summary>The upper end of the 90 % range over the median.</summary>
    public double Spread(double ruleErrorLog10)
    {
        var ratioError = (Class == MaterialClass.Laminate ? LaminateRatioError : RatioError) * Profile.MeanRatioDistance;
        return Math.Pow(10, NormalQuantile95 * double.Hypot(double.Hypot(Profile.MeanScatter, Mixing * ruleErrorLog10), ratioError));
    }
}
