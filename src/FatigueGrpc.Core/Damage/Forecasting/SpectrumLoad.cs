using FatigueGrpc.Core.Damage.Estimation;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>A continuing load of many levels, which acts on each rule as a steady rate.</summary>
internal abstract class SpectrumLoad : ContinuingLoad
{
    /// <summary>The spectrum is scaled to a pass this small, so that the order of its bins is of no account.</summary>
    protected const double CyclesPerStep = 1e-6;

    protected const double Tolerance = 1e-3;

    /// <summary>Its levels, with the counts of one step. It stays empty where only Miner's rule needs it.</summary>
    protected LevelBatch Spectrum { get; } = new(0);

    public override double EquivalentCycles(DamageAccumulator run) => run.Rule.Kind == Rule.Miner
        ? CyclesForSum(run.State.Progress)
        : CyclesPerStep * IntegralOf(run).PassesSinceNew();

    /// <summary>The profile of one cycle with this Miner sum. Without a spectrum, it has the shape of the load so far.</summary>
    protected LoadProfile ProfileWith(double minerSumPerCycle, LoadStatistics statistics)
    {
        var shape = statistics.ProfileOf(Spectrum.Seal()) is { Weight: > 0 } own ? own : statistics.Profile;
        return (shape.Weight > 0 ? minerSumPerCycle / shape.Weight * shape : default) with { Weight = minerSumPerCycle };
    }

    protected PassIntegral IntegralOf(DamageAccumulator run) => new(run.Rule, run.State, Spectrum, default);

    protected double CyclesTo(double progress, DamageAccumulator run) => run.Rule.Kind == Rule.Miner
        ? CyclesForSum(progress - run.State.Progress)
        : CyclesPerStep * IntegralOf(run).Integrate(progress, Tolerance);
}
