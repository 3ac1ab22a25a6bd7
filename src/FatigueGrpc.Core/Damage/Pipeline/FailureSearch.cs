using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>Takes one rule through a block sample by sample, to find the very sample at which it fails the part, if any.</summary>
internal static class FailureSearch
{
    // A failure is fatigue if the strength came down to meet peaks that the part was bearing already.
    private const double AccustomedShare = 0.98;

    public static void Apply(DamageAccumulator run, ReadOnlySpan<double> stresses, LoadPipeline pipeline)
    {
        var (setup, workspace, cyclesBefore) = (pipeline.Setup, pipeline.Workspace, pipeline.State.CyclesBeforeSignal);
        var counter = new RainflowCounter(setup.Signal);
        counter.CopyFrom(workspace.CounterBeforeBlock);
        var levels = new LevelBatch(1);
        for (var i = 0; i < stresses.Length; i++)
        {
            var cycles = counter.Count(stresses.Slice(i, 1), workspace.Recounting, out _);
            run.Rule.ApplyOneByOne(ref run.State, setup.Lives.Fill(cycles, levels), 0, cycles.Length);
            var stress = stresses[i];
            if (run.IsSpentAt(setup.StressShareOf(stress, stress)))
            {
                var cause = CauseOf(run, stress, counter, setup);
                run.Failure = new Failure(cause, cyclesBefore + counter.TotalCycles, Cycle.Unchecked(stress, stress))
                {
                    Sample = counter.SampleCount - 1,
                };
                return;
            }
        }
    }

    private static FailureCause CauseOf(DamageAccumulator run, double stress, RainflowCounter counter, PredictionSetup setup)
    {
        if (setup.StressShareOf(stress, stress) >= 1)
        {
            return FailureCause.Overload;
        }

        var (last, beforeLast) = counter.LatestTurns;
        var accustomed = setup.StressShareOf(Math.Max(last, beforeLast), Math.Min(last, beforeLast));
        return run.IsSpentAt(accustomed / AccustomedShare) ? FailureCause.Fatigue : FailureCause.Overload;
    }
}
