using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting.Woehler;

/// <summary>The least-squares line of log10 N against log10 S through some failures. Its slope k is positive where life falls.</summary>
internal sealed class FiniteLifeLine
{
    private readonly double _meanX;
    private readonly double _meanY;
    private readonly double _squaredResiduals;

    // Infinite for a held slope, which has no error.
    private readonly double _spreadX;

    public FiniteLifeLine(TestPoint[] failures, double? heldSlope)
    {
        Failures = failures;
        (_meanX, _meanY) = (failures.Average(X), failures.Average(Y));
        _spreadX = heldSlope is null ? failures.Sum(point => Math.Pow(X(point) - _meanX, 2)) : double.PositiveInfinity;
        Slope = heldSlope ?? (-failures.Sum(point => (X(point) - _meanX) * (Y(point) - _meanY)) / _spreadX);
        Freedom = failures.Length - (heldSlope is null ? 2 : 1);
        _squaredResiduals = failures.Sum(point => Math.Pow(Residual(point), 2));
    }

    public TestPoint[] Failures { get; }

    public double Slope { get; }

    public int Freedom { get; }

    /// <summary>The maximum-likelihood standard deviation of log10 life.</summary>
    public double Scatter => Math.Max(1e-7, Math.Sqrt(_squaredResiduals / Failures.Length));

    public double SlopeError => Deviation / Math.Sqrt(_spreadX);

    public SmallSample Sample => new(Freedom, 0.5 / Failures.Length);

    private double Deviation => Math.Sqrt(_squaredResiduals / Freedom);

    public static double X(TestPoint point) => Math.Log10(point.Stress);

    public static double Y(TestPoint point) => point.LogCycles / CurveMath.Ln10;

    /// <summary>log10 N at log10 S.</summary>
    public double At(double x) => _meanY - (Slope * (x - _meanX));

    public double ErrorAt(double x) => Deviation * Math.Sqrt((1.0 / Failures.Length) + (Math.Pow(x - _meanX, 2) / _spreadX));

    public double Residual(TestPoint point) => Y(point) - At(X(point));
}
