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
}
