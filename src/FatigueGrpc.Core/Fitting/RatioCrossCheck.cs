using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Fitting;

/// <summary>Leaves out each ratio in turn, and predicts the stresses of its failures from the other curves.</summary>
internal static class RatioCrossCheck
{
    /// <summary>Gives each fit its error, and returns the error over all failures; null for one curve, or without a strength.</summary>
    public static double? Run(Strengths? strengths, IReadOnlyList<CurveFit> fits, CancellationToken cancellation)
    {
        if (strengths is null || fits.Count < 2)
        {
            return null;
        }

        var total = 0.0;
        foreach (var fit in fits)
        {
            LongWork.Check(cancellation);
            var others = new CurveMaterial(strengths, fits.Where(other => other != fit).Select(other => other.Curve));
            var squares = fit.Series.Failures.Sum(point =>
                Math.Pow(Math.Log(others.PeakStressAt(fit.Curve.StressRatio, Math.Exp(point.LogCycles)) / point.Stress), 2));
            fit.StressErrorFromOtherRatios = Error(squares, fit.Failures);
            total += squares;
        }

        return Error(total, fits.Sum(fit => fit.Failures));
    }

    // Null where the other curves have run out of stress before one of these lives.
    private static double? Error(double squares, int count) => double.IsFinite(squares) ? LogMath.ExpM1(Math.Sqrt(squares / count)) : null;
}
