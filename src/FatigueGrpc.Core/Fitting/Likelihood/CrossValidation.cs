using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting.Likelihood;

/// <summary>Predicts each failure from a fit that has not seen it.</summary>
internal static class CrossValidation
{
    private const int Folds = 10;

    /// <summary>The sum over the failures of log10(observed / predicted life) squared; +∞ if one gets no finite life.</summary>
    public static double SquaredErrors(LikelihoodEstimate estimate, CancellationToken cancellation)
    {
        // The points are in order of stress, so dealing them out in turn spreads every fold over the whole curve.
        var (model, likelihood) = (estimate.Function.Model, estimate.Function.Likelihood);
        var total = 0.0;
        foreach (var fold in likelihood.Points.Where(point => !point.Runout).Index().GroupBy(each => each.Index % Folds, each => each.Item))
        {
            var unseen = fold.ToArray();
            var hidden = unseen.Select(point => point.Index).ToHashSet();
            var seen = Array.FindAll(likelihood.Points, point => !hidden.Contains(point.Index));
            var function = new LikelihoodFunction(model, new CensoredLikelihood(seen, likelihood.Distribution));
            var start = function.At(estimate.Values);
            var logLives = new double[unseen.Length];
            if (!start.IsPossible
                || !model.Predict(LevenbergMarquardt.Maximize(function, start, tolerance: 1e-4, cancellation).Values, unseen, logLives))
            {
                return double.PositiveInfinity;
            }

            total += unseen.Zip(logLives, (point, logLife) => Math.Pow((point.LogCycles - logLife) / CurveMath.Ln10, 2)).Sum();
        }

        return total;
    }
}
