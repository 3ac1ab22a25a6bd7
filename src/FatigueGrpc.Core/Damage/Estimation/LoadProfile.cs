using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Estimation;

/// <summary>
/// Sums over a load's cycles, each weighted by its share of Miner's damage, count/Nf. So weighted, they do not change when
/// a stage is split or harmless cycles are added.
/// </summary>
/// <param name="Weight">The sum of the weights.</param>
/// <param name="Scatter">The weighted sum of the scatter in log10 life.</param>
/// <param name="LogLife">The weighted sum of ln Nf.</param>
/// <param name="LogLifeSquared">The weighted sum of (ln Nf)².</param>
/// <param name="Max">The weighted sum of the maximum stress.</param>
/// <param name="Min">The weighted sum of the minimum stress.</param>
internal readonly record struct LoadProfile(double Weight, double Scatter, double LogLife, double LogLifeSquared, double Max, double Min)
{
    /// <summary>The weight of the cycles that have no tension.</summary>
    public double Compressive { get; init; }

    /// <summary>
    /// The weighted sum of the distance from the nearest tested stress ratio, as <see cref="StressRatios.MeanShare(Cycle)"/>.
    /// </summary>
    public double RatioDistance { get; init; }

    public double CompressiveShare => Weight > 0 ? Math.Clamp(Compressive / Weight, 0, 1) : 0;

    public double MeanRatioDistance => Weight > 0 ? RatioDistance / Weight : 0;

    /// <summary>The mean scatter in log10 life.</summary>
    public double MeanScatter => Weight > 0 ? Scatter / Weight : 0;

    /// <summary>The variance of ln Nf: 0 at constant amplitude.</summary>
    public double LogLifeVariance => Weight > 0 ? Math.Max(0, (LogLifeSquared / Weight) - Math.Pow(LogLife / Weight, 2)) : 0;

    public static LoadProfile Of(Cycle cycle, double logLife, double scatter) =>
        new(1, scatter, logLife, logLife * logLife, cycle.Max, cycle.Min) { Compressive = cycle.Max <= 0 ? 1 : 0 };

    public static LoadProfile operator +(LoadProfile a, LoadProfile b) =>
        new(
            a.Weight + b.Weight,
            a.Scatter + b.Scatter,
            a.LogLife + b.LogLife,
            a.LogLifeSquared + b.LogLifeSquared,
            a.Max + b.Max,
            a.Min + b.Min)
        { Compressive = a.Compressive + b.Compressive, RatioDistance = a.RatioDistance + b.RatioDistance };

    public static LoadProfile operator *(double times, LoadProfile a) =>
        new(times * a.Weight, times * a.Scatter, times * a.LogLife, times * a.LogLifeSquared, times * a.Max, times * a.Min)
        { Compressive = times * a.Compressive, RatioDistance = times * a.RatioDistance };
}
