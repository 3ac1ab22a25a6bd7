using MathNet.Numerics.Interpolation;

namespace FatigueGrpc.Core.Curves;

/// <summary>Takes a median life to its design life, both as ln(N − N0). It is smooth and always rises, so it has an inverse.</summary>
internal sealed class DesignShift
{
    // Where a bound gains less than this share of what the median gains, the tests no longer support the curve's shape.
    private const double LeastRate = 0.25;
    private const double KnotStep = 0.3;
    private const int KnotsEachWay = 20;

    private readonly double[] _medians;
    private readonly double[] _designs;
    private readonly CubicSpline? _spline;

    private DesignShift(List<(double Median, double Design)> knots, PowerTail? tail)
    {
        _medians = [.. knots.Select(knot => knot.Median)];
        _designs = [.. knots.Select(knot => knot.Design)];
        _spline = knots.Count > 2 ? CubicSpline.InterpolatePchipSorted(_medians, _designs) : null;
        Tail = tail;
    }

    /// <summary>What limits the design life at stresses below those at which the bound still rises.</summary>
    public PowerTail? Tail { get; }

    public static DesignShift Constant(double shift) => new([(0, -shift)], null);

    /// <summary>
    /// Follows a shift that depends on the stress, from the middle of the tested lives outwards; null if it is not finite there.
    /// </summary>
    public static DesignShift? Following(SnCurve curve, Interval testedLogLives, Func<double, double> shiftAt)
    {
        var logStart = Math.Log(curve.StaticCycles ?? 0);
        var centre = (testedLogLives.Lower + testedLogLives.Upper) / 2;
        var width = Math.Max(0.25, (testedLogLives.Upper - testedLogLives.Lower) / 6);

        double StressAt(double median) => curve.PeakStress(LogMath.LogSum(logStart, median));

        IEnumerable<(double Median, double Design)> Walk(int direction) => Enumerable.Range(0, KnotsEachWay)
            .Select(index => centre + (direction * width * Math.Sinh(index * KnotStep)))
            .Select(median => (Median: median, Design: StressAt(median) is > 0 and var stress ? median - shiftAt(stress) : double.NaN))
            .TakeWhile(knot => double.IsFinite(knot.Design) && Math.Abs(knot.Median) < 150);

        var knots = Descend(Walk(-1));
        if (knots.Count == 0)
        {
            return null;
        }

        var stopped = Ascend(knots, Walk(1).Skip(1));
        var exponent = 2 * width / Math.Log(StressAt(centre - width) / StressAt(centre + width));
        var tail = new PowerTail(StressAt(knots[^1].Median), knots[^1].Design, exponent > 0.2 ? Math.Min(exponent / 2, 1000) : 0.1);

        // A curve with a fatigue limit needs the tail in any case, or its design curve would keep the median's limit.
        return new DesignShift(knots, stopped || double.IsPositiveInfinity(curve.LogLife(tail.FromStress / 2)) ? tail : null);
    }

    public double ToDesign(double median) =>
        median <= _medians[0] ? median - (_medians[0] - _designs[0])
        : median >= _medians[^1] ? median - (_medians[^1] - _designs[^1])
        : _spline?.Interpolate(median) ?? (_designs[0] + (Rate(median) * (median - _medians[0])));

    public double ToMedian(double design)
    {
        if (design <= _designs[0] || design >= _designs[^1])
        {
            var end = design <= _designs[0] ? 0 : _designs.Length - 1;
            return design + (_medians[end] - _designs[end]);
        }

        var above = Array.FindIndex(_designs, knot => knot >= design);
        return CurveMath.Solve(ToDesign, design, _medians[above - 1], _medians[above]);
    }

    /// <summary>d(design)/d(median).</summary>
    public double Rate(double median) => median <= _medians[0] || median >= _medians[^1]
        ? 1
        : Math.Max(LeastRate / 10, _spline?.Differentiate(median) ?? ((_designs[1] - _designs[0]) / (_medians[1] - _medians[0])));

    // Towards short lives a bound that would rise again is pushed down, which is the safe side.
    private static List<(double Median, double Design)> Descend(IEnumerable<(double Median, double Design)> bounds)
    {
        List<(double Median, double Design)> knots = [];
        foreach (var (median, design) in bounds)
        {
            knots.Insert(
                0, (median, knots.Count == 0 ? design : Math.Min(design, knots[0].Design - (LeastRate * (knots[0].Median - median)))));
        }

        return knots;
    }

    // True if the bound stopped rising.
    private static bool Ascend(List<(double Median, double Design)> knots, IEnumerable<(double Median, double Design)> bounds)
    {
        foreach (var knot in bounds)
        {
            if (knot.Design - knots[^1].Design < LeastRate * (knot.Median - knots[^1].Median))
            {
                return true;
            }

            knots.Add(knot);
        }

        return false;
    }
}

/// <summary>A power law from one point of a design curve down to zero stress. At higher stresses it limits nothing.</summary>
internal sealed record PowerTail(double FromStress, double FromLogLife, double Exponent)
{
    public double LogLife(double stress) =>
        stress < FromStress ? FromLogLife + (Exponent * Math.Log(FromStress / stress)) : double.PositiveInfinity;

    public double Stress(double logLife) =>
        logLife > FromLogLife ? FromStress * Math.Exp((FromLogLife - logLife) / Exponent) : double.PositiveInfinity;
}
