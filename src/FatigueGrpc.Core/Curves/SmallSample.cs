using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Curves;

/// <summary>
/// What a finite number of tests adds to a bound. The fitted scatter is treated as chi-distributed, which is exact for a straight line
/// through lognormal failures; run-outs and Weibull lives enter through the degrees of freedom that their information amounts to.
/// </summary>
/// <param name="Freedom">The degrees of freedom of the scatter.</param>
/// <param name="ScatterVariance">The variance of the fitted scatter over its square.</param>
internal readonly record struct SmallSample(double Freedom, double ScatterVariance)
{
    public const double LeastFreedom = 0.5;

    /// <summary>The factor that undoes the low bias of a maximum-likelihood scatter: √(n/(n − p)) without run-outs.</summary>
    public double Inflation => Math.Sqrt(1 / (2 * ScatterVariance * Freedom));

    public static SmallSample Of(double scatterVariance, int fittedParameters) =>
        new(Math.Max(LeastFreedom, (1 / (2 * scatterVariance)) - fittedParameters), scatterVariance);

    /// <summary>How many maximum-likelihood standard errors a two-sided interval reaches to either side.</summary>
    public double CriticalValue(double confidence) => Inflation * Quantile(Freedom, 0, 1, (1 + confidence) / 2);

    /// <summary>The two-sided interval of a maximum-likelihood scatter.</summary>
    public Interval ScatterInterval(double scatter, double confidence)
    {
        var (freedom, unbiased) = (Freedom, scatter * Inflation);

        // Beyond this the library's inverse is slow, and Fisher's approximation is good to five digits.
        double End(double share) => freedom > 5000
            ? unbiased * Math.Exp(-Normal.InvCDF(0, 1, share) / Math.Sqrt(2 * freedom))
            : unbiased * Math.Sqrt(freedom / ChiSquared.InvCDF(freedom, share));

        return new Interval(End((1 + confidence) / 2), End((1 - confidence) / 2));
    }

    /// <summary>
    /// The quantile of (shift + spread·Z)/S, where Z is standard normal and S² is chi-squared over its degrees of freedom:
    /// Student's t for a shift of 0 and a spread of 1, and otherwise a multiple of the noncentral t, which the numerics library lacks.
    /// </summary>
    public static double Quantile(double freedom, double shift, double spread, double probability)
    {
        spread = Math.Max(spread, 1e-9);
        var nodes = Nodes(freedom, spread / Math.Abs(shift));
        var total = nodes.Sum(node => node.Weight);

        // On these two scales the distribution function is nearly a straight line, whatever the degrees of freedom.
        double Score(double position)
        {
            var (bound, sum) = (Math.Sinh(position), 0.0);
            foreach (var (scatter, weight) in nodes)
            {
                sum += weight * Normal.CDF(0, 1, ((bound * scatter) - shift) / spread);
            }

            return Math.Round(Normal.InvCDF(0, 1, Math.Min(1, sum / total)), 10);
        }

        var target = Math.Round(Normal.InvCDF(0, 1, probability), 10);
        var near = Math.Asinh(shift + (spread * target));
        var isNear = Score(near - 0.5) < target && Score(near + 0.5) > target;
        return Math.Sinh(isNear ? CurveMath.Solve(Score, target, near - 0.5, near + 0.5) : CurveMath.Solve(Score, target, -60, 60));
    }

    // The trapezoid rule in ln S, with steps that resolve both the density and the rise of the normal term.
    private static List<(double Scatter, double Weight)> Nodes(double freedom, double rise)
    {
        var width = Math.Min(0.3, 1 / Math.Sqrt(2 * freedom));
        var step = 0.7 * Math.Clamp(rise, width / 50, width);
        List<(double, double)> nodes = [(1, 1)];
        foreach (var direction in (ReadOnlySpan<double>)[-step, step])
        {
            for (var (x, logWeight) = (direction, 0.0); logWeight > -25; x += direction)
            {
                logWeight = freedom * (x - (LogMath.ExpM1(2 * x) / 2));
                nodes.Add((Math.Exp(x), Math.Exp(logWeight)));
            }
        }

        return nodes;
    }
}
