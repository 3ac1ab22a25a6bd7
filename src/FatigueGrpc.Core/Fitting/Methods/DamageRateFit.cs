using FatigueGrpc.Core.Curves;
using MathNet.Numerics;

namespace FatigueGrpc.Core.Fitting.Methods;

/// <summary>
/// Kim and Huang's fit: the slope of Df against N across a window of tests is α·σ^β, so its logarithm is a line in log σ.
/// </summary>
internal static class DamageRateFit
{
    public static CurveFit Run(TestSeries series, FitOptions options, List<Warning> warnings)
    {
        var strength = series.Basis.Strength.GetValueOrDefault();
        var start = new TestPoint(
            -1, strength, Math.Log(series.Basis.StaticCycles ?? KimZhangCurve.Definition.DefaultStaticCycles!.Value), false);
        TestPoint[] points = [start, .. options.KeepOrder ? series.Failures.OrderBy(point => point.Index) : ByFallingStress(series)];
        var windows = Enumerable.Range(0, Math.Max(0, points.Length - options.WindowPoints + 1))
            .Select(first => Window(points.AsSpan(first, options.WindowPoints), strength))
            .ToLookup(window => window.Rate > 0 && double.IsFinite(window.Rate));
        var usable = windows[true].ToArray();
        if (usable.DistinctBy(window => window.Stress).Count() < 2)
        {
            throw new InvalidInputException(
                "tests",
                $"Windows of {options.WindowPoints} points give a positive damage rate at fewer than two stresses{series.Where}. Use a smaller window, or the likelihood fit.");
        }

        var (log10Alpha, beta) = Fit.Line(
            [.. usable.Select(window => Math.Log10(window.Stress))], [.. usable.Select(window => Math.Log10(window.Rate))]);
        var fit = KimZhangCurve.Definition.TryCreate([log10Alpha, beta], series.Basis) is { } curve
            ? new CurveFit(series, curve, options.ScatterDistribution)
            : null;
        if (fit is not { Curve.ScatterLog10: <= 10 })
        {
            throw new InvalidInputException(
                "tests", $"The damage rates{series.Where} give no curve near the tests. Use the likelihood fit.");
        }

        warnings.AddRange(LeftOut(series, [.. windows[false].Select(window => window.Index)]));
        return fit;
    }

    private static IEnumerable<TestPoint> ByFallingStress(TestSeries series) =>
        series.Failures.GroupBy(point => point.Stress)
            .Select(equal => equal.First() with { LogCycles = equal.Average(point => point.LogCycles) }).Reverse();

    // A window of two has no middle point, and stands at its mean stress.
    private static (double Stress, double Rate, int Index) Window(ReadOnlySpan<TestPoint> points, double strength)
    {
        var (first, middle, last) = (points[0], points[points.Length / 2], points[^1]);
        var rate = (first.Stress - last.Stress) / strength / (Math.Exp(last.LogCycles) - Math.Exp(first.LogCycles));
        return (points.Length == 2 ? (first.Stress + last.Stress) / 2 : middle.Stress, rate, middle.Index);
    }

    private static IEnumerable<Warning> LeftOut(TestSeries series, int[] middles)
    {
        if (middles.Length > 0)
        {
            yield return new Warning(
                "windows_left_out",
                $"{middles.Length} of the windows{series.Where} were left out because life does not rise as the stress falls within them. The likelihood fit uses every test.",
                TestTable.Fields(middles));
        }

        if (series.Failures.Length < series.Points.Length)
        {
            yield return new Warning(
                "runouts_left_out",
                $"The damage-rate regression cannot use the run-outs{series.Where}; they count only in the scatter. The likelihood fit uses them.",
                TestTable.Fields(series.Points.Where(point => point.Runout).Select(point => point.Index)));
        }
    }
}
