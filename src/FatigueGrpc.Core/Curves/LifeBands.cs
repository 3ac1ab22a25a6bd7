using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Curves;

/// <summary>
/// The two-sided confidence and prediction bands of a fitted curve. They hold at each stress, not at all stresses at once.
/// </summary>
public sealed class LifeBands
{
    private readonly ModelCurve _curve;
    private readonly CurveError _error;
    private readonly double _reach;
    private readonly Interval _specimenReach;

    internal LifeBands(
        ModelCurve curve, CurveUncertainty uncertainty, double scatterLog10, ScatterDistribution distribution, double confidence)
    {
        _curve = curve;
        _error = new CurveError(curve, uncertainty);
        _reach = uncertainty.Sample.CriticalValue(confidence) * scatterLog10 * CurveMath.Ln10;

        // A Weibull life reaches farther below its median than above, by as much as its quantiles differ from normal ones.
        var tail = Math.Min((1 - confidence) / 2, 0.49);
        var normal = -Normal.InvCDF(0, 1, tail);
        _specimenReach = new Interval(distribution.Outlived(1 - tail) / normal, distribution.Outlived(tail) / normal);
    }

    /// <summary>Where the true median life at this peak stress lies, in cycles.</summary>
    public Interval Confidence(double peakStress) => Band(peakStress, default);

    /// <summary>Where the life of one more specimen at this peak stress lies, in cycles.</summary>
    public Interval Prediction(double peakStress) => Band(peakStress, _specimenReach);

    private Interval Band(double stress, Interval own)
    {
        var (logLife, error) = (_curve.LogLife(stress), Math.Sqrt(_error.At(stress).Variance));
        return double.IsFinite(logLife + error)
            ? new Interval(
                Math.Exp(logLife - (_reach * double.Hypot(error, own.Lower))),
                Math.Exp(logLife + (_reach * double.Hypot(error, own.Upper))))
            : new Interval(double.NegativeInfinity, double.PositiveInfinity);
    }
}
