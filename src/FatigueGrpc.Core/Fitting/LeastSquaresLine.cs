using MathNet.Numerics;

namespace FatigueGrpc.Core.Fitting;

/// <summary>A straight line by least squares, with its standard errors. They are NaN for a line through only two points.</summary>
internal sealed class LeastSquaresLine
{
    private readonly double _meanX;
    private readonly double _spreadX;

    public LeastSquaresLine(double[] x, double[] y)
    {
        (Intercept, Slope) = Fit.Line(x, y);
        Freedom = x.Length - 2;
        _meanX = x.Average();
        _spreadX = x.Sum(value => (value - _meanX) * (value - _meanX));

        var missed = x.Zip(y, (at, value) => Math.Pow(value - At(at), 2)).Sum();
        var explained = Slope * Slope * _spreadX;
        Deviation = Freedom > 0 ? Math.Sqrt(missed / Freedom) : double.NaN;
        RSquared = missed > 0 ? explained / (explained + missed) : 1;
    }

    public double Intercept { get; }

    public double Slope { get; }

    public int Freedom { get; }

    public double Deviation { get; }

    public double RSquared { get; }

    public double SlopeError => Deviation / Math.Sqrt(_spreadX);

    public double At(double x) => Intercept + (Slope * x);

    public double ErrorAt(double x) => Deviation * Math.Sqrt((1.0 / (Freedom + 2)) + ((x - _meanX) * (x - _meanX) / _spreadX));
}
