namespace FatigueGrpc.Core.Tables;

/// <summary>Polynomials of degree 7 on [−1, 1], through the Chebyshev points that include both ends.</summary>
internal static class Chebyshev
{
    public const int Points = 8;

    private const int Degree = Points - 1;

    private static readonly double[] Cosines = [.. Enumerable.Range(0, 2 * Degree).Select(step => Math.Cos(Math.PI * step / Degree))];

    public static double Node(int index) => -Cosines[index];

    /// <summary>
    /// Replaces the values at the nodes by the coefficients of 1, t, t², … Returns the size of the last two Chebyshev terms,
    /// the older one discounted: for a smooth function the error is well below that, and a kink keeps it large.
    /// </summary>
    public static double Interpolate(Span<double> values, int stride)
    {
        Span<double> series = stackalloc double[Points];
        for (var order = 0; order < Points; order++)
        {
            for (var index = 0; index < Points; index++)
            {
                series[order] += EndWeight(index) * values[index * stride] * Cosines[order * (Degree - index) % Cosines.Length];
            }

            series[order] *= EndWeight(order) * 2 / Degree;
        }

        Span<double> powers = stackalloc double[Points];
        AddAsPowers(series, powers);
        for (var power = 0; power < Points; power++)
        {
            values[power * stride] = powers[power];
        }

        return Math.Abs(series[Degree]) + (Math.Abs(series[Degree - 1]) / 16);
    }

    private static double EndWeight(int index) => index is 0 or Degree ? 0.5 : 1;

    private static void AddAsPowers(ReadOnlySpan<double> series, Span<double> powers)
    {
        // T(−1) is T(1), which starts the recurrence T(k+1) = 2t·T(k) − T(k−1).
        Span<double> previous = [0, 1, 0, 0, 0, 0, 0, 0];
        Span<double> current = [1, 0, 0, 0, 0, 0, 0, 0];
        foreach (var term in series)
        {
            for (var power = Degree; power >= 0; power--)
            {
                powers[power] += term * current[power];
                (previous[power], current[power]) = (current[power], (power > 0 ? 2 * current[power - 1] : 0) - previous[power]);
            }
        }
    }
}
