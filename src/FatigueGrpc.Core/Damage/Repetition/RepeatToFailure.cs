using FatigueGrpc.Core.Damage.Forecasting;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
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

    /// <param name="newPart">The status of a new part under the same load; null if this part is new.</param>
    public LifeStatus Run(LifeStatus? newPart)
    {
        var state = pipeline.State;
        Array.ForEach(state.Runs, run => Trace(run, state.CyclesApplied));
        var (recorder, cyclesBefore) = (new PassRecorder(), state.CyclesApplied);
        var samples = (state.Samples, pass.Samples);
        var passes = pass.Samples > 0 ? PassesToSettle : state.Counter is null ? 1 : 2;
        var (status, cyclesPerPass) = (default(RepeatedStatus), 0.0);
        for (var done = 0; done < passes && !state.AllFailed; done++)
        {
            state.Observer = done == passes - 1 ? recorder : null;
            ApplyPass(pipeline, done, done == 0 ? report : null);
            status ??= new RepeatedStatus(pipeline, samples);
            (cyclesPerPass, cyclesBefore) = (state.CyclesApplied - cyclesBefore, state.CyclesApplied);
        }

        status ??= new RepeatedStatus(pipeline, samples);
        state.Observer = null;
        var steady = recorder.Levels.Seal();
        var runs = Array.ConvertAll(state.Runs, run => run.Failure is null ? RunToFailure(run, steady, passes) : run);
        var perPass = state.Statistics.ProfileOf(steady);
        if (pass.Samples > 0 && perPass.Weight > 0)
        {
            state.Statistics.AddNoise(steady, (1 - state.Statistics.Profile.Weight) / perPass.Weight);
        }

        state.Statistics.AddRepeated(steady, pass.Samples > 0, state.CountedCycles);
        state.Runs = runs;
        var end = status.AtEnd(pipeline, LoadPace.OfPass(cyclesPerPass, pass.Seconds), perPass.Weight / cyclesPerPass, newPart);
        foreach (var (i, outcome) in end.Outcomes.Index())
        {
            report?.CompleteTrace(outcome.Rule, RepeatedStatus.LifeOf(outcome), RepeatedStatus.LifeOf(newPart?.Outcomes[i] ?? outcome));
        }

        return end;
    }

    /// <summary>The run at its failure, or as it is where the load never fails it.</summary>
    private DamageAccumulator RunToFailure(DamageAccumulator start, LevelBatch steady, double passes)
    {
        var alone = pipeline.CopyOfDamage();
        var run = start.Copy();
        alone.State.Runs = [run];
        var cyclesBefore = alone.State.CyclesApplied;
        void TraceSkipped(double skipped, DamageAccumulator at) => Trace(at, cyclesBefore + (skipped * steady.TotalCount));

        var skip = new CycleJump(run, steady, pass.PeakShare, report is { IncludesTrace: true } ? TraceSkipped : null, cancellation);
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
