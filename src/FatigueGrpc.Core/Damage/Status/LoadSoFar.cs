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

    private DesignFactors Factors => Setup.Settings.DesignFactors;

    public DesignCheck? DesignCheck()
    {
        if (Setup.Material is not PiecewiseMaterial { Curve: var curve } material)
        {
            return null;
        }

        var (sum, perPass) = (Totals.MinerSum, Repeated?.DamagePerPass ?? 0);
        var largest = (Totals.Spectra & SpectrumKinds.Distributions) == 0 ? PiecewiseTotals!.LargestRange : (double?)null;
        var passes = Totals.Overloaded
            ? 0
            : sum > AllowedSum ? AllowedSum / sum : 1 + ((AllowedSum - sum) / Math.Max(perPass, double.Epsilon));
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
            BelowConstantAmplitudeLimit = curve.ConstantAmplitudeLimitCycles is { } limit
                ? largest < material.Lines.RangeAt(limit) && !Totals.Overloaded
                : null,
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
