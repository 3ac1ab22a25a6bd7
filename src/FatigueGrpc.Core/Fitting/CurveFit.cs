using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting.Likelihood;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Fitting;

/// <summary>One curve, and how it fits its tests.</summary>
public sealed class CurveFit
{
    /// <param name="series">The tests.</param>
    /// <param name="curve">The curve.</param>
    /// <param name="distribution">How lives scatter.</param>
    /// <param name="estimate">The likelihood fit that gave the curve, with its uncertainty; null for another method.</param>
    /// <param name="logLives">The fitted ln N of each test, where that is not simply the curve's.</param>
    internal CurveFit(
        TestSeries series,
        ModelCurve curve,
        ScatterDistribution distribution,
        (LikelihoodEstimate Estimate, CurveUncertainty Uncertainty)? estimate = null,
        double[]? logLives = null)
    {
        (Series, Estimate) = (series, estimate?.Estimate);
        logLives ??= Array.ConvertAll(series.Points, point => curve.LogLife(point.Stress));
        Residuals = [.. series.Points.Zip(logLives, (point, logLife) => point.LogCycles - logLife)];

        var likelihood = new CensoredLikelihood(series.Points, distribution);
        var scale = Estimate?.Scale ?? likelihood.AtBestScale(logLives).Scale;
        LogLikelihood = likelihood.At(logLives, scale);
        Curve = new MaterialCurve(curve)
        {
            StressRatio = series.StressRatio,
            ScatterLog10 = scale * distribution.Deviation() / CurveMath.Ln10,
            ScatterDistribution = distribution,
            TestedRange = series.TestedRange,
            Uncertainty = estimate?.Uncertainty,
        };
        Parameters = [.. curve.Model.Parameters.Zip(curve.Parameters, (parameter, value) => new ParameterEstimate(parameter.Name, value))];
        ScatterLog10 = Estimate?.Scatter() ?? new ParameterEstimate("scatter_log10", Curve.ScatterLog10.Value);
    }

    /// <summary>The curve, ready for a material.</summary>
    public MaterialCurve Curve { get; }

    /// <summary>The log-likelihood of the density of log10 life.</summary>
    public double LogLikelihood { get; }

    /// <summary>The tests that broke.</summary>
    public int Failures => Series.Failures.Length;

    /// <summary>The tests that were stopped unbroken.</summary>
    public int Runouts => Series.Points.Length - Failures;

    /// <summary>The model's parameters.</summary>
    public IReadOnlyList<ParameterEstimate> Parameters { get; internal init; }

    /// <summary>The standard deviation of log10 life.</summary>
    public ParameterEstimate ScatterLog10 { get; }

    /// <summary>The root mean square of log10(observed / fitted life) over the failures.</summary>
    public double RmsLog10 =>
        Math.Sqrt(Residuals.Where((_, index) => !Series.Points[index].Runout).Average(residual => residual * residual)) / CurveMath.Ln10;

    /// <summary>The local slope at the geometric middle of the failures' lives.</summary>
    public double? Slope => SlopeAt(Math.Sqrt(Series.TestedRange.MinCycles * Series.TestedRange.MaxCycles));

    /// <summary>n*, for a curve that starts at the static strength.</summary>
    public double? LeastValidExponent =>
        Curve.Curve.StaticCycles is null ? null : DamageExponent.Least(Curve.Curve, Series.Basis.Strength.GetValueOrDefault()).Exponent;

    /// <summary>How far the other ratios, without this one, miss its failures' stresses: exp(RMS of the ln ratio) − 1.</summary>
    public double? StressErrorFromOtherRatios { get; internal set; }

    /// <summary>For a model that is a straight line, fitted freely by likelihood: that line.</summary>
    public LifeRegression? Regression { get; internal init; }

    /// <summary>For the same, where lives are lognormal and there is no run-out.</summary>
    public AstmE739? AstmE739 { get; internal init; }

    /// <summary>For Sendeckyj's own fit.</summary>
    public EquivalentStrengths? EquivalentStrengths { get; internal init; }

    internal TestSeries Series { get; }

    internal LikelihoodEstimate? Estimate { get; }

    /// <summary>ln(cycles / fitted life) of each of the series' points.</summary>
    internal double[] Residuals { get; }

    /// <summary>The local slope k = −d(log N)/d(log σ) at a life; null where the curve is level or has ended.</summary>
    public double? SlopeAt(double cycles)
    {
        var (stress, slope) = Curve.Curve.Tangent(Math.Log(Guard.Positive(cycles, "cycles")));
        return -stress / slope is > 0 and < 1e4 and var k ? k : null;
    }

    /// <summary>Lives spread evenly in the logarithm over the tests, run-outs included, and half a decade beyond, for drawing.</summary>
    public IEnumerable<double> LivesToDraw()
    {
        var longest = Math.Exp(Series.Points.Max(point => point.LogCycles));
        return CurveEvaluator.LivesBetween(Math.Max(1, Series.TestedRange.MinCycles / 3), longest * 3);
    }
}
