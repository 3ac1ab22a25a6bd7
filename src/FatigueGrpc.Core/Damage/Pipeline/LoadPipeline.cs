using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Damage.Spectra;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>
/// The one path of all load: samples are counted, the cycles' lives are looked up, and the batch goes to each consumer and each rule.
/// Stages skip the counting. A pipeline lives for one call of the tracker, and its input is checked already.
/// </summary>
internal sealed class LoadPipeline(PredictionSetup setup, TrackerState state, Workspace workspace)
{
    public PredictionSetup Setup => setup;

    public TrackerState State => state;

    public Workspace Workspace => workspace;

    public LoadPipeline CopyOfDamage() => new(setup, state.CopyOfDamage(setup), workspace);

    public void Apply(ReadOnlySpan<Stage> stages, double? seconds, LoadReport? report, CancellationToken cancellation)
    {
        var cycles = 0.0;
        foreach (ref readonly var stage in stages)
        {
            LongWork.Check(cancellation);
            Apply(stage, setup.LevelOf(stage), report);
            cycles += stage.Cycles;
        }

        if (cycles > 0)
        {
            state.Totals.AddTime(cycles, seconds / cycles);
        }
    }

    /// <summary>The consumers take each level of the spectrum. Miner's rule, the only one that runs, takes them evenly mixed.</summary>
    public void Apply(SpectrumLevels spectrum, LoadReport? report)
    {
        EndSignalBefore(spectrum.Cycles);
        var (miner, before) = (state.Runs[0], state.Runs[0].State);
        ApplyRules(spectrum.Equivalent, spectrum.Cycles, report);
        if (miner.State.RiseSince(before) is > 0 and var rise)
        {
            miner.State.ExtrapolatedShare = before.ExtrapolatedShare;
            miner.Rule.Attribute(ref miner.State, rise, spectrum.ExtrapolatedShare);
        }

        foreach (var (level, cycles) in spectrum.Levels)
        {
            HandOn(level, cycles);
        }

        state.Totals.AddSpectrum(spectrum);
        state.LastStage = (null, spectrum.Equivalent);
        state.Stages++;
    }

    public void Apply(in Stage stage, in Level level, LoadReport? report)
    {
        EndSignalBefore(stage.Cycles);
        ApplyRules(level, stage.Cycles, report);
        HandOn(level, stage.Cycles);
        state.LastStage = (stage, level);
        state.Stages++;
    }

    public void Apply(Samples samples, CancellationToken cancellation)
    {
        if (samples.Length == 0)
        {
            return;
        }

        var counter = state.Counter ?? state.BeginSignal(setup);
        state.LastStage = null;
        for (var start = 0; start < samples.Length;)
        {
            LongWork.Check(cancellation);
            var length =
                Math.Min(samples.Length - start, Math.Min(CountingScratch.BlockSamples, state.Recent?.SamplesToEpochEnd ?? int.MaxValue));
            ApplyBlock(samples.Stresses(start, length, setup.Signal, workspace.Counting.Stresses), counter);
            start += length;
        }
    }

    /// <summary>The cycles that would be counted if the signal ended now; none without an open signal.</summary>
    public CycleBatch Residue()
    {
        var cycles = state.Counter is { } counter ? counter.OpenCycles(workspace.Counting) : [];
        var levels = state.Counter is null ? LevelBatch.Empty : setup.Lives.Fill(cycles, workspace.OpenLevels);
        return new CycleBatch { Cycles = cycles, Levels = levels, CyclesBefore = state.CountedCycles };
    }

    private void ApplyBlock(ReadOnlySpan<double> stresses, RainflowCounter counter)
    {
        workspace.CounterBeforeBlock.CopyFrom(counter);
        var cycles = counter.Count(stresses, workspace.Counting, out var points);
        state.Samples = counter.SampleCount;

        var (highest, lowest, _) = TurningPoint.Summarize(points, counter.PendingBounds.Highest, counter.PendingBounds.Lowest);
        HandOn(new CycleBatch
        {
            Cycles = cycles,
            Levels = setup.Lives.Fill(cycles, workspace.Levels),
            CyclesBefore = state.CountedCycles,
            Stresses = stresses,
            TurningPoints = points,
            Bounds = (highest, lowest),
        });
    }

    // A stage of zero cycles is a question, which must not end the signal.
    private void EndSignalBefore(double cycles)
    {
        if (state.Counter is not null && cycles > 0)
        {
            HandOn(Residue());
            state.EndSignal();
        }
    }

    private void ApplyRules(in Level level, double cycles, LoadReport? report)
    {
        var reports = report is { IncludesStages: true };

        // A question is answered as if the signal had ended.
        var runs = reports && state.Counter is not null ? DamageAccumulator.WithHalves(state.Runs, Residue().Levels) : state.Runs;
        foreach (var run in runs)
        {
            if (run.Failure is null && reports)
            {
                report!.Add(run.Rule.Kind, run.Report(level, cycles, state.CountedCycles, state.Stages));
            }
            else if (run.Failure is null && cycles > 0)
            {
                run.Apply(level, cycles, state.CountedCycles, state.Stages);
            }
        }
    }

    private void HandOn(in Level level, double cycles)
    {
        if (cycles > 0)
        {
            foreach (var consumer in state.Consumers)
            {
                consumer.Add(level, cycles, state.CountedCycles);
            }

            state.CountedCycles += cycles;
        }
    }

    private void HandOn(in CycleBatch batch)
    {
        foreach (var consumer in state.Consumers)
        {
            consumer.Add(batch);
        }

        foreach (var run in state.Runs)
        {
            if (run.Failure is null)
            {
                ApplyRule(run, batch);
            }
        }

        state.CountedCycles += batch.Levels.TotalCount;
    }

    /// <summary>
    /// A rule takes the whole batch at once. Only if it may have failed within the block does it take it again, by samples.
    /// </summary>
    private void ApplyRule(DamageAccumulator run, in CycleBatch batch)
    {
        var before = run.State;
        run.Rule.Apply(ref run.State, batch.Levels);
        if (!batch.IsResidue && run.IsSpentAt(setup.StressShareOf(batch.Bounds.Highest, batch.Bounds.Lowest)))
        {
            run.State = before;
            FailureSearch.Apply(run, batch.Stresses, this);
        }
    }
}
