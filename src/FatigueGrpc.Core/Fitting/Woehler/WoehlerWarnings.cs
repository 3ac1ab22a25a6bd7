namespace FatigueGrpc.Core.Fitting.Woehler;

/// <summary>The warnings of a Wöhler fit.</summary>
internal static class WoehlerWarnings
{
    // The ratio of the ends of the fatigue limit's interval.
    private const double WidestLimitInterval = 1.5;

    public static IEnumerable<Warning> OfRatio(TestSeries series, SharedStress? shared, double kneeRatio, bool inRanges)
    {
        if (shared is not null)
        {
            yield return new Warning(
                "stress_ratio_varies",
                $"The tests share {shared}, and the curve holds only at that stress. Its stress ratio of {kneeRatio:G3} is the one at the fatigue limit, so a mean-stress correction is exact only there.");
        }
        else if (series.StressRatio is null)
        {
            yield return new Warning(
                "stress_ratio_assumed",
                $"The tests have no stress ratio, so their stresses are taken as {(inRanges ? "ranges" : "amplitudes")} at R = -1. If they are not, give the stress ratio of the tests, or their mean or minimum stress.");
        }
    }

    public static IEnumerable<Warning> Of(WoehlerEstimate estimate, ParameterEstimate slope, ParameterEstimate limit)
    {
        if (estimate.StoppedTests is [_, ..] stopped)
        {
            yield return new Warning(
                "runouts_left_out",
                $"{stopped.Length} of the run-outs were left out: they were stopped too early to show that their stress is below the fatigue limit.",
                TestTable.Fields(stopped.Select(point => point.Index)));
        }

        if (estimate.ScatterIsAssumed)
        {
            yield return new Warning(
                "limit_scatter_assumed",
                $"The scatter of the fatigue limit cannot be fitted, because no run-out lies above a failure. TS = TN^(1/k) is assumed. Test until two stress levels have both failures and run-outs, or hold stress_scatter at a known value.");
        }

        var line = estimate.Line;
        if (estimate.Runouts.Max(FiniteLifeLine.Y) < line.At(estimate.Limit) + (2 * line.Scatter))
        {
            yield return new Warning(
                "no_clear_knee",
                $"The run-outs lie within the scatter of the finite-life line, so they might have failed in a longer test, and the fatigue limit may not exist. Run longer tests, or use a curve that continues below the knee.");
        }

        if (slope.Interval is { Lower: <= 0 })
        {
            yield return new Warning(
                "poorly_constrained", $"The confidence interval of the slope includes 0. Add tests at higher stresses, or hold the slope.");
        }

        if (limit.Interval is var (lower, upper) && !(upper < WidestLimitInterval * lower))
        {
            yield return new Warning(
                "poorly_constrained",
                $"The tests determine the fatigue limit only roughly. Add tests at stresses near {limit.Value:G3} MPa.");
        }
    }
}
