using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting.Likelihood;

/// <summary>The log-likelihood of the density of log10 life, given each test's median ln N. A run-out is a right-censored life.</summary>
internal sealed class CensoredLikelihood(TestPoint[] points, ScatterDistribution distribution)
{
    /// <summary>Tests that lie exactly on a curve would otherwise have an infinite likelihood.</summary>
    public const double LeastScale = 1e-7;

    private readonly int _failures = points.Count(point => !point.Runout);

    public TestPoint[] Points => points;

    public ScatterDistribution Distribution => distribution;

    /// <summary>At a given scale of ln N; −∞ where some test is impossible.</summary>
    public double At(double[] logLives, double scale) => IsPossible(logLives) ? Sum(logLives, 1 / scale).Value : double.NegativeInfinity;

    /// <summary>At the scale that makes it largest. It is concave in 1/scale, so Newton's method finds that.</summary>
    public (double LogLikelihood, double Scale) AtBestScale(double[] logLives)
    {
        if (!IsPossible(logLives))
        {
            return (double.NegativeInfinity, double.NaN);
        }

        var precision = FirstPrecision(logLives);
        for (var step = 0; ; step++)
        {
            var (value, slope, curvature) = Sum(logLives, precision);
            var next = Math.Min(1 / LeastScale, Math.Clamp(precision - (slope / curvature), precision / 2, precision * 2));
            if (step == 100 || !(Math.Abs(next - precision) > 1e-8 * precision))
            {
                return (double.IsNaN(value) ? double.NegativeInfinity : value, 1 / precision);
            }

            precision = next;
        }
    }

    /// <summary>
    /// z of one test, and the first two derivatives of its log-likelihood there. All are 0 for a run-out that could never fail.
    /// </summary>
    public (double Z, double Slope, double Curvature) Term(int index, double logLife, double scale)
    {
        if (double.IsPositiveInfinity(logLife))
        {
            return default;
        }

        var z = (points[index].LogCycles - logLife) / scale;
        var (_, slope, curvature) = distribution.LogLikelihood(z, points[index].Runout);
        return (z, slope, curvature);
    }

    private bool IsPossible(double[] logLives)
    {
        for (var i = 0; i < points.Length; i++)
        {
            if (!(Math.Abs(logLives[i]) < 1e100 || (points[i].Runout && logLives[i] > 0)))
            {
                return false;
            }
        }

        return true;
    }

    // Exact for lognormal failures. The cap keeps one far test from overflowing a Weibull term.
    private double FirstPrecision(double[] logLives)
    {
        var (squares, largest) = (0.0, 0.0);
        for (var i = 0; i < points.Length; i++)
        {
            var residual = points[i].LogCycles - logLives[i];
            squares += points[i].Runout && residual < 0 ? 0 : residual * residual;
            largest = Math.Max(largest, residual);
        }

        return Math.Min(1 / LeastScale, Math.Min(Math.Sqrt(_failures / squares) * distribution.Deviation(), 20 / largest));
    }

    private (double Value, double Slope, double Curvature) Sum(double[] logLives, double precision)
    {
        var (value, slope, curvature) =
            (_failures * Math.Log(precision * CurveMath.Ln10), _failures / precision, -_failures / (precision * precision));
        for (var i = 0; i < points.Length; i++)
        {
            var residual = points[i].LogCycles - logLives[i];
            if (residual > -1e100)
            {
                var term = distribution.LogLikelihood(precision * residual, points[i].Runout);
                value += term.Value;
                slope += term.Slope * residual;
                curvature += term.Curvature * residual * residual;
            }
        }

        return (value, slope, curvature);
    }
}
