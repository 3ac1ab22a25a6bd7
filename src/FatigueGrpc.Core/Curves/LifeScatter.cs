using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Curves;

/// <summary>The distribution of z = (ln N − ln of the median life)/scale.</summary>
internal static class LifeScatter
{
    /// <summary>ln ln 2, the median of the smallest-extreme-value distribution that a Weibull life's logarithm has.</summary>
    public const double ExtremeValueMedian = -0.36651292058166435;

    /// <summary>The distance from the 10 % to the 90 % quantile of a normal distribution, in standard deviations.</summary>
    public const double TenToNinety = 2.5631031310892016;

    /// <summary>The standard deviation of z.</summary>
    public static double Deviation(this ScatterDistribution distribution) =>
        distribution == ScatterDistribution.Weibull ? Math.PI / Math.Sqrt(6) : 1;

    /// <summary>The life that this share of specimens outlives, in standard deviations of ln N above the median.</summary>
    public static double Outlived(this ScatterDistribution distribution, double share) => distribution == ScatterDistribution.Weibull
        ? (Math.Log(-Math.Log(share)) - ExtremeValueMedian) / distribution.Deviation()
        : -Normal.InvCDF(0, 1, share);

    /// <summary>The standard normal value that is as rare as this z.</summary>
    public static double NormalScore(this ScatterDistribution distribution, double z) => distribution == ScatterDistribution.Weibull
        ? Normal.InvCDF(0, 1, -LogMath.ExpM1(-Math.Exp(z + ExtremeValueMedian)))
        : z;

    /// <summary>
    /// One test's log-likelihood at z, and its first two derivatives: of the density for a failure, of survival for a run-out.
    /// </summary>
    public static (double Value, double Slope, double Curvature) LogLikelihood(this ScatterDistribution distribution, double z, bool runout)
    {
        if (distribution == ScatterDistribution.Weibull)
        {
            var hazard = Math.Exp(z + ExtremeValueMedian);
            return runout ? (-hazard, -hazard, -hazard) : (z + ExtremeValueMedian - hazard, 1 - hazard, -hazard);
        }

        var logDensity = (-z * z / 2) - Constants.LogSqrt2Pi;
        return runout ? NormalSurvival(z, logDensity) : (logDensity, -z, -1);
    }

    private static (double Value, double Slope, double Curvature) NormalSurvival(double z, double logDensity)
    {
        // Far out the tail underflows, and the continued fraction of its hazard is exact to ten digits.
        if (z > 30)
        {
            var excess = 1 / (z + (2 / (z + (3 / z))));
            return (logDensity - Math.Log(z + excess), -z - excess, -(z + excess) * excess);
        }

        var logSurvival = Math.Log(SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2);
        var hazard = Math.Exp(logDensity - logSurvival);
        return (logSurvival, -hazard, -hazard * (hazard - z));
    }
}
