using FatigueGrpc.Core.Damage.Forecasting;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Damage.Spectra;
using FatigueGrpc.Core.EquivalentLoads;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Status;

/// <summary>The state as if the signal ended now: its open half cycles are applied to copies, and declare no failure.</summary>
internal sealed class LoadSoFar
{
    private readonly LoadPipeline _pipeline;
    private readonly RangeHistogram? _ranges;

    public LoadSoFar(LoadPipeline pipeline)
    {
        var state = pipeline.State;
        (_pipeline, Cycles, Runs, Statistics) = (pipeline, state.CyclesApplied, state.Runs, state.Statistics);
        (Totals, PiecewiseTotals, _ranges) = (state.Totals, state.PiecewiseTotals, state.Ranges);
        var residue = pipeline.Residue();
        OpenLevels = residue.Levels;
        if (state.Counter is not null)
        {
            (Statistics, Totals, PiecewiseTotals, _ranges) = (Statistics.Copy(), Totals.Copy(), PiecewiseTotals?.Copy(), _ranges?.Copy());
            Statistics.Add(OpenLevels, state.CountedCycles);
            Totals.Add(residue);
            PiecewiseTotals?.Add(residue);
            _ranges?.Add(residue);
            Runs = DamageAccumulator.WithHalves(state.Runs, OpenLevels);
        }

        // A signal's duration runs from its first sample to its last.
        var seconds = DurationSeconds - (state.Samples > 0 ? 1 / Setup.Signal.SampleRate : 0);
        (EquivalentLoads, EquivalentLoadWarnings) = state.EquivalentLoads?.Result(residue.Cycles, seconds) ?? ([], []);
    }

    public PredictionSetup Setup => _pipeline.Setup;

    /// <summary>The state itself, without the open half cycles.</summary>
    public TrackerState State => _pipeline.State;

    public double Cycles { get; }

    public double? DurationSeconds => Totals.DurationSeconds(State.Samples);

    public DamageAccumulator[] Runs { get; }

    public LoadStatistics Statistics { get; }

    public LoadTotals Totals { get; }

    public PiecewiseTotals? PiecewiseTotals { get; }

    public LevelBatch OpenLevels { get; }

    public IReadOnlyList<EquivalentLoad> EquivalentLoads { get; }

    public IReadOnlyList<Warning> EquivalentLoadWarnings { get; }

    public RangeClass[] DamageByRange => _ranges?.ToClasses() ?? [];

    /// <summary>The Miner sum at which the life ends.</summary>
    public double AllowedSum =>
        Factors.AllowedSum / Factors.DesignFatigueFactor * (Factors.UsesFkmAllowedSum ? PiecewiseTotals!.FkmAllowedSum : 1);

    /// <summary>The whole load as the load that follows; null until it has a cycle.</summary>
    public RepeatForecast? Repeated => field ??= RepeatForecast.Of(_pipeline, Statistics);

    /// <summary>For a load that is being repeated: the samples before its first pass, and in one pass.</summary>
    public (long Before, long PerPass)? RepeatedSamples { get; init; }

    /// <summary>Null unless the whole load is a signal.</summary>
    public RecordClock? Clock => State is { Stages: 0, Samples: > 0 and var samples }
        ? new(this, RepeatedSamples?.Before ?? 0, RepeatedSamples?.PerPass ?? samples)
        : null;

    /// <summary>Stages with a duration on a piecewise curve are a design spectrum, whose order says nothing about time.</summary>
    public bool IsTimedSpectrum => Setup.Material is PiecewiseMaterial && State.Samples == 0 && DurationSeconds is not null;

    /// <summary>Where a Miner sum above the allowed sum reached it. In a signal, Miner's failure marks the cycle of a sum of 1.</summary>
    public double CyclesAtAllowedSum =>
        State.Stages > 0 || Array.Find(Runs, run => run.Rule.Kind == Rule.Miner)?.Failure is not { Cause: FailureCause.Fatigue } failure
            ? Cycles * AllowedSum / Totals.MinerSum
        : AllowedSum <= 1 ? failure.Cycle * AllowedSum
        : failure.Cycle + ((Cycles - failure.Cycle) * (AllowedSum - 1) / (Totals.MinerSum - 1));

    private DesignFactors Factors => Setup.Settings.DesignFactors;

    private IEnumerable<Failure?> Failures => Runs.Select(run => run.Failure);

    /// <summary>The whole life in time, wherever the pace of the continuing load does not give it.</summary>
    public LifeSummary WithTotalTime(LifeSummary summary)
    {
        if (summary.Total is not { } total)
        {
            return summary;
        }

        if (summary.Failed && Clock is { } clock && clock.SampleAt(total.Cycles, Failures) is { } sample)
        {
            return summary with { Total = clock.Timed(total, sample) };
        }

        var seconds = total.Seconds is not null || State.Samples > 0 ? total.Seconds
            : !summary.Failed ? (Cycles > 0 ? DurationSeconds : 0) + summary.Remaining?.Seconds
            : State.Stages == 1 ? total.Cycles * Totals.LastSecondsPerCycle
            : null;
        return summary with { Total = total with { Seconds = seconds } };
    }

    /// <summary>Null without a piecewise curve, and after nothing but a PSD without a duration, which applies no load to check.</summary>
    public DesignCheck? DesignCheck()
    {
        if (Setup.Material is not PiecewiseMaterial { Curve: var curve } material || (Cycles == 0 && Totals.HasPsd))
        {
            return null;
        }

        var (sum, perPass) = (Totals.MinerSum, Repeated?.DamagePerPass ?? 0);
        var largest = (Totals.Spectra & SpectrumKinds.Distributions) == 0 ? PiecewiseTotals!.LargestRange : (double?)null;
        var passes = Totals.Overloaded ? 0
            : sum > AllowedSum ? (Clock?.SampleAt(CyclesAtAllowedSum, Failures) / State.Samples) ?? (AllowedSum / sum)
            : 1 + ((AllowedSum - sum) / Math.Max(perPass, double.Epsilon));
        return new DesignCheck
        {
            DamageSum = sum,
            AllowedSum = AllowedSum,
            Overloaded = Totals.Overloaded,
            StressFactor = Factors.StressConcentration * material.RangeFactor,
            DesignFatigueFactor = Factors.DesignFatigueFactor,
            DurationSeconds = DurationSeconds,
            DamagePerPass = perPass,
            LifeSeconds = passes * Cycles > Level.UnlimitedCycles ? DurationSeconds * double.PositiveInfinity : DurationSeconds * passes,
            LargestRange = largest,
            BelowConstantAmplitudeLimit = material.ConstantAmplitudeLimit is { } limit ? largest < limit && !Totals.Overloaded : null,
            EquivalentRange = (curve.Measure == StressMeasure.Range ? 1 : 2) * curve.Stress * Math.Pow(sum, 1 / curve.Slope),
        };
    }

    /// <summary>Null for a material without scatter, or before there is a load to go on with.</summary>
    public SurvivorEstimate? SurvivorEstimate(ContinuingLoad? load)
    {
        if (load is null || !Setup.HasMedianScatter)
        {
            return null;
        }

        var statistics = Statistics.Copy();
        load.Extend(statistics, Cycles);
        return new(Totals.MinerSum, statistics.Profile.MeanScatter, load.Overloads ? 0 : load.CyclesForSum(1), load.SecondsPerCycle);
    }
}
