using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Core.Tests.Curves;
using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Tests.Fitting;

/// <summary>Draws tests from a known curve.</summary>
internal static class Synthetic
{
    /// <summary>Tests dealt in turn to the stresses, and stopped at a number of cycles.</summary>
    public static FatigueTest[] Draw(
        SnCurve curve,
        IReadOnlyList<double> stresses,
        int count,
        double scatterLog10,
        Random random,
        double stopAt = double.PositiveInfinity,
        ScatterDistribution distribution = default) =>
    [
        .. from index in Enumerable.Range(0, count)
           let stress = stresses[index % stresses.Count]
           let life = Life(curve, stress, scatterLog10, random.NextDouble(), distribution)
           select new FatigueTest(stress, stress * SampleCurves.Ratio, Math.Min(life, stopAt), life > stopAt),
    ];

    /// <summary>The life that a share of specimens outlives.</summary>
    public static double Life(SnCurve curve, double stress, double scatterLog10, double outlivedBy, ScatterDistribution distribution)
    {
        var median = Math.Exp(curve.LogLife(stress));
        var shape = Math.PI / (Math.Sqrt(6) * Math.Log(10) * scatterLog10);
        return distribution == ScatterDistribution.Weibull
            ? median * Math.Pow(Math.Log(outlivedBy) / Math.Log(0.5), 1 / shape)
            : median * Math.Pow(10, -Normal.InvCDF(0, scatterLog10, outlivedBy));
    }

    public static double[] Stresses(double lowest, double highest, int count) =>
        [.. Enumerable.Range(0, count).Select(index => lowest + ((highest - lowest) * index / (count - 1)))];

    public static CurveFit Fit(FatigueTest[] tests, FitOptions options) =>
        MaterialFit.Of(new TestTable(tests, SampleCurves.Strength), options).Fits[0];
}
