using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>
/// What remains if a signal goes on like its recent cycles: they add damage, until a peak reaches the residual strength.
/// </summary>
internal sealed class Forecast : SpectrumLoad
{
    // In a longer window, a peak that has not come again in the latter half is taken as past.
    private const double ShortWindow = 1000;

    private const double NotableSeverity = 4;

    private readonly LoadWindow _recentWindow;
    private readonly PeakRecord.Entry _peak;
    private readonly PeakChance? _chance;

    private Forecast(PredictionSetup setup, TrackerState state, LevelBatch halves, LoadStatistics statistics)
    {
        var recent = state.Recent!;
        _recentWindow = recent.RecentWindow();
        var (window, isWhole) = (_recentWindow.Summary, _recentWindow.IsWhole);
        var latest = Math.Max(window.Cycles / 2, Math.Min(window.Cycles, ShortWindow));
        var (highest, lowest) = state.Counter!.PendingBounds;
        var open = new PeakRecord.Entry(Math.Max(recent.OpenPeak, setup.StressShareOf(highest, lowest)), recent.Cycles, 0, 0);
        var recorded = recent.Peaks.HighestSince(isWhole && window.Cycles <= ShortWindow ? 0 : recent.Cycles - latest);
        _peak = open.StressShare > recorded.StressShare * (1 + PeakRecord.NearPeak) ? open : recorded;
        _chance = !_peak.Recurs && setup.Material.Strengths is { } strengths
            ? PeakChance.Fit(window, strengths, _peak.StressShare, latest)
            : null;

        // The highest peaks of a heavy tail lie far apart, so even one tie shows a programme of blocks.
        _chance = _chance is { Shape: not null } && _peak.Ties > 0 ? null : _chance;

        // The largest cycles of a pattern close a period late, so the open ones stand for them, unless their peak is past.
        var keepsHalves = isWhole && recent.Peaks.HighestSince(0).StressShare <= 1.01 * _peak.StressShare;
        RecentCycles = window.Cycles + (keepsHalves ? halves.TotalCount : 0);
        SecondsPerCycle = window.Samples / RecentCycles / setup.Signal.SampleRate;
        var minerSum = window.LifeShare;
        for (var i = 0; keepsHalves && i < halves.Length; i++)
        {
            Spectrum.Add(halves[i], halves.Count[i] * CyclesPerStep / RecentCycles);
            minerSum += halves.LifeShare[i];
        }

        recent.Bins.AddLevels(window, CyclesPerStep / RecentCycles, Spectrum);
        ProfilePerCycle = ProfileWith(minerSum / RecentCycles, statistics);
    }

    public override Continuation Kind => Continuation.RecentLoad;

    /// <summary>How many of the latest cycles the forecast rests on.</summary>
    public double RecentCycles { get; }

    /// <summary>The median wait for a peak that breaks even a new part.</summary>
    private double CyclesToStaticOverload => Math.Log(2) / (_chance?.PerCycle(1) ?? 0);

    /// <summary>Null until the signal has a cycle to go on with.</summary>
    public static Forecast? Of(PredictionSetup setup, TrackerState state, LevelBatch halves, LoadStatistics statistics) =>
        state.Recent is { Cycles: > 0 } && new Forecast(setup, state, halves, statistics) is { RecentCycles: > 0 } forecast
            ? forecast
            : null;

    public void AddWarnings(List<Warning> warnings)
    {
        if (_recentWindow.FollowsChange)
        {
            warnings.Add(new Warning(
                "load_changed",
                $"The signal has changed, so the forecast from recent load assumes that it continues like its last {RecentCycles:N0} cycles."));
        }

        if (_recentWindow.LatestSeverity > NotableSeverity)
        {
            warnings.Add(new Warning(
                "latest_load_harsher",
                $"The latest cycles do damage {_recentWindow.LatestSeverity:N0} times as fast as the forecast from recent load assumes. If they continue, less life remains."));
        }

        if (_chance is { Shape: not null })
        {
            warnings.Add(new Warning(
                "heavy_tailed_peaks",
                $"High peaks are more common than in Gaussian noise. One rare peak will decide, so the forecast from recent load may be wrong by a factor of several."));
        }
    }

    /// <summary>Cycles until the rule fails the part: the median, where chance decides; +∞ above 1e30.</summary>
    public override double RemainingCycles(DamageAccumulator run)
    {
        var waitForPeak = Math.Max(0, _peak.Period - RecentLoad.GroupPoints) / 2;
        return Limited(
            !run.Rule.HasResidualStrength ? Math.Min(CyclesTo(run.Rule.ProgressAtFailure(0), run), CyclesToStaticOverload)
            : _chance is { } chance ? Math.Min(MedianCycles(run, chance), CyclesToStaticOverload)
            : CyclesTo(run.Rule.ProgressAtFailure(Math.Min(_peak.StressShare, 1)), run) + waitForPeak);
    }

    private double MedianCycles(DamageAccumulator run, PeakChance chance)
    {
        // By the time the strength is down to a peak that every group brings, the part has failed.
        var latest = run.Rule.ProgressAtFailure(Math.Min(chance.CommonShare, 1 - 1e-9));
        var integral = IntegralOf(run).Tabulated(latest);
        return CyclesPerStep * integral.Integrate(MedianFailure(run, chance, integral, latest), Tolerance);
    }

    /// <summary>The progress by which a peak has had an even chance to reach the residual strength.</summary>
    private static double MedianFailure(DamageAccumulator run, PeakChance chance, PassIntegral map, double latest)
    {
        var rule = run.Rule;
        double Hazard(double progress) => chance.PerCycle(1 - rule.Damage(new RuleState(progress)));
        double LogOdds(double end) =>
            Math.Log(Math.Clamp(CyclesPerStep * map.Integrate(end, 10 * Tolerance, Hazard) / Math.Log(2), 1e-30, 1e30));

        var earliest = Math.Max(run.State.Progress, rule.ProgressAtFailure(1 - 1e-12));
        var logOdds = earliest < latest ? LogOdds(latest) : 0;
        if (logOdds <= 0)
        {
            return latest;
        }

        // The search is in the logarithm of the distance from the present, which may be anything down to a few cycles' worth.
        // It is Newton's method, since the slope of an integral is its integrand, and it bisects where that would leave the bracket.
        var (lower, upper, logShare) = (-30.0, 0.0, 0.0);
        for (var step = 0; step < 60 && upper - lower > Tolerance; step++)
        {
            var distance = (latest - earliest) * Math.Exp(logShare);
            var slope =
                distance * CyclesPerStep * Hazard(earliest + distance) / map.RiseAt(earliest + distance) / Math.Log(2) / Math.Exp(logOdds);
            var next = logShare - (logOdds / slope);
            if (Math.Abs(logOdds) < 10 * Tolerance && next > lower && next < upper)
            {
                return earliest + ((latest - earliest) * Math.Exp(next));
            }

            logShare = next > lower && next < upper ? next : (lower + upper) / 2;
            logOdds = LogOdds(earliest + ((latest - earliest) * Math.Exp(logShare)));
            (lower, upper) = logOdds < 0 ? (logShare, upper) : (lower, logShare);
        }

        return earliest + ((latest - earliest) * Math.Exp(lower));
    }
}
