using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Damage.Status;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Repetition;

/// <summary>
/// Runs a load again and again until every rule has failed the part. The first and the last passes go through the pipeline; those between
/// are skipped.
/// </summary>
internal sealed class RepeatToFailure(LoadPipeline pipeline, RepeatedLoad pass, LoadReport? report, CancellationToken cancellation)
{
    // By its third pass a signal has met its own extremes on both sides, and gives the same cycles for ever.
    private const int PassesToSettle = 3;

    private readonly long _samplesBefore = pipeline.State.Samples;
    private readonly long _stagesBefore = pipeline.State.Stages;

    public LifeStatus Run()
    {
        var state = pipeline.State;
        Array.ForEach(state.Runs, run => Trace(run, state.CyclesApplied));
        var recorder = new PassRecorder();
        var passes = pass.Samples > 0 ? PassesToSettle : pipeline.State.Counter is null ? 1 : 2;
        var (samples, stages) = (0L, 0L);
        for (var done = 0; done < passes && !state.AllFailed; done++)
        {
            state.Observer = done == passes - 1 ? recorder : null;
            ApplyPass(pipeline, done, done == 0 ? report : null);
            (samples, stages) = done == 0 ? (state.Samples, state.Stages) : (samples, stages);
        }

        state.Observer = null;
        var steady = recorder.Levels.Seal();
        var runs = Array.ConvertAll(state.Runs, run => run.Failure is null ? RunToFailure(run, steady, passes) : run);
        if (pass.Samples > 0 && LoadStatistics.ProfileOf(steady).Weight is > 0 and var perPass)
        {
            state.Statistics.AddNoise(steady, (1 - state.Statistics.Profile.Weight) / perPass);
        }

        state.Statistics.AddRepeated(steady, steady.TotalCount, state.CountedCycles);
        state.Runs = runs;
        return StatusBuilder.BuildRepeated(pipeline) with
        {
            SamplesApplied = Math.Max(samples, _samplesBefore),
            StagesApplied = Math.Max(stages, _stagesBefore),
        };
    }

    /// <summary>The run at its failure, or as it is where the load never fails it.</summary>
    private DamageAccumulator RunToFailure(DamageAccumulator start, LevelBatch steady, double passes)
    {
        var alone = pipeline.CopyOfDamage();
        var run = start.Copy();
        alone.State.Runs = [run];
        var cyclesBefore = alone.State.CyclesApplied;
        var skip = new CycleJump(
            run, steady, pass.PeakShare, (skipped, at) => Trace(at, cyclesBefore + (skipped * steady.TotalCount)), cancellation);
        var skipped = skip.ToShortOfFailure();
        if (!(skipped * steady.TotalCount <= Level.UnlimitedCycles))
        {
            return start;
        }

        alone.State.CountedCycles += skipped * steady.TotalCount;
        alone.State.CyclesBeforeSignal += skipped * steady.TotalCount;
        for (var done = 0; run.Failure is null; done++)
        {
            skip.MakeUpForRounding(done);
            ApplyPass(alone, passes + skipped + done, null);
        }

        return run;
    }

    /// <summary>Applies one pass, and places any failure in it by its stage or sample within the pass.</summary>
    private void ApplyPass(LoadPipeline target, double completedPasses, LoadReport? stageReport)
    {
        var state = target.State;
        var (samples, stages) = (state.Samples, state.Stages);
        var live = Array.FindAll(state.Runs, run => run.Failure is null);
        pass.ApplyTo(target, stageReport, cancellation);
        foreach (var run in live)
        {
            if (run.Failure is { } failure)
            {
                run.Failure = failure with
                {
                    CompletedPasses = completedPasses,
                    Stage = failure.Stage - stages,
                    Sample = failure.Sample - samples,
                };
            }

            Trace(run, run.Failure?.Cycle ?? state.CyclesApplied);
        }
    }

    private void Trace(DamageAccumulator run, double cycles)
    {
        var strengths = pipeline.Setup.Material.Strengths;
        report?.Add(
            run.Rule.Kind,
            new TracePoint(cycles, run.Rule.Damage(run.State), run.ResidualOf(strengths?.Tensile), run.ResidualOf(strengths?.Compressive)));
    }
}
