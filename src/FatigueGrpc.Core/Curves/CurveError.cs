namespace FatigueGrpc.Core.Curves;

/// <summary>Carries the uncertainty of a curve's parameters over to its life at any stress, to first order.</summary>
internal sealed class CurveError
{
    private readonly CurveUncertainty _uncertainty;
    private readonly (int Index, ModelCurve Below, ModelCurve Above)[] _neighbours;

    public CurveError(ModelCurve curve, CurveUncertainty uncertainty)
    {
        _uncertainty = uncertainty;
        _neighbours =
        [
            .. from index in Enumerable.Range(0, curve.Parameters.Count)
               where uncertainty[index, index] > 0
               select (index, Moved(curve, index, -1), Moved(curve, index, 1)),
        ];
    }

    /// <summary>
    /// The variance of the fitted ln N at a stress, and its covariance with the fitted scatter of
    /// ln N, both over the square of that scatter.
    /// The variance is +∞ where the life is not finite.
    /// </summary>
    public (double Variance, double WithScatter) At(double stress)
    {
        Span<double> gradient = stackalloc double[_neighbours.Length];
        for (var i = 0; i < gradient.Length; i++)
        {
            var (index, below, above) = _neighbours[i];
            gradient[i] = (above.LogLife(stress) - below.LogLife(stress)) / (above.Parameters[index] - below.Parameters[index])
                / CurveMath.Ln10;
        }

        var (variance, withScatter) = (0.0, 0.0);
        for (var i = 0; i < gradient.Length; i++)
        {
            withScatter += gradient[i] * _uncertainty[_neighbours[i].Index, _uncertainty.Size - 1];
            for (var j = 0; j < gradient.Length; j++)
            {
                variance += gradient[i] * _uncertainty[_neighbours[i].Index, _neighbours[j].Index] * gradient[j];
            }
        }

        return double.IsFinite(variance + withScatter) ? (Math.Max(0, variance), withScatter) : (double.PositiveInfinity, 0);
    }

    // At the edge of what a parameter may be, the difference is one-sided.
    private static ModelCurve Moved(ModelCurve curve, int index, int direction)
    {
        double[] parameters = [.. curve.Parameters];
        parameters[index] += direction * curve.Model.Parameters[index].StepAt(parameters[index]);
        return curve.Model.TryCreate(parameters, curve.Basis) ?? curve;
    }
}
