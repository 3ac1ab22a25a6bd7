using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting.Woehler;
using MathNet.Numerics;

namespace FatigueGrpc.Core.Fitting;

/// <summary>Tests whether the form of a curve suits its data.</summary>
internal static class LackOfFit
{
    // Twice the gain in log-likelihood that the two parameters of a knee give by chance once in a hundred times.
    private const double KneeThreshold = 9.21;

    // Standard deviations by which a run-out must outlast the line through the failures.
    private const double LongRunout = 3;

    private const double RatioSignificance = 0.01;

    public static Warning? Of(CurveFit fit, double confidence) => Knee(fit) ?? Curvature(fit, confidence);

    /// <summary>The log-likelihood of the tests under a Wöhler curve; null unless their run-outs suggest a fatigue limit.</summary>
    public static double? KneeLogLikelihood(TestSeries series)
    {
        if (series.Failures.Length < 4 || series.Levels.Count < 2)
        {
            return null;
        }

        var line = new FiniteLifeLine(series.Failures, heldSlope: null);
        try
        {
            return series.Points.Any(point => point.Runout && line.Residual(point) > LongRunout * line.Scatter * line.Sample.Inflation)
                ? new WoehlerEstimate(series, FiniteLifeFailures.All).LogLikelihood
                : null;
        }
        catch (InvalidInputException)
        {
            // Tests that give no Wöhler curve are no evidence for one.
            return null;
        }
    }

    /// <summary>An F test of whether the residuals of one line through all ratios differ between the ratios.</summary>
    public static Warning? BetweenRatios((double Ratio, double Residual)[] failures)
    {
        var groups = RatioGroups.Of(failures.Select((each, index) => (each.Ratio, index)))
            .Select(group => (Residuals: Array.ConvertAll(group.Tests, index => failures[index].Residual), group.Ratio))
            .Select(group => (group.Residuals, group.Ratio, Mean: group.Residuals.Average())).ToList();
        var between = groups.Sum(group => group.Residuals.Length * group.Mean * group.Mean);
        var within = groups.Sum(group => group.Residuals.Sum(residual => Math.Pow(residual - group.Mean, 2)));

        // The level of the line and the exponent each absorb one difference between ratios, and the slope one within them.
        double upper = groups.Count - 2, lower = failures.Length - groups.Count - 1;
        return upper > 0 && lower > 0 && within > 1e-12
            && SpecialFunctions.BetaRegularized(lower / 2, upper / 2, within / (within + between)) < RatioSignificance
            && groups.MaxBy(group => Math.Abs(group.Mean)) is var worst
            ? new Warning(
                "lack_of_fit",
                $"Lack of fit: one Walker exponent does not describe all stress ratios. At R = {worst.Ratio:G4} the line misses the lives by a factor of {Math.Pow(10, Math.Abs(worst.Mean)):G2} on average. Fit a model with one curve per ratio instead.")
            : null;
    }

    private static Warning? Knee(CurveFit fit) => 2 * (fit.Series.KneeLogLikelihood - fit.LogLikelihood) > KneeThreshold
        ? new Warning(
            "lack_of_fit",
            $"Lack of fit{fit.Series.Where}: the run-outs last far longer than the failures at similar stresses, which points to a fatigue limit. They distort this curve, so its lives near the limit can be much too long. Use the woehler model, which has a knee.")
        : null;

    private static Warning? Curvature(CurveFit fit, double confidence)
    {
        var (analysis, which) = (fit.AstmE739, "tests");
        if (fit is { Runouts: > 0, Regression: not null, Curve.Curve: ModelCurve { Model.LinearIn: { } axis } })
        {
            // The F test needs complete samples, which the levels above the highest run-out are.
            var highest = fit.Series.Points.Last(point => point.Runout).Stress;
            var complete = new TestSeries(
                fit.Series.Basis, fit.Series.Failures.Where(each => TestSeries.IsHigherLevel(each.Stress, highest)));
            analysis = complete.Levels.Count > 2 ? new AstmE739(complete, axis, confidence) : null;
            which = "failures above the run-outs";
        }

        return analysis is { LinearityRejected: true }
            ? new Warning(
                "lack_of_fit",
                $"Lack of fit{fit.Series.Where}: the {which} do not lie on a straight line (ASTM E739: F = {analysis.LackOfFitF:G3}, p = {analysis.LackOfFitPValue:G2}). Compare other models{(fit.Runouts > 0 ? ", such as the woehler model" : "")}.")
            : null;
    }
}
