using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting;

/// <summary>Finds the tests that lie so far from their curve that one series in twenty would have such a test by chance.</summary>
internal static class Outliers
{
    // Below this the residuals are the rounding of computed lives.
    private const double LeastScatter = 1e-3;

    /// <summary>Their indices in the table. A run-out can only be too long.</summary>
    public static IEnumerable<int> Of(CurveFit fit)
    {
        var (distribution, scatter) = (fit.Curve.ScatterDistribution, fit.ScatterLog10.Value);
        var count = (double)(fit.Estimate?.Function.Likelihood.Points.Count(point => !point.Runout) ?? fit.Failures);
        var freedom = count - (fit.Estimate?.Function.Axes.Length ?? fit.Parameters.Count) - 1;
        if (freedom < 1 || scatter < LeastScatter)
        {
            return [];
        }

        // Student's t for the scatter of the other tests, with Bonferroni's correction, restated for the scatter of all.
        var t = SmallSample.Quantile(freedom, 0, 1, 1 - (0.025 / count));
        var farthest = t * Math.Sqrt(count / (freedom + (t * t)));
        var scale = scatter * CurveMath.Ln10 / distribution.Deviation();
        return from each in fit.Series.Points.Zip(fit.Residuals)
               let score = distribution.NormalScore(each.Second / scale)
               where score > farthest || (score < -farthest && !each.First.Runout)
               select each.First.Index;
    }
}
