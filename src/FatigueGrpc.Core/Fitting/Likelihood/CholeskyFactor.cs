namespace FatigueGrpc.Core.Fitting.Likelihood;

/// <summary>
/// Solves symmetric systems of a few unknowns. A search meets indefinite ones often, so they are a result here, not an exception.
/// </summary>
internal sealed class CholeskyFactor
{
    private readonly double[,] _factor;

    private CholeskyFactor(double[,] factor) => _factor = factor;

    /// <summary>
    /// The Cholesky factor of a matrix whose diagonal is first raised by a share of itself; null unless that is positive definite.
    /// </summary>
    public static CholeskyFactor? Of(double[,] matrix, double damping)
    {
        var size = matrix.GetLength(0);
        var factor = new double[size, size];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var rest = matrix[row, column] * (row == column ? 1 + damping : 1);
                for (var k = 0; k < column; k++)
                {
                    rest -= factor[row, k] * factor[column, k];
                }

                factor[row, column] = row == column ? Math.Sqrt(rest) : rest / factor[column, column];
            }

            if (!(factor[row, row] > 0 && double.IsFinite(factor[row, row])))
            {
                return null;
            }
        }

        return new CholeskyFactor(factor);
    }

    public double[] Solve(double[] right)
    {
        double[] x = [.. right];
        for (var row = 0; row < x.Length; row++)
        {
            for (var k = 0; k < row; k++)
            {
                x[row] -= _factor[row, k] * x[k];
            }

            x[row] /= _factor[row, row];
        }

        for (var row = x.Length - 1; row >= 0; row--)
        {
            for (var k = row + 1; k < x.Length; k++)
            {
                x[row] -= _factor[k, row] * x[k];
            }

            x[row] /= _factor[row, row];
        }

        return x;
    }

    /// <summary>The rows of the inverse.</summary>
    public double[][] Inverse()
    {
        var indices = Enumerable.Range(0, _factor.GetLength(0));
        return [.. indices.Select(row => Solve([.. indices.Select(column => row == column ? 1.0 : 0)]))];
    }
}
