using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>One pass of a repeated load, checked once, with its stages' levels found once.</summary>
internal sealed class Pass
{
    private readonly IReadOnlyList<Load> _loads;
    private readonly Level[][] _levels;

    public Pass(IReadOnlyList<Load> loads, LoadRoad road, CancellationToken cancellation)
    {
        _loads = loads;
        _levels = new Level[loads.Count][];
        for (var i = 0; i < loads.Count; i++)
        {
            var load = loads[i];
            var field = $"loads[{i}].{(load.Stages.IsEmpty ? "samples" : "stages")}";
            _levels[i] = InvalidInputException.Within(field, () => Prepare(load, road.Model, road.State.Samples + Samples, cancellation));
            Samples += load.Samples.Length;
            PeakShare = Math.Max(PeakShare, PeakShareOf(load, _levels[i], road.Model));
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

    public void ApplyTo(LoadRoad road, LoadReport? report, CancellationToken cancellation)
    {
        for (var i = 0; i < _loads.Count; i++)
        {
            var stages = _loads[i].Stages.Span;
            for (var stage = 0; stage < stages.Length; stage++)
            {
                cancellation.ThrowIfCancellationRequested();
                road.Apply(stages[stage], _levels[i][stage], report);
            }

            road.Apply(_loads[i].Samples, cancellation);
        }
    }

    private static double PeakShareOf(Load load, Level[] levels, LifeModel model)
    {
        if (load.Samples.Length == 0)
        {
            return levels.Where((_, i) => load.Stages.Span[i].Cycles > 0).Max(level => (double?)level.StressShare) ?? 0;
        }

        var (highest, lowest) = load.Samples.Bounds(model.Settings.Signal);
        return model.StressShareOf(highest, lowest);
    }

    private static Level[] Prepare(Load load, LifeModel model, long firstSample, CancellationToken cancellation)
    {
        if (load.Samples.Length > 0)
        {
            model.CheckTakesSignals();
            load.Samples.Check(model.Settings.Signal, firstSample);
        }

        var stages = load.Stages.Span;
        model.Check(stages);
        var levels = new Level[stages.Length];
        for (var i = 0; i < levels.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            levels[i] = model.LevelOf(stages[i]);
        }

        return levels;
    }
}
