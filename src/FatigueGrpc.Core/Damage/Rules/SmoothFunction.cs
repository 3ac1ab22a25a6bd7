namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>A polynomial through a costly function's values at the Chebyshev points of an interval, in barycentric form.</summary>
internal sealed class SmoothFunction
{
    private readonly double[] _nodes;
    private readonly double[] _values;

    private SmoothFunction(Func<double, double> function, double from, double to, int points)
    {
        _nodes = [.. Enumerable.Range(0, points).Select(i => double.Lerp(from, to, (1 - Math.Cos(Math.PI * i / (points - 1))) / 2))];
        _values = Array.ConvertAll(_nodes, node => function(node));
    }

    /// <summary>The polynomial, or null where it misses the function by more than the tolerance between its two middle points.</summary>
    /// <param name="function">The function.</param>
    /// <param name="from">The start of the interval.</param>
    /// <param name="to">Its end.</param>
    /// <param name="points">An even number of points.</param>
    /// <param name="tolerance">The absolute error that is allowed.</param>
    public static SmoothFunction? Of(Func<double, double> function, double from, double to, int points, double tolerance)
    {
        var (polynomial, middle) = (new SmoothFunction(function, from, to, points), (from + to) / 2);
        return Math.Abs(polynomial.At(middle) - function(middle)) <= tolerance ? polynomial : null;
    }

    public double At(double x)
    {
        var (sum, weights) = (0.0, 0.0);
        for (var i = 0; i < _nodes.Length; i++)
        {
            if (x == _nodes[i])
            {
                return _values[i];
            }

            var weight = (i % 2 == 0 ? 1 : -1) * (i == 0 || i == _nodes.Length - 1 ? 0.5 : 1) / (x - _nodes[i]);
            (sum, weights) = (sum + (weight * _values[i]), weights + weight);
        }

        return sum / weights;
    }
}
