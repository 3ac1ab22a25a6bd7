using System.Globalization;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Fitting;

/// <summary>
/// Decides which ratios get a curve. One that cannot is left out with a warning; the fit is refused only if none is left.
/// </summary>
/// <param name="table">The tests.</param>
/// <param name="mayLeaveOut">False where all ratios must be fitted or none, as in a comparison of models.</param>
internal sealed class SeriesSelection(TestTable table, bool mayLeaveOut)
{
    public const int EnoughFailures = 5;
    public const int FewestFailures = 3;

    // A table whose ratios are all different would otherwise give a warning for each test.
    private const int MostNamed = 10;

    public List<Warning> Warnings { get; } = [];

    /// <summary>The series with enough failures for this many fitted parameters. Fewer suffice for a material's only curve.</summary>
    public List<TestSeries> Sufficient(IReadOnlyList<TestSeries> all, int parameters)
    {
        if (all.Count > 2 && all.All(series => series.Levels.Count < 2))
        {
            var advice = table.SharedStressAdvice
                ?? "For a metal, use the walker model, which pools all ratios. Otherwise fit across ratios.";
            throw new InvalidInputException(
                "tests", $"A curve is for one stress ratio, and none of these {all.Count} ratios has failures at two stresses. {advice}");
        }

        var isOnlyCurve = all.Count(series => series.Shortfall(FewestFailures, 2) is null) <= 1;
        var chosen = Keep(all, series => series.Shortfall(isOnlyCurve ? FewestFailures : EnoughFailures, parameters));
        if (chosen is [{ Failures.Length: < EnoughFailures } only])
        {
            Warnings.Add(new Warning(
                "few_failures",
                $"The curve{only.Where} is based on only {only.Failures.Length} failures, so it and its scatter are rough estimates. Test at least {EnoughFailures} specimens to failure."));
        }

        return chosen;
    }

    /// <summary>The series for which there is no reason to exclude them.</summary>
    public List<TestSeries> Keep(IReadOnlyList<TestSeries> all, Func<TestSeries, FormattableString?> exclusionReason)
    {
        var verdicts = all.Select(
            series => (Series: series, Reason: exclusionReason(series)?.ToString(CultureInfo.InvariantCulture))).ToList();
        LeaveOut([.. from verdict in verdicts where verdict.Reason is not null select (verdict.Series, verdict.Reason)], all.Count);
        var kept = verdicts.Where(verdict => verdict.Reason is null).Select(verdict => verdict.Series).ToList();
        return kept.Count <= CurveChecks.MaxCurves
            ? kept
            : throw new InvalidInputException(
                "tests",
                $"The tests have {kept.Count} different ratios, and a material holds {CurveChecks.MaxCurves}. Check the column of ratios or minima.");
    }

    /// <summary>The fits that succeed.</summary>
    public List<CurveFit> Attempt(List<TestSeries> all, Func<TestSeries, CurveFit> fit)
    {
        List<CurveFit> fits = [];
        List<(TestSeries, string)> failed = [];
        foreach (var series in all)
        {
            try
            {
                fits.Add(fit(series));
            }
            catch (InvalidInputException error) when (error.Field == "tests")
            {
                failed.Add((series, error.Problem));
            }
        }

        LeaveOut(failed, all.Count);
        return fits;
    }

    private void LeaveOut(List<(TestSeries Series, string Reason)> refused, int among)
    {
        if (refused.Count == 0)
        {
            return;
        }

        var reasons = string.Join(' ', refused.Take(MostNamed).Select(each => each.Reason));
        var more = refused.Count > MostNamed ? $" Similar reasons apply at {refused.Count - MostNamed} more ratios." : string.Empty;
        if (refused.Count == among || !mayLeaveOut)
        {
            var advice = table.SharedStressAdvice ?? "For a metal, the walker model pools the tests of all ratios.";
            var pooling = among > 1 && mayLeaveOut ? $" {advice}" : string.Empty;
            throw new InvalidInputException("tests", $"{reasons}{more}{pooling}");
        }

        Warnings.Add(new Warning(
            "ratios_not_fitted",
            $"No curve was fitted at {refused.Count} of the stress ratios. {reasons}{more}",
            TestTable.Fields(refused.SelectMany(each => each.Series.Points).Select(point => point.Index))));
    }
}
