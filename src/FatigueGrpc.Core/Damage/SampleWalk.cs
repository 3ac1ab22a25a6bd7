using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>Takes one rule through a block sample by sample, to find the very sample at which it fails the part, if any.</summary>
internal static class SampleWalk
{
    // A failure is fatigue if the strength came down to meet peaks that the part was bearing already.
    private const double AccustomedShare = 0.98;

    // The road's own scratch still holds the block, which other rules have yet to take.
    [ThreadStatic]
    private static CountingScratch? _scratch;

    public static void Apply(RuleRun run, ReadOnlySpan<double> stresses, RainflowCounter before, LifeModel model, double cyclesBefore)
    {
        var counter = new RainflowCounter(model.Settings.Signal);
        counter.CopyFrom(before);
        var levels = new LevelBatch(1);
        for (var i = 0; i < stresses.Length; i++)
        {
            var cycles = counter.Count(stresses.Slice(i, 1), _scratch ??= new CountingScratch(), out _);
            run.Rule.ApplyOneByOne(ref run.State, model.Material.Table.Fill(cycles, levels), 0, cycles.Length);
            var stress = stresses[i];
            if (run.IsSpentAt(model.StressShareOf(stress, stress)))
            {
                var cause = CauseOf(run, stress, counter, model);
                run.Failure = new Failure(cause, cyclesBefore + counter.TotalCycles, Cycle.Unchecked(stress, stress))
                {
                    Sample = counter.SampleCount - 1,
                };
                return;
            }
        }
    }

    private static FailureCause CauseOf(RuleRun run, double stress, RainflowCounter counter, LifeModel model)
    {
        if (model.StressShareOf(stress, stress) >= 1)
        {
            return FailureCause.Overload;
        }

        var (last, beforeLast) = counter.LatestTurns;
        var accustomed = model.StressShareOf(Math.Max(last, beforeLast), Math.Min(last, beforeLast));
        return run.IsSpentAt(accustomed / AccustomedShare) ? FailureCause.Fatigue : FailureCause.Overload;
    }
}
