namespace FatigueGrpc.Core.Fitting.Likelihood;

/// <summary>
/// Widens a parameter's interval to its profile-likelihood interval. That is needed where the likelihood is far from a parabola,
/// so that the information matrix understates the error.
/// </summary>
internal static class ProfileLikelihood
{
    private const int Doublings = 8;
    private const int Bisections = 6;

    /// <summary>The position on a parameter's axis at which the interval ends; infinite if the tests set no bound.</summary>
    /// <param name="estimate">The maximum.</param>
    /// <param name="axis">The index of the parameter among the free ones.</param>
    /// <param name="offset">From the estimate to this end of the interval that the information matrix gives.</param>
    /// <param name="criticalValue">The number of standard errors in that offset.</param>
    public static double End(LikelihoodEstimate estimate, int axis, double offset, double criticalValue)
    {
        // For a straight line through lognormal lives, this loss of log-likelihood gives exactly Student's interval.
        var tests = 1 / (2 * estimate.Sample.ScatterVariance);
        var least = estimate.LogLikelihood - (tests * LogMath.Log1P(criticalValue * criticalValue / tests) / 2);
        var transform = estimate.Function.Axes[axis];
        var centre = transform.PositionOf(estimate.Values[estimate.Function.Model.Free[axis]]);
        var start = estimate.Values;

        bool IsInside(double distance)
        {
            var trial = Maximize(estimate, axis, transform.ValueAt(transform.Clamp(centre + distance)), start);
            start = trial.LogLikelihood >= least ? trial.Values : start;
            return trial.LogLikelihood >= least;
        }

        var (inside, outside) = (offset, offset);
        for (var step = 0; IsInside(outside); step++)
        {
            if (step == Doublings || transform.Clamp(centre + outside) != centre + outside)
            {
                return Math.CopySign(double.PositiveInfinity, offset);
            }

            (inside, outside) = (outside, 2 * outside);
        }

        for (var step = 0; step < Bisections && inside != outside; step++)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = IsInside(middle) ? (middle, outside) : (inside, middle);
        }

        return centre + outside;
    }

    private static Trial Maximize(LikelihoodEstimate estimate, int axis, double value, double[] start)
    {
        var model = estimate.Function.Model;
        double?[] held = [.. model.Held];
        held[model.Free[axis]] = value;
        var function = new LikelihoodFunction(new RegressionModel(model.Parameters, held, model.Predict), estimate.Function.Likelihood);
        var first = MaximumLikelihood.Scan(function, function.At(start), default);
        return first.IsPossible ? LevenbergMarquardt.Maximize(function, first, tolerance: 1e-3, default) : first;
    }
}
