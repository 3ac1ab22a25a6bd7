using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Forecasting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>
/// The one road that load travels: samples → counter → cycles → levels → each rule. Stages join at the levels. Input is checked already.
/// </summary>
internal sealed class LoadRoad(LifeModel model, LifeState state)
{
    [ThreadStatic]
    private static LevelBatch? _levelsOfThread;

    [ThreadStatic]
    private static RainflowCounter? _counterBeforeBlock;

    public LifeModel Model => model;

    public LifeState State => state;

    /// <summary>While set, every level that goes to the rules is added to it.</summary>
    public LevelBatch? Recording { get; set; }

    private static LevelBatch Levels => _levelsOfThread ??= new LevelBatch(CountingScratch.BlockSamples);

    public LoadRoad CopyOfDamage() => new(model, state.CopyOfDamage(model));

    public void Apply(ReadOnlySpan<Stage> stages, LoadReport? report, CancellationToken cancellation)
    {
        foreach (ref readonly var stage in stages)
        {
            cancellation.ThrowIfCancellationRequested();
            Apply(stage, model.LevelOf(stage), report);
        }
    }

    public void Apply(in Stage stage, in Level level, LoadReport? report)
    {
        // A question is answered as if the signal had ended, but must not end it.
        var road = stage.Cycles == 0 && state.Counter is not null ? CopyOfDamage() : this;
        road.EndSignal();
        foreach (var run in road.State.Runs)
        {
            if (run.Failure is null && report is { IncludesStages: true })
            {
                report.Add(run.Rule.Kind, run.Report(level, stage.Cycles, state.CountedCycles, state.Stages));
            }
            else if (run.Failure is null && stage.Cycles > 0)
            {
                run.Apply(level, stage.Cycles, state.CountedCycles, state.Stages);
            }
        }

        if (stage.Cycles > 0)
        {
            state.Ledger.Add(level, stage.Cycles, state.CountedCycles);
            state.Matrix?.Add(level.Cycle.Range, level.Cycle.Mean, stage.Cycles);
            state.CountedCycles += stage.Cycles;
            Recording?.Add(level, stage.Cycles);
        }

        state.LastStage = (stage, level);
        state.Stages++;
    }

    public void Apply(Samples samples, CancellationToken cancellation)
    {
        if (samples.Length == 0)
        {
            return;
        }

        if (state.Counter is null)
        {
            (state.Counter, state.Recent) = (new RainflowCounter(model.Settings.Signal, state.Samples), new RecentLoad(model));
            state.CyclesBeforeSignal = state.CountedCycles;
        }

        state.LastStage = null;
        var scratch = CountingScratch.OfThread;
        for (var start = 0; start < samples.Length;)
        {
            cancellation.ThrowIfCancellationRequested();
            var length =
                Math.Min(samples.Length - start, Math.Min(CountingScratch.BlockSamples, state.Recent?.SamplesToEpochEnd ?? int.MaxValue));
            ApplyBlock(samples.Stresses(start, length, model.Settings.Signal, scratch.Stresses), state.Counter, scratch);
            start += length;
        }
    }

    /// <summary>The levels of the open signal's halves. They are valid until this thread applies a load.</summary>
    public LevelBatch OpenLevels() => model.Material.Table.Fill(state.Counter!.OpenCycles(CountingScratch.OfThread), Levels);

    private void EndSignal()
    {
        if (state.Counter is not { } counter)
        {
            return;
        }

        var levels = OpenLevels();
        state.Matrix?.Add(counter.OpenCycles(CountingScratch.OfThread));
        foreach (var run in state.Runs.Where(run => run.Failure is null))
        {
            run.Rule.Apply(ref run.State, levels);
        }

        Book(levels);
        state.CountedCycles = state.CyclesApplied;
        state.EndedSignalOverflowed |= counter.HasOverflowed;
        (state.Counter, state.Recent) = (null, null);
    }

    /// <summary>
    /// A whole block goes to each rule at once. Only a rule that may have failed within it takes it again, sample by sample.
    /// </summary>
    private void ApplyBlock(ReadOnlySpan<double> stresses, RainflowCounter counter, CountingScratch scratch)
    {
        var before = _counterBeforeBlock ??= new RainflowCounter();
        before.CopyFrom(counter);
        var cycles = counter.Count(stresses, scratch, out var points);
        state.Samples = counter.SampleCount;
        state.Matrix?.Add(cycles);
        if (state.AllFailed)
        {
            return;
        }

        var levels = model.Material.Table.Fill(cycles, Levels);
        var (highest, lowest, _) = TurningPoint.Summarize(points, counter.PendingBounds.Highest, counter.PendingBounds.Lowest);
        state.Recent?.Add(stresses.Length, points, levels);
        Book(levels);
        if (highest + lowest <= 0 && model.Material.Strengths!.Value.CompressiveIsAssumed && model.StressShareOf(0, lowest) >= 1)
        {
            state.Ledger.Doubts |= LevelDoubts.AssumedCompressiveStrength;
        }

        foreach (var run in state.Runs)
        {
            if (run.Failure is not null)
            {
                continue;
            }

            var stateBefore = run.State;
            run.Rule.Apply(ref run.State, levels);
            if (run.IsSpentAt(model.StressShareOf(highest, lowest)))
            {
                run.State = stateBefore;
                SampleWalk.Apply(run, stresses, before, model, state.CyclesBeforeSignal);
            }
        }
    }

    private void Book(LevelBatch levels)
    {
        state.Ledger.AddNoise(levels, model.Material.Strengths!.Value.Tensile);
        state.Ledger.Add(levels, state.CountedCycles);
        state.CountedCycles += levels.TotalCount;
        for (var i = 0; Recording is not null && i < levels.Length; i++)
        {
            Recording.Add(levels[i], levels.Count[i]);
        }
    }
}
