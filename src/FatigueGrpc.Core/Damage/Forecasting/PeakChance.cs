using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>
/// How often a random signal's peaks pass a level: an extreme-value law for the highest of a group, fitted by its moments. For Gaussian
/// noise that is Gumbel's law in the square of the distance from the mean. Peaks too skewed for that get a law with a heavier tail.
/// </summary>
/// <param name="Centre">The stress share of the signal's mean.</param>
/// <param name="Mode">The law's location.</param>
/// <param name="Scale">Its scale.</param>
/// <param name="Shape">For a heavy tail, ξ of the general law in the distance itself; null for Gaussian noise.</param>
internal readonly record struct PeakChance(double Centre, double Mode, double Scale, double? Shape)
{
    private const int LeastGroups = 20;

    // The highest peak seen must be no less likely than this, either way, for the signal to pass as random.
    private const double Implausible = 0.002;

    // Gaussian peaks have about this skewness, and that of n of them strays by about 3/√n.
    private const double GaussianSkewness = 0.5;
    private const double SkewnessMargin = 6.5;

    // Kurtosis less the squared skewness is 1 for peaks at two set levels, and about 3 or more where chance spreads them.
    private const double LeastSpread = 1.5;

    // At the first the law is Gumbel's; at a third it would have no skewness.
    private const double LeastShape = 1e-3;
    private const double MostShape = 0.3;

    /// <summary>The law of a window's peaks, or null where they are too few, or do not behave as chance would.</summary>
    /// <param name="window">The stretch of signal.</param>
    /// <param name="strengths">The static strengths.</param>
    /// <param name="highest">The highest stress share among the window's latest cycles.</param>
    /// <param name="cycles">How many those are.</param>
    public static PeakChance? Fit(SignalSegment window, Strengths strengths, double highest, double cycles)
    {
        var sums = window.PeakPowers;
        if (sums[0] < LeastGroups)
        {
            return null;
        }

        var meanStress = window.Stress / (2 * window.Cycles);
        var centre = 2 * window.TensionGroups >= sums[0] ? meanStress / strengths.Tensile : -meanStress / strengths.Compressive;
        var mean = sums[1] / sums[0];
        var variance = MomentAbout(mean, 2, sums);
        var skewness = MomentAbout(mean, 3, sums) / Math.Pow(variance, 1.5);
        if (!((MomentAbout(mean, 4, sums) / (variance * variance)) - (skewness * skewness) > LeastSpread))
        {
            return null;
        }

        var chance = skewness > GaussianSkewness + (SkewnessMargin / Math.Sqrt(sums[0]))
            ? HeavyTailed(centre, mean - centre, variance, skewness)
            : Gaussian(centre, MomentAbout(centre, 2, sums), MomentAbout(centre, 4, sums));
        var neverPassed = Math.Exp(-chance.PerCycle(highest) * cycles);
        return chance.Scale > 1e-6 && neverPassed is > Implausible and < 1 - Implausible ? chance : null;
    }

    /// <summary>The chance, for each cycle, of a peak above this stress share.</summary>
    public double PerCycle(double stressShare)
    {
        var distance = Math.Max(0, stressShare - Centre);
        var rarity = Shape is { } shape
            ? Math.Log(Math.Max(0, 1 + (shape * (distance - Mode) / Scale))) / shape
            : ((distance * distance) - Mode) / Scale;
        return Math.Exp(Math.Min(50, -rarity)) / (RecentLoad.GroupPoints / 2);
    }

    /// <summary>The stress share that is passed once a group.</summary>
    public double CommonShare => Centre + (Shape is null ? Math.Sqrt(Math.Max(0, Mode)) : Mode);

    private static PeakChance Gaussian(double centre, double second, double fourth)
    {
        var scale = Math.Sqrt(6 * (fourth - (second * second))) / Math.PI;
        return new(centre, second - (Constants.EulerMascheroni * scale), scale, null);
    }

    private static PeakChance HeavyTailed(double centre, double mean, double variance, double skewness)
    {
        static (double Mean, double Variance, double Skewness) UnitLaw(double shape)
        {
            var (g1, g2) = (SpecialFunctions.Gamma(1 - shape), SpecialFunctions.Gamma(1 - (2 * shape)));
            var (spread, third) = (g2 - (g1 * g1), SpecialFunctions.Gamma(1 - (3 * shape)) - (3 * g1 * g2) + (2 * g1 * g1 * g1));
            return ((g1 - 1) / shape, spread / (shape * shape), third / Math.Pow(spread, 1.5));
        }

        var shape = Brent.TryFindRoot(shape => UnitLaw(shape).Skewness - skewness, LeastShape, MostShape, 1e-4, 60, out var root) ? root
            : skewness < UnitLaw(MostShape).Skewness ? LeastShape
            : MostShape;
        var scale = Math.Sqrt(variance / UnitLaw(shape).Variance);
        return new(centre, mean - (scale * UnitLaw(shape).Mean), scale, shape);
    }

    /// <summary>The mean of (share − origin)^order, from the sums of the shares' powers.</summary>
    private static double MomentAbout(double origin, int order, ReadOnlySpan<double> sums)
    {
        var moment = 0.0;
        for (var power = 0; power <= order; power++)
        {
            moment += SpecialFunctions.Binomial(order, power) * sums[power] * Math.Pow(-origin, order - power);
        }

        return moment / sums[0];
    }
}
