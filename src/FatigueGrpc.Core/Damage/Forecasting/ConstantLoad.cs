using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>More cycles at the last stage's level.</summary>
internal sealed class ConstantLoad : ContinuingLoad
{
    private readonly Level _level;

    public ConstantLoad(in Level level, LoadStatistics statistics, double? secondsPerCycle)
    {
        (_level, SecondsPerCycle) = (level, secondsPerCycle);
        ProfilePerCycle = level.Unlimited || level.Overload ? default : statistics.ProfileOf(level);
    }

    public override Continuation Kind => Continuation.LastStage;

    public override bool Overloads => _level.Overload;

    public override double ChangesPerCycle => 0;

    public override double RemainingCycles(DamageAccumulator run) => run.RemainingCycles(_level);

    public override double EquivalentCycles(DamageAccumulator run) => run.NewPartCycles(_level) - run.RemainingCycles(_level);

    public override void Extend(LoadStatistics statistics, double cyclesBefore) =>
        statistics.Add(_level, double.PositiveInfinity, cyclesBefore);
}
