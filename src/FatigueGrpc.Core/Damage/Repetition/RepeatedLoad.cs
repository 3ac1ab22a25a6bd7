using System.Runtime.InteropServices;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Spectra;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Repetition;

/// <summary>One pass of a repeated load, checked once, with its stages' levels found once.</summary>
internal sealed class RepeatedLoad
{
    private readonly IReadOnlyList<Load> _loads;
    private readonly Level[][] _levels;
    private readonly SpectrumLevels?[] _spectra;

    public RepeatedLoad(IReadOnlyList<Load> loads, LoadPipeline pipeline, CancellationToken cancellation)
    {
        _loads = loads;
        _levels = new Level[loads.Count][];
        _spectra = new SpectrumLevels?[loads.Count];
        var (setup, cycles) = (pipeline.Setup, 0.0);
        foreach (var (i, load) in loads.Index())
        {
            (_levels[i], _spectra[i]) = InvalidInputException.Within($"loads[{i}].{load.Field}", () => (
                Prepare(load, setup, pipeline.State.Samples + Samples, cancellation),
                load.Spectrum is { } spectrum ? new SpectrumLevels(spectrum, load.DurationSeconds, setup, cancellation) : null));
            var added = _spectra[i]?.Cycles ?? CyclesOf(load);
            (Samples, cycles) = (Samples + load.Samples.Length, cycles + added);
            Seconds += load.Samples.Length > 0 ? load.Samples.Length / setup.Signal.SampleRate : added > 0 ? load.DurationSeconds : 0;
            PeakShare = Math.Max(PeakShare, PeakShareOf(load, _levels[i], setup));
        }

        if (Samples == 0 && cycles == 0)
        {
            throw new InvalidInputException(
                "loads", $"The load has no cycles, so repeating it would never end. Give stages with cycles, samples, or a PSD with a duration.");
        }
    }

    /// <summary>How long one pass lasts, if every piece says so.</summary>
    public double? Seconds { get; } = 0;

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

            if (CyclesOf(_loads[i]) is > 0 and var cycles)
            {
                pipeline.State.Totals.AddTime(cycles, _loads[i].DurationSeconds / cycles);
            }

            if (_spectra[i] is { } spectrum)
            {
                pipeline.Apply(spectrum, report);
            }

            pipeline.Apply(_loads[i].Samples, cancellation);
        }
    }

    private static double CyclesOf(Load load) => MemoryMarshal.ToEnumerable(load.Stages).Sum(stage => stage.Cycles);

    private static double PeakShareOf(Load load, Level[] levels, PredictionSetup setup)
    {
        if (load.Samples.Length == 0)
        {
            return levels.Where((_, i) => load.Stages.Span[i].Cycles > 0).Max(level => (double?)level.StressShare) ?? 0;
        }

        var (highest, lowest) = load.Samples.Bounds(setup.Signal);
        return setup.StressShareOf(highest, lowest);
    }

    private static Level[] Prepare(Load load, PredictionSetup setup, long firstSample, CancellationToken cancellation)
    {
        if (load.Samples.Length > 0)
        {
            setup.CheckTakesSignals();
            load.Samples.Check(setup.Signal, firstSample);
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
