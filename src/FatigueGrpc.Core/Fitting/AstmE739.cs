using FatigueGrpc.Core.Curves;
using MathNet.Numerics;

namespace FatigueGrpc.Core.Fitting;

/// <summary>The analysis of ASTM E739: log10 N = A + B·x by least squares, where x is log10 σ for Basquin and σ for linear-log.</summary>
public sealed class AstmE739
{
    private readonly LinearStressAxis _axis;
    private readonly LeastSquaresLine _line;
    private readonly double _bandReach;

    internal AstmE739(TestSeries series, LinearStressAxis axis, double confidence)
    {
        _axis = axis;
        _line = new LeastSquaresLine([.. series.Failures.Select(point => X(point.Stress))], [.. series.Failures.Select(Y)]);
        var reach = SmallSample.Quantile(_line.Freedom, 0, 1, (1 + confidence) / 2);
        Intercept = ParameterEstimate.Symmetric("intercept", _line.Intercept, _line.ErrorAt(0), reach);
        Slope = ParameterEstimate.Symmetric("slope", _line.Slope, _line.SlopeError, reach);

        // √(2F), with the quantile of F on 2 and ν degrees of freedom in closed form.
        _bandReach = Math.Sqrt(_line.Freedom * LogMath.ExpM1(-2 * Math.Log(1 - confidence) / _line.Freedom));
        (LackOfFitF, LackOfFitPValue) = TestLinearity(series);
        LinearityRejected = LackOfFitPValue is { } chance ? chance < 1 - confidence : null;
    }

    /// <summary>A.</summary>
    public ParameterEstimate Intercept { get; }

    /// <summary>B.</summary>
    public ParameterEstimate Slope { get; }

    /// <summary>The standard deviation of log10 life, with the number of tests less 2 as its divisor.</summary>
    public double StandardDeviationLog10 => _line.Deviation;

    /// <summary>The F statistic for lack of fit; null without three stress levels and replicates that differ.</summary>
    public double? LackOfFitF { get; }

    /// <summary>The chance of a larger F if the line is the true form.</summary>
    public double? LackOfFitPValue { get; }

    /// <summary>Whether that test rejects the straight line at the confidence asked.</summary>
    public bool? LinearityRejected { get; }

    /// <summary>At a peak stress in MPa, the band of cycles that holds the whole median line at once.</summary>
    public Interval Band(double peakStress)
    {
        var (middle, reach) = (_line.At(X(peakStress)), _bandReach * _line.ErrorAt(X(peakStress)));
        return new Interval(Math.Pow(10, middle - reach), Math.Pow(10, middle + reach));
    }

    private static double Y(TestPoint point) => point.LogCycles / CurveMath.Ln10;

    private double X(double stress) => _axis == LinearStressAxis.LogStress ? Math.Log10(stress) : stress;

    // Working on residuals lets replicates at slightly different measured stresses count as one level.
    private (double? F, double? PValue) TestLinearity(TestSeries series)
    {
        var (between, within) = (0.0, 0.0);
        foreach (var level in series.Levels)
        {
            var residuals = level.Select(point => Y(point) - _line.At(X(point.Stress))).ToArray();
            var mean = residuals.Average();
            between += residuals.Length * mean * mean;
            within += residuals.Sum(residual => (residual - mean) * (residual - mean));
        }

        double upper = series.Levels.Count - 2, lower = series.Failures.Length - series.Levels.Count;
        return upper > 0 && lower > 0 && within > 1e-20
            ? (between / upper / (within / lower), SpecialFunctions.BetaRegularized(lower / 2, upper / 2, within / (within + between)))
            : (null, null);
    }
}
