using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Damage.Forecasting;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Status;

namespace FatigueGrpc.Core.Damage.Repetition;

/// <summary>
/// The status of a load that was repeated until each rule failed the part, or proved that it never will.
/// Its outcomes are those at the end. Its summary and its totals describe the part after the first pass.
/// </summary>
internal sealed class RepeatedStatus
{
    private readonly PredictionSetup _setup;
    private readonly LifeStatus _firstPass;
    private readonly double _firstMinerSum;
    private readonly double _cyclesAtAllowedSum;
    private readonly bool _isTimedSpectrum;
    private readonly RecordClock? _clock;

    /// <summary>Takes what it needs of the part after the first pass.</summary>
    public RepeatedStatus(LoadPipeline pipeline, (long Before, long PerPass) samples)
    {
        var soFar = new LoadSoFar(pipeline) { RepeatedSamples = samples };
        (_cyclesAtAllowedSum, _isTimedSpectrum, _clock) = (soFar.CyclesAtAllowedSum, soFar.IsTimedSpectrum, soFar.Clock);
        (_setup, _firstMinerSum) = (pipeline.Setup, soFar.Totals.MinerSum);
        _firstPass = StatusBuilder.TotalsOf(soFar, _setup.Settings.Survived ? soFar.Repeated : null);
    }

    /// <summary>The total life under a rule; +∞ where it never fails.</summary>
    public static double LifeOf(Outcome outcome) => outcome.Failure?.Cycle ?? double.PositiveInfinity;

    /// <param name="pipeline">The state with each rule at its end.</param>
    /// <param name="pass">The pace of the load.</param>
    /// <param name="minerSumPerCycle">Its damage rate.</param>
    /// <param name="newPart">The status of a new part under the same load; null if this part was new.</param>
    public LifeStatus AtEnd(LoadPipeline pipeline, LoadPace pass, double minerSumPerCycle, LifeStatus? newPart)
    {
        var (state, soFar) = (pipeline.State, new LoadSoFar(pipeline));
        var outcomes = Array.ConvertAll(state.Runs, run => StatusBuilder.OutcomeOf(run, _setup, null) with
        {
            RemainingCycles = run.Failure is null ? double.PositiveInfinity : 0,
            LifeUsed = run.Failure is null ? Math.Min(1, _firstMinerSum) : 1,
        });
        var estimate = _setup.EstimateRules is var (iso, miner) ? EstimateOf(outcomes[iso], outcomes[miner], state.Statistics) : null;
        var summary = _setup.SummaryRule is { } rule
            ? SummaryOf(outcomes[rule], newPart?.Outcomes[rule], state.Statistics.SpreadOfLife, pass, minerSumPerCycle)
            : SummaryOf(estimate!, newPart?.BestEstimate, pass);
        return _firstPass with
        {
            CyclesApplied = state.Runs.Max(run => run.Failure?.Cycle) ?? state.CyclesApplied,
            Outcomes = outcomes,
            BestEstimate = estimate,
            Summary = Timed(summary, outcomes),
            Warnings = LoadWarnings.Of(soFar, outcomes, state.Statistics, null),
        };
    }

    private LifeSummary Timed(LifeSummary summary, Outcome[] outcomes) =>
        summary is { Total: { } total, Remaining: { } remaining }
        && _clock?.SampleAt(total.Cycles, outcomes.Select(outcome => outcome.Failure)) is { } sample
            ? summary with { Total = _clock.Timed(total, sample), Remaining = _clock.Timed(remaining, _clock.SamplesAfterEnd(sample)) }
            : summary;

    private BestEstimate EstimateOf(Outcome iso, Outcome miner, LoadStatistics statistics) => new(
        statistics.BasisOf(LifeOf(iso), LifeOf(miner), miner.Failure?.Cause == FailureCause.Overload) with { IsPlanned = true },
        _setup.Given.Calibration);

    private LifeSummary SummaryOf(BestEstimate estimate, BestEstimate? newPart, LoadPace pass) =>
        SummaryBuilder.OfEstimate(estimate, ShareUsed(estimate.Cycles, newPart?.Cycles), _firstPass.CyclesApplied, pass);

    private LifeSummary SummaryOf(Outcome outcome, Outcome? newPart, double? spread, LoadPace pass, double minerSumPerCycle)
    {
        var (applied, life) = (_firstPass.CyclesApplied, LifeOf(outcome));
        var used = ShareUsed(life, newPart is null ? null : LifeOf(newPart));
        if (outcome.Rule == Rule.Miner && outcome.Failure?.Cause != FailureCause.Overload)
        {
            var allowed = _firstPass.DesignCheck?.AllowedSum ?? 1;
            var toAllowedSum = minerSumPerCycle > 0 ? (allowed - _firstMinerSum) / minerSumPerCycle : double.PositiveInfinity;
            life = allowed == 1 && !_isTimedSpectrum ? life
                : _firstMinerSum < allowed ? applied + toAllowedSum
                : _cyclesAtAllowedSum;
            used = life <= applied ? 1 : Math.Min(1, _firstMinerSum / allowed);
        }

        return SummaryBuilder.OfRule(outcome.Rule, used, Math.Max(0, life - applied), life, spread, pass);
    }

    private double ShareUsed(double life, double? newPartLife) =>
        life <= _firstPass.CyclesApplied ? 1
        : (newPartLife ?? life) is > 0 and < double.PositiveInfinity and var whole && double.IsFinite(life)
            ? Math.Clamp(1 - ((life - _firstPass.CyclesApplied) / whole), 0, 1)
            : Math.Min(1, _firstMinerSum);
}
