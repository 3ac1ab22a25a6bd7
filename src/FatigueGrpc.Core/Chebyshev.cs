using System.Runtime.Intrinsics;

namespace FatigueGrpc.Core;

/// <summary>Polynomials of degree 7 on [−1, 1], through the Chebyshev points that include both ends.</summary>
internal static class Chebyshev
{
    public const int Points = 8;

    private const int Degree = Points - 1;

    private static readonly double[] Cosines = [.. Enumerable.Range(0, 2 * Degree).Select(step => Math.Cos(Math.PI * step / Degree))];

    // Row i: the Chebyshev series of a 1 at node i. Row k: the Chebyshev polynomial of order k, in powers of t.
    private static readonly Vector512<double>[] SeriesOfNode = [.. Enumerable.Range(0, Points).Select(SeriesOf)];
    private static readonly Vector512<double>[] PowersOfOrder = Polynomials();

    public static double Node(int index) => -Cosines[index];

    /// <summary>
    /// Replaces the values at the nodes by the coefficients of 1, t, t², … Returns the size of the last two Chebyshev terms,
    /// the older one discounted: for a smooth function the error is well below that, and a kink keeps it large.
    /// </summary>
    public static double Interpolate(Span<double> values, int stride)
    {
        var (series, powers) = (Vector512<double>.Zero, Vector512<double>.Zero);
        for (var index = 0; index < Points; index++)
        {
            series += values[index * stride] * SeriesOfNode[index];
        }

        Span<double> terms = stackalloc double[Points];
        series.CopyTo(terms);
        var error = Math.Abs(terms[Degree]) + (Math.Abs(terms[Degree - 1]) / 16);
        for (var order = 0; order < Points; order++)
        {
            powers += terms[order] * PowersOfOrder[order];
        }

        powers.CopyTo(terms);
        for (var power = 0; power < Points; power++)
        {
            values[power * stride] = terms[power];
        }

        return error;
    }

    /// <summary>The polynomial with these coefficients of 1, t, t², …</summary>
    public static double Evaluate(ReadOnlySpan<double> c, double t)
    {
        var square = t * t;
        var (low, high) = (c[0] + (c[1] * t) + ((c[2] + (c[3] * t)) * square), c[4] + (c[5] * t) + ((c[6] + (c[7] * t)) * square));
        return low + (high * (square * square));
    }

    private static double EndWeight(int index) => index is 0 or Degree ? 0.5 : 1;

    private static Vector512<double> SeriesOf(int node) => Vector512.Create<double>([.. Enumerable.Range(0, Points).Select(
        order => EndWeight(node) * EndWeight(order) * 2 / Degree * Cosines[order * (Degree - node) % Cosines.Length])]);

    // T(k+1) = 2t·T(k) − T(k−1).
    private static Vector512<double>[] Polynomials()
    {
        var orders = new double[Points * Points];
        (orders[0], orders[Points + 1]) = (1, 1);
        for (var i = 2 * Points; i < orders.Length; i++)
        {
            orders[i] = (i % Points > 0 ? 2 * orders[i - Points - 1] : 0) - orders[i - (2 * Points)];
        }

        return [.. orders.Chunk(Points).Select(order => Vector512.Create(order))];
    }
}
