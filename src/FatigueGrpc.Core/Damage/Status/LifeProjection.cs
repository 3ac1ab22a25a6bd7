using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Damage.Forecasting;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;

namespace FatigueGrpc.Core.Damage.Status;

/// <summary>What each rule and the best estimate make of one continuing load. Each life is computed when it is first needed.</summary>
internal sealed class LifeProjection
{
    private readonly LoadSoFar _soFar;
    private readonly ContinuingLoad? _load;
    private readonly double?[] _remaining;
    private readonly double?[] _equivalent;

    // A live signal's open half cycles are part of its forecast, so it goes on from the state without them.
    private readonly DamageAccumulator[] _starts;

    public LifeProjection(LoadSoFar soFar, ContinuingLoad? load)
    {
        (_soFar, _load, _starts) = (soFar, load, load is Forecast ? soFar.State.Runs : soFar.Runs);
        (_remaining, _equivalent) = (new double?[_starts.Length], new double?[_starts.Length]);
        Statistics = soFar.Statistics.Copy();
        load?.Extend(Statistics, soFar.Cycles);
    }

    /// <summary>The statistics of the load so far and of the continuing load, up to Miner's failure.</summary>
    public LoadStatistics Statistics { get; }

    public BestEstimate? BestEstimate => field ??= Setup.EstimateRules is var (iso, miner) ? EstimateOf(iso, miner) : null;

    private PredictionSetup Setup => _soFar.Setup;

    private bool IsSpentSpectrum => _load is RepeatForecast && _soFar.IsTimedSpectrum && _soFar.Totals.MinerSum > 1;

    private double MinerShare => Math.Min(1, _soFar.Totals.MinerSum);

    /// <summary>0 after a failure, +∞ where unlimited, and null without a continuing load.</summary>
    public double? RemainingCycles(int rule) =>
        _remaining[rule] ??= _starts[rule].Failure is null ? _load?.RemainingCycles(_starts[rule]) : 0;

    public double LifeUsed(int rule) =>
        _starts[rule].Failure is not null ? 1
        : _starts[rule].Rule.Kind == Rule.Miner ? Math.Min(1, _soFar.Runs[rule].State.Progress)
        : ShareUsed(RemainingCycles(rule), NewPartCycles(rule));

    public LifeSummary Summary() => _soFar.WithTotalTime(Setup.SummaryRule is { } rule
        ? _starts[rule].Rule.Kind == Rule.Miner && (_soFar.AllowedSum != 1 || IsSpentSpectrum) ? ToAllowedSum(rule) : OfRule(rule)
        : OfBestEstimate());

    private BestEstimate? EstimateOf(int iso, int miner)
    {
        if (TotalCycles(iso) is not { } isoLife || TotalCycles(miner) is not { } minerLife)
        {
            return null;
        }

        var endsInOverload = _starts[miner].Failure is { } failure ? failure.Cause == FailureCause.Overload : _load!.Overloads;
        var isPlanned = _load is RepeatForecast || _soFar.State.Samples == 0;
        return new(Statistics.BasisOf(isoLife, minerLife, endsInOverload) with { IsPlanned = isPlanned }, Setup.Given.Calibration);
    }

    private double? TotalCycles(int rule) => _starts[rule].Failure?.Cycle ?? (_soFar.Cycles + RemainingCycles(rule));

    // A new part under a repeated load starts with the very load that this part has had.
    private double? NewPartCycles(int rule) => _load is null ? null
        : _load is RepeatForecast ? TotalCycles(rule)
        : _starts[rule].Failure is null ? (_equivalent[rule] ??= _load.EquivalentCycles(_starts[rule])) + RemainingCycles(rule)
        : _load.RemainingCycles(new DamageAccumulator(_starts[rule].Rule));

    // Where the continuing load gives a new part no life or an unlimited one, their ratio says nothing, and Miner's sum stands in.
    private double ShareUsed(double? remaining, double? newPart) =>
        newPart is > 0 and < double.PositiveInfinity && remaining < double.PositiveInfinity
            ? Math.Clamp(1 - (remaining.Value / newPart.Value), 0, 1)
            : MinerShare;

    private LifeSummary OfRule(int rule) => SummaryBuilder.OfRule(
        _starts[rule].Rule.Kind, LifeUsed(rule), RemainingCycles(rule), TotalCycles(rule), Statistics.SpreadOfLife, _load?.Pace);

    private LifeSummary ToAllowedSum(int rule)
    {
        var (allowed, totals) = (_soFar.AllowedSum, _soFar.Totals);
        var used = totals.Overloaded ? 1 : Math.Min(1, totals.MinerSum / allowed);
        var remaining = used == 1 || _load is { Overloads: true } ? 0 : _load?.CyclesForSum(allowed - totals.MinerSum);
        var total = totals.Overloaded ? _starts[rule].Failure?.Cycle
            : used < 1 ? _soFar.Cycles + remaining
            : _load is RepeatForecast ? _soFar.CyclesAtAllowedSum
            : null;
        return SummaryBuilder.OfRule(Rule.Miner, used, remaining, total, Statistics.SpreadOfLife, _load?.Pace);
    }

    private LifeSummary OfBestEstimate()
    {
        if (BestEstimate is not { } estimate)
        {
            return new LifeSummary { LifeUsed = MinerShare };
        }

        var remaining = Math.Max(0, estimate.Cycles - _soFar.Cycles);
        var isSpent = remaining == 0 && (_load is not { Overloads: true } || Array.Exists(_starts, run => run.Failure is not null));
        var lifeUsed = isSpent ? 1 : ShareUsed(remaining, _load is RepeatForecast ? estimate.Cycles : NewPartEstimate());
        return SummaryBuilder.OfEstimate(estimate, lifeUsed, _soFar.Cycles, _load?.Pace);
    }

    private double? NewPartEstimate()
    {
        var (iso, miner) = Setup.EstimateRules!.Value;
        if (NewPartCycles(miner) is not { } minerLife || !double.IsFinite(minerLife))
        {
            return null;
        }

        if (_load is ConstantLoad)
        {
            return minerLife;
        }

        var statistics = new LoadStatistics(Setup);
        _load!.Extend(statistics, 0);
        return new BestEstimate(statistics.BasisOf(NewPartCycles(iso)!.Value, minerLife, false), Setup.Given.Calibration).Cycles;
    }
}
