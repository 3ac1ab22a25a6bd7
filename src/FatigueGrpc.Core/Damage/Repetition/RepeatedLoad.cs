using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Repetition;

/// <summary>One pass of a repeated load, checked once, with its stages' levels found once.</summary>
internal sealed class RepeatedLoad
{
    private readonly IReadOnlyList<Load> _loads;
    private readonly Level[][] _levels;

    public RepeatedLoad(IReadOnlyList<Load> loads, LoadPipeline pipeline, CancellationToken cancellation)
    {
        _loads = loads;
        _levels = new Level[loads.Count][];
        for (var i = 0; i < loads.Count; i++)
        {
            var load = loads[i];
            var field = $"loads[{i}].{(load.Stages.IsEmpty ? "samples" : "stages")}";
            _levels[i] = InvalidInputException.Within(field, () => Prepare(load, pipeline.Setup, pipeline.State.Samples + Samples, cancellation));
            Samples += load.Samples.Length;
            PeakShare = Math.Max(PeakShare, PeakShareOf(load, _levels[i], pipeline.Setup));
        }

        if (Samples == 0 && loads.Sum(load => load.Stages.ToArray().Sum(stage => stage.Cycles)) == 0)
        {
            throw new InvalidInputException(
                "loads", $"The load has no cycles, so repeating it would never end. Give stages with cycles, or samples.");
        }
    }

    public long Samples { get; }

    /// <summary>The highest stress share of any stage or sample, which need not belong to a cycle: a load may just be held.</summary>
    public double PeakShare { get; }

    public void ApplyTo(LoadPipeline pipeline, LoadReport? report, CancellationToken cancellation)
    {
        for (var i = 0; i < _loads.Count; i++)
        {
            var stages = _loads[i].Stages.Span;
            for (var stage = 0; stage < stages.Length; stage++)
            {
                LongWork.Check(cancellation);
                pipeline.Apply(stages[stage], _levels[i][stage], report);
            }

            pipeline.Apply(_loads[i].Samples, cancellation);
        }
    }

    private static double PeakShareOf(Load load, Level[] levels, PredictionSetup setup)
    {
        if (load.Samples.Length == 0)
        {
            return levels.Where((_, i) => load.Stages.Span[i].Cycles > 0).Max(level => (double?)level.StressShare) ?? 0;
        }

        var (highest, lowest) = load.Samples.Bounds(setup.Settings.Signal);
        return setup.StressShareOf(highest, lowest);
    }

    private static Level[] Prepare(Load load, PredictionSetup setup, long firstSample, CancellationToken cancellation)
    {
        if (load.Samples.Length > 0)
        {
            setup.CheckTakesSignals();
            load.Samples.Check(setup.Settings.Signal, firstSample);
        }

        var stages = load.Stages.Span;
        setup.Check(stages);
        var levels = new Level[stages.Length];
        for (var i = 0; i < levels.Length; i++)
        {
            LongWork.Check(cancellation);
            levels[i] = setup.LevelOf(stages[i]);
        }

        return levels;
    }
}
