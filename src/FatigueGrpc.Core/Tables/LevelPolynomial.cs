using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tables;

/// <summary>
/// A level over one cell, in coordinates x (ray) and y (reserve) from −1 to 1: ln Nf as a polynomial in both, and the four things that
/// depend on the ray alone (n, the scatter, and the two ends of the tested lives) as one vector polynomial in x.
/// </summary>
internal sealed class LevelPolynomial
{
    private const int Points = Chebyshev.Points;

    // Element k holds the coefficients of y^k, for x^0 to x^3 and for x^4 to x^7.
    private readonly Coefficients _lowPowers;
    private readonly Coefficients _highPowers;
    private readonly Coefficients _alongRay;

    /// <param name="logLives">ln Nf at the nodes, by reserve and then by ray. It is overwritten.</param>
    /// <param name="alongRay">A level at each node of the ray.</param>
    /// <param name="doubts">What holds throughout the cell.</param>
    public LevelPolynomial(Span<double> logLives, ReadOnlySpan<Level> alongRay, LevelDoubts doubts)
    {
        Doubts = doubts;
        for (var row = 0; row < Points; row++)
        {
            ErrorAcrossReserves = Math.Max(ErrorAcrossReserves, InterpolateColumn(logLives, row, Points, keep: false));
        }

        for (var row = 0; row < Points; row++)
        {
            ErrorAcrossRays = Math.Max(ErrorAcrossRays, Chebyshev.Interpolate(logLives.Slice(row * Points, Points)));
        }

        for (var column = 0; column < Points; column++)
        {
            InterpolateColumn(logLives, column, Points, keep: true);
        }

        Span<double> channels = stackalloc double[4 * Points];
        for (var i = 0; i < Points; i++)
        {
            var level = alongRay[i];
            Vector256.Create(level.DamageExponent, level.ScatterLog10, level.Tested.From, level.Tested.To).CopyTo(channels[(4 * i)..]);
        }

        ExponentError = InterpolateColumn(channels, 0, 4, keep: true) / alongRay[0].DamageExponent;
        for (var channel = 1; channel < 4; channel++)
        {
            InterpolateColumn(channels, channel, 4, keep: true);
        }

        for (var k = 0; k < Points; k++)
        {
            _lowPowers[k] = Vector256.Create<double>(logLives[(k * Points)..]);
            _highPowers[k] = Vector256.Create<double>(logLives[((k * Points) + 4)..]);
            _alongRay[k] = Vector256.Create<double>(channels[(4 * k)..]);
        }
    }

    public LevelDoubts Doubts { get; }

    /// <summary>An estimate of the error in ln Nf from the degree in x.</summary>
    public double ErrorAcrossRays { get; }

    /// <summary>The same from the degree in y.</summary>
    public double ErrorAcrossReserves { get; }

    /// <summary>An estimate of the relative error in n.</summary>
    public double ExponentError { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double LogLife, Vector256<double> AlongRay) Evaluate(double x, double y)
    {
        var (xs, ys, square) = (Vector256.Create(x), Vector256.Create(y), x * x);
        var inX = Vector256.MultiplyAddEstimate(Sum(_highPowers, ys), Vector256.Create(square * square), Sum(_lowPowers, ys));
        var pair = Vector128.MultiplyAddEstimate(inX.GetUpper(), Vector128.Create(square), inX.GetLower());
        return (double.MultiplyAddEstimate(pair[1], x, pair[0]), Sum(_alongRay, xs));
    }

    /// <summary>Estrin's scheme: three dependent steps where Horner's has seven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Sum(in Coefficients c, Vector256<double> t)
    {
        var square = t * t;
        var low = Vector256.MultiplyAddEstimate(Vector256.MultiplyAddEstimate(c[3], t, c[2]), square, Vector256.MultiplyAddEstimate(c[1], t, c[0]));
        var high = Vector256.MultiplyAddEstimate(Vector256.MultiplyAddEstimate(c[7], t, c[6]), square, Vector256.MultiplyAddEstimate(c[5], t, c[4]));
        return Vector256.MultiplyAddEstimate(high, square * square, low);
    }

    private static double InterpolateColumn(Span<double> table, int column, int width, bool keep)
    {
        Span<double> values = stackalloc double[Points];
        for (var row = 0; row < Points; row++)
        {
            values[row] = table[(row * width) + column];
        }

        var error = Chebyshev.Interpolate(values);
        for (var row = 0; keep && row < Points; row++)
        {
            table[(row * width) + column] = values[row];
        }

        return error;
    }

    [InlineArray(Points)]
    private struct Coefficients
    {
        private Vector256<double> _first;
    }
}
