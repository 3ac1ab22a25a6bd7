using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting.Likelihood;

namespace FatigueGrpc.Core.Fitting;

/// <summary>
/// ln N = intercept + slope·x + scale·e, as statistical packages print it. x is ln σ for Basquin and σ for linear-log;
/// e is standard normal or, for Weibull lives, standard smallest extreme value, so that the line is then the 63.2 % life.
/// </summary>
/// <param name="Intercept">The intercept.</param>
/// <param name="Slope">The slope.</param>
/// <param name="Scale">The scale.</param>
/// <param name="InterceptStandardError">The standard error of the intercept.</param>
/// <param name="SlopeStandardError">The standard error of the slope.</param>
public sealed record LifeRegression(double Intercept, double Slope, double Scale, double InterceptStandardError, double SlopeStandardError)
{
    /// <summary>Restates a fitted curve as a line, and takes the errors from the likelihood in those terms.</summary>
    internal static LifeRegression Of(TestSeries series, SnCurve curve, LinearStressAxis axis, ScatterDistribution distribution)
    {
        // In units of the highest stress, steps of one size suit the slope whatever the unit.
        var (low, high) = (series.Failures[0].Stress, series.Failures[^1].Stress);
        var unit = axis == LinearStressAxis.LogStress ? 1 : high;
        double X(double stress) => axis == LinearStressAxis.LogStress ? Math.Log(stress) : stress / unit;

        ModelParameter[] parameters = [ModelParameter.Real("intercept"), ModelParameter.Real("slope")];
        var line = new RegressionModel(parameters, [null, null], (values, points, logLives) =>
        {
            for (var i = 0; i < points.Length; i++)
            {
                logLives[i] = values[0] + (values[1] * X(points[i].Stress));
            }

            return true;
        });
        var slope = (curve.LogLife(high) - curve.LogLife(low)) / (X(high) - X(low));
        var median = curve.LogLife(low) - (slope * X(low));
        var function = new LikelihoodFunction(line, new CensoredLikelihood(series.Points, distribution));
        var estimate = new LikelihoodEstimate(function, function.At([median, slope]), 0.95);

        // How far the line lies above the median, for each unit of the scatter of log10 life.
        var lift = distribution == ScatterDistribution.Weibull
            ? -LifeScatter.ExtremeValueMedian * estimate.Scale / estimate.ScatterLog10
            : 0;
        var variance = estimate.Covariance(0, 0) + (2 * lift * estimate.Covariance(0, 2)) + (lift * lift * estimate.Covariance(2, 2));
        return new LifeRegression(
            median + (lift * estimate.ScatterLog10),
            slope / unit,
            estimate.Scale,
            Math.Sqrt(variance),
            Math.Sqrt(estimate.Covariance(1, 1)) / unit);
    }
}
