using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting;

/// <summary>The warnings about fitted curves.</summary>
internal static class FitDiagnostics
{
    private const double MixedDecades = 3;

    // About 1 % in life.
    private const double LeastRealScatter = 0.005;

    // The ratio of the ends of the median life's 95 % interval.
    private const double WidestBand = 100;

    public static IEnumerable<Warning> Of(FitOptions options, IReadOnlyList<CurveFit> fits, IReadOnlyList<ParameterEstimate> shared)
    {
        var model = options.Model;
        Warning?[] ofAll =
        [
            model.StartsAtStrength
                ? null
                : new Warning(
                    "no_iso_damage",
                    $"A {model} curve does not start at the static strength, so the iso-damage rule cannot use it. Predictions will use Miner's rule instead."),
            UndeterminedParameters(shared, " across ratios"),
        ];
        return ofAll.Concat(fits.SelectMany(fit => OfCurve(fit, options))).OfType<Warning>();
    }

    private static Warning?[] OfCurve(CurveFit fit, FitOptions options) =>
    [
        MixedBatches(fit.Series),
        NoScatter(fit),
        FarTests(fit),
        WideBand(fit) ?? UndeterminedParameters(fit.Parameters, fit.Series.Where),
        LackOfFit.Of(fit, options.Confidence),
    ];

    private static Warning? NoScatter(CurveFit fit) => fit.ScatterLog10.Value < LeastRealScatter
        ? new Warning(
            "no_scatter",
            $"The tests{fit.Series.Where} lie almost exactly on the curve, like points that were read from a graph. Its bands and design lives therefore have almost no margin. Use the measured lives of the specimens.")
        : null;

    private static Warning? MixedBatches(TestSeries series)
    {
        // A run-out's life is at least its cycles, so it can widen a span at the long end only.
        static double Decades(ArraySegment<TestPoint> level) =>
            (level.Max(point => point.LogCycles) - level.Min(point => point.Runout ? double.PositiveInfinity : point.LogCycles))
                / CurveMath.Ln10;

        var widest = TestSeries.LevelsOf(series.Points).MaxBy(Decades);

        // Thousands of tests span more than a few do, from scatter alone.
        return Decades(widest) < MixedDecades * Math.Max(1, Math.Sqrt(Math.Log(widest.Count) / Math.Log(50)))
            ? null
            : new Warning(
                "mixed_batches",
                $"Lives at {widest[0].Stress:G4} MPa{series.Where} span {Decades(widest):F1} decades. The data may mix batches or failure modes, or lie at a fatigue limit; if so, fit the groups separately.",
                TestTable.Fields(widest.Select(point => point.Index)));
    }

    private static Warning? FarTests(CurveFit fit) => Outliers.Of(fit).ToList() is { Count: > 0 } outliers
        ? new Warning(
            "outliers",
            $"{(outliers.Count == 1 ? "One test lies" : $"{outliers.Count} tests lie")} farther from the curve{fit.Series.Where} than its scatter explains. Outliers are still fitted; check the records.",
            TestTable.Fields(outliers))
        : null;

    private static Warning? WideBand(CurveFit fit)
    {
        if (fit.Curve.Uncertainty is null)
        {
            return null;
        }

        var bands = fit.Curve.Bands(0.95);
        var (low, high) = (fit.Series.Failures[0].Stress, fit.Series.Failures[^1].Stress);
        var open = Array.FindAll([low, high], stress => bands.Confidence(stress) is var band && !(band.Lower > band.Upper / WidestBand));
        if (open.Length > 0)
        {
            return new Warning(
                "poorly_constrained",
                $"The median life at {open[0]:G4} MPa{fit.Series.Where} is uncertain by more than a factor of ten in each direction. Add tests at that stress, hold a parameter, or choose a simpler model.");
        }

        // With one parameter the slope is given, and across ratios it comes from the other series too.
        var findsSlope = fit.Estimate!.Function.Axes.Length > 1 && fit.Estimate.LogLives.Length == fit.Series.Points.Length;
        return findsSlope && bands.Confidence(low).Lower < bands.Confidence(high).Upper
            ? new Warning(
                "poorly_constrained",
                $"The tests{fit.Series.Where} hardly determine the slope: the confidence intervals of the median life at {low:G4} and {high:G4} MPa overlap. Do not extrapolate the curve. Test over a wider range of stress, or hold the slope.")
            : null;
    }

    private static Warning? UndeterminedParameters(IReadOnlyList<ParameterEstimate> parameters, string where) =>
        parameters.Any(each => each.PoorlyConstrained)
        ? new Warning(
            "poorly_constrained",
            $"The tests{where} hardly determine {string.Join(" and ", parameters.Where(each => each.PoorlyConstrained).Select(each => each.Name))}, so do not extrapolate the curve. Test over a wider range of stress, hold a parameter, or choose a simpler model.")
        : null;
}
