using FatigueGrpc.Core.Damage.Estimation;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>How the cycles of a continuing load convert to time and to passes.</summary>
internal readonly record struct LoadPace(Continuation Kind, double? SecondsPerCycle, double? CyclesPerPass)
{
    public static LoadPace OfPass(double cycles, double? seconds) =>
        cycles > 0 ? new(Continuation.Repeat, seconds / cycles, cycles) : new(Continuation.Repeat, null, null);

    public LifeSpan SpanOf(double cycles) => new(cycles, cycles * SecondsPerCycle, cycles / CyclesPerPass);
}

/// <summary>The load that is assumed to follow the load so far.</summary>
internal abstract class ContinuingLoad
{
    public abstract Continuation Kind { get; }

    /// <summary>What each cycle adds to the load statistics. Its weight is Miner's sum for one cycle.</summary>
    public LoadProfile ProfilePerCycle { get; protected init; }

    public double? SecondsPerCycle { get; protected init; }

    public double? CyclesPerPass { get; protected init; }

    public LoadPace Pace => new(Kind, SecondsPerCycle, CyclesPerPass);

    /// <summary>Whether its next cycle would break even a new part.</summary>
    public virtual bool Overloads => false;

    /// <summary>The share of its cycles that change the level.</summary>
    public virtual double ChangesPerCycle => 1;

    /// <summary>Cycles until the rule fails the part; +∞ above 1e30.</summary>
    public abstract double RemainingCycles(DamageAccumulator run);

    /// <summary>The cycles of this load that would bring a new part to the rule's present damage.</summary>
    public abstract double EquivalentCycles(DamageAccumulator run);

    /// <summary>Continues the statistics with this load, until Miner's sum reaches 1.</summary>
    public virtual void Extend(LoadStatistics statistics, double cyclesBefore) =>
        statistics.AddSteady(ProfilePerCycle, double.PositiveInfinity, cyclesBefore, ChangesPerCycle);

    /// <summary>The cycles in which Miner's sum rises by this much.</summary>
    public double CyclesForSum(double sum) => sum <= 0 ? 0 : Limited(sum / ProfilePerCycle.Weight);

    protected static double Limited(double cycles) => cycles > Level.UnlimitedCycles ? double.PositiveInfinity : cycles;
}
