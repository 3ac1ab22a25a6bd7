namespace FatigueGrpc.Core.Curves;

/// <summary>
/// A median curve moved along the life axis by a <see cref="DesignShift"/>. What moves is the life beyond N0,
/// so that a curve which starts at the static strength still does.
/// </summary>
internal sealed class DesignCurve(SnCurve median, DesignShift shift, IReadOnlyList<double> constants) : SnCurve
{
    private readonly double _logStart = Math.Log(median.StaticCycles ?? 0);

    public override double? StaticCycles => median.StaticCycles;

    public override IReadOnlyList<double> Constants => constants;

    public override double LogLife(double peakStress)
    {
        var moved = LogLifeFor(median.LogLife(peakStress));
        return shift.Tail is { } tail ? Math.Min(moved, LogMath.LogSum(_logStart, tail.LogLife(peakStress))) : moved;
    }

    /// <summary>The design ln N that goes with a median one, the tail aside.</summary>
    public double LogLifeFor(double medianLogLife) => medianLogLife <= _logStart
        ? medianLogLife
        : LogMath.LogSum(_logStart, shift.ToDesign(CurveMath.LogDifference(medianLogLife, _logStart)));

    public override double PeakStress(double logLife)
    {
        var design = CurveMath.LogDifference(logLife, _logStart);
        return Math.Min(MovedStress(design), shift.Tail?.Stress(design) ?? double.PositiveInfinity);
    }

    // By the chain rule: a difference quotient has too few digits next to the strength, where n* is sought too.
    public override double Slope(double logLife)
    {
        var design = CurveMath.LogDifference(Math.Max(logLife, _logStart + 1e-12), _logStart);
        var beyondStart = shift.ToMedian(design);
        var medianLogLife = LogMath.LogSum(_logStart, beyondStart);
        var slope = shift.Tail is { } tail && tail.Stress(design) < median.PeakStress(medianLogLife)
            ? -tail.Stress(design) / tail.Exponent
            : median.Slope(medianLogLife) * Math.Exp(beyondStart - medianLogLife) / shift.Rate(beyondStart);
        return slope * Math.Exp(logLife - design);
    }

    private double MovedStress(double design) => median.PeakStress(LogMath.LogSum(_logStart, shift.ToMedian(design)));
}
