using FatigueGrpc.Core.Damage.Estimation;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;
using MathNet.Numerics.RootFinding;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>
/// What remains if a signal goes on as it has lately: its recent spectrum wears the part down, until a peak finds it spent.
/// </summary>
internal sealed class Forecast
{
    // The spectrum is scaled to a pass this small, so that it acts as a rate and the order of its bins is of no account.
    private const double CyclesPerPass = 1e-6;
    private const double Tolerance = 1e-3;

    // In a longer window, a peak that has not come again in the latter half is taken as past.
    private const double ShortWindow = 1000;

    private const double NotableSeverity = 4;

    private readonly LevelBatch _spectrum = new(64);
    private readonly LoadWindow _recentWindow;
    private readonly PeakRecord.Entry _peak;
    private readonly PeakChance? _chance;

    private Forecast(LoadPipeline pipeline, RecentLoad recent, LoadWindow recentWindow)
    {
        _recentWindow = recentWindow;
        var (window, isWhole) = (recentWindow.Summary, recentWindow.IsWhole);
        var latest = Math.Max(window.Cycles / 2, Math.Min(window.Cycles, ShortWindow));
        var (highest, lowest) = pipeline.State.Counter!.PendingBounds;
        var open = new PeakRecord.Entry(Math.Max(recent.OpenPeak, pipeline.Setup.StressShareOf(highest, lowest)), recent.Cycles, 0, 0);
        var recorded = recent.Peaks.HighestSince(isWhole && window.Cycles <= ShortWindow ? 0 : recent.Cycles - latest);
        _peak = open.StressShare > recorded.StressShare * (1 + PeakRecord.NearPeak) ? open : recorded;
        _chance = _peak.Recurs ? null : PeakChance.Fit(window, pipeline.Setup.Material.Strengths!.Value, _peak.StressShare, latest);

        // The highest peaks of a heavy tail lie far apart, so even one tie shows a programme of blocks.
        _chance = _chance is { Shape: not null } && _peak.Ties > 0 ? null : _chance;

        // The largest cycles of a pattern close a period late, so the open ones stand for them, unless their peak is past.
        var halves = pipeline.Residue().Levels;
        var keepsHalves = isWhole && recent.Peaks.HighestSince(0).StressShare <= 1.01 * _peak.StressShare;
        RecentCycles = window.Cycles + (keepsHalves ? halves.TotalCount : 0);
        SamplesPerCycle = window.Samples / RecentCycles;
        for (var i = 0; keepsHalves && i < halves.Length; i++)
        {
            _spectrum.Add(halves[i], halves.Count[i] * CyclesPerPass / RecentCycles);
        }

        recent.Bins.AddLevels(window, CyclesPerPass / RecentCycles, _spectrum);
        ProfilePerCycle = 1 / CyclesPerPass * LoadStatistics.ProfileOf(_spectrum.Seal());
    }

    /// <summary>How many of the latest cycles the forecast rests on.</summary>
    public double RecentCycles { get; }

    public double SamplesPerCycle { get; }

    public LoadProfile ProfilePerCycle { get; }

    /// <summary>The median wait for a peak that breaks even a new part.</summary>
    private double CyclesToStaticOverload => Math.Log(2) / (_chance?.PerCycle(1) ?? 0);

    /// <summary>Null until the signal has a cycle to go on with.</summary>
    public static Forecast? Of(LoadPipeline pipeline)
    {
        var recent = pipeline.State.Recent!;
        return recent.Cycles > 0 && new Forecast(pipeline, recent, recent.RecentWindow()) is { RecentCycles: > 0 } forecast ? forecast : null;
    }

    public void AddWarnings(List<Warning> warnings)
    {
        if (_recentWindow.FollowsChange)
        {
            warnings.Add(new Warning(
                "load_changed",
                $"The signal has changed, and the remaining life is for going on as in its latest {RecentCycles:N0} cycles. If all of it recurs, ask for a repeat."));
        }

        if (_recentWindow.LatestSeverity > NotableSeverity)
        {
            warnings.Add(new Warning(
                "latest_load_harsher",
                $"The latest cycles do damage {_recentWindow.LatestSeverity:N0} times as fast as the load that the remaining life is for. If they go on, less remains."));
        }

        if (_chance is { Shape: not null })
        {
            warnings.Add(new Warning(
                "heavy_tailed_peaks",
                $"High peaks are more common than in Gaussian noise. One rare peak will decide, so the remaining life may be off several times over."));
        }
    }

    /// <summary>Cycles until the rule fails the part: the median, where chance decides; +∞ above 1e30.</summary>
    public double RemainingCycles(DamageAccumulator run)
    {
        var map = new PassIntegral(run.Rule, run.State, _spectrum, CancellationToken.None);
        var waitForPeak = Math.Max(0, _peak.Period - RecentLoad.GroupPoints) / 2;
        var cycles = !run.Rule.HasResidualStrength ? Math.Min(CyclesTo(run.Rule.ProgressAtFailure(0), map), CyclesToStaticOverload)
            : _chance is { } chance ? Math.Min(CyclesTo(MedianFailure(run, chance, map), map), CyclesToStaticOverload)
            : CyclesTo(run.Rule.ProgressAtFailure(Math.Min(_peak.StressShare, 1)), map) + waitForPeak;
        return cycles > Level.UnlimitedCycles ? double.PositiveInfinity : cycles;
    }

    private static double CyclesTo(double progress, PassIntegral map) => CyclesPerPass * map.Integrate(progress, Tolerance);

    /// <summary>The progress by which a peak has had an even chance to reach the residual strength.</summary>
    private static double MedianFailure(DamageAccumulator run, PeakChance chance, PassIntegral map)
    {
        var rule = run.Rule;
        double Hazard(double progress) => chance.PerCycle(1 - rule.Damage(new RuleState(progress)));
        double LogOdds(double end) =>
            Math.Log(Math.Clamp(CyclesPerPass * map.Integrate(end, 10 * Tolerance, Hazard) / Math.Log(2), 1e-30, 1e30));

        // By the time the strength is down to a peak that every group brings, the part has failed.
        var latest = rule.ProgressAtFailure(Math.Min(chance.CommonShare, 1 - 1e-9));
        var earliest = Math.Max(run.State.Progress, rule.ProgressAtFailure(1 - 1e-12));
        if (earliest >= latest || LogOdds(latest) <= 0)
        {
            return latest;
        }

        // The search is in the logarithm of the distance from the present, which may be anything down to a few cycles' worth.
        double ProgressAt(double logShare) => earliest + ((latest - earliest) * Math.Exp(logShare));
        return Brent.TryFindRoot(logShare => LogOdds(ProgressAt(logShare)), -30, 0, Tolerance, 60, out var root)
            ? ProgressAt(root)
            : earliest;
    }
}
