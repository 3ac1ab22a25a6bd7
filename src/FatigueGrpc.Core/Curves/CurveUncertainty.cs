namespace FatigueGrpc.Core.Curves;

/// <summary>How far a fitted curve may be from the true one.</summary>
public sealed class CurveUncertainty
{
    private readonly double[] _covariance;

    /// <summary>The uncertainty of a curve of this model.</summary>
    /// <param name="model">The curve's model.</param>
    /// <param name="relativeCovariance">See <see cref="RelativeCovariance"/>.</param>
    /// <param name="degreesOfFreedom">See <see cref="DegreesOfFreedom"/>.</param>
    /// <exception cref="InvalidInputException">The covariance does not go with the model.</exception>
    public CurveUncertainty(CurveModel model, IEnumerable<double> relativeCovariance, double degreesOfFreedom)
    {
        _covariance = [.. relativeCovariance];
        Size = model.Parameters.Count + 1;
        DegreesOfFreedom = Guard.InRange(degreesOfFreedom, SmallSample.LeastFreedom, 1e9, "degrees_of_freedom");
        if (!IsCovariance())
        {
            throw new InvalidInputException(
                "relative_covariance",
                $"This is not the {Size} by {Size} covariance of a {model.Name} fit. Keep the values that the fit wrote, or leave the uncertainty out.");
        }
    }

    /// <summary>
    /// The covariance of the model's parameters and, lastly, of the scatter of log10 life: row by
    /// row, and divided by the square of that scatter.
    /// </summary>
    public IReadOnlyList<double> RelativeCovariance => _covariance;

    /// <summary>The degrees of freedom of the scatter.</summary>
    public double DegreesOfFreedom { get; }

    internal int Size { get; }

    internal SmallSample Sample => new(DegreesOfFreedom, this[Size - 1, Size - 1]);

    internal double this[int row, int column] => _covariance[(row * Size) + column];

    private bool IsCovariance()
    {
        if (_covariance.Length != Size * Size || !Array.TrueForAll(_covariance, double.IsFinite))
        {
            return false;
        }

        for (var i = 0; i < Size; i++)
        {
            if (this[i, i] < 0)
            {
                return false;
            }
        }

        return this[Size - 1, Size - 1] is > 1e-12 and < 1e12;
    }
}
