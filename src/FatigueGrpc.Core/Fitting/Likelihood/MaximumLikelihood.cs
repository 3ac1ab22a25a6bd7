namespace FatigueGrpc.Core.Fitting.Likelihood;

/// <summary>Finds the parameters of any <see cref="RegressionModel"/> under which the tests are most likely.</summary>
internal static class MaximumLikelihood
{
    // The starting points are compared on about this many tests, so that a large table costs little more than one search.
    private const int SubsampleSize = 300;
    private const int MostStarts = 4;

    /// <summary>
    /// The best maximum from the most promising guesses; null if no parameters were found that give every test a life.
    /// </summary>
    /// <param name="model">What is fitted.</param>
    /// <param name="points">The tests, with at least one failure.</param>
    /// <param name="options">The distribution of lives and the level of the intervals.</param>
    /// <param name="guesses">Rough values of all the parameters, held ones included.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static LikelihoodEstimate? Fit(
        RegressionModel model, TestPoint[] points, FitOptions options, IEnumerable<double[]> guesses, CancellationToken cancellation)
    {
        var function = new LikelihoodFunction(model, new CensoredLikelihood(points, options.ScatterDistribution));
        var subsample = points.Length > 2 * SubsampleSize
            ? new LikelihoodFunction(model, new CensoredLikelihood(Thinned(points), options.ScatterDistribution))
            : function;
        var maxima = Starts(subsample, guesses, cancellation)
            .Select(start => LevenbergMarquardt.Maximize(subsample, start, tolerance: 1e-6, cancellation))
            .OrderByDescending(maximum => maximum.LogLikelihood);
        var best = maxima.Select(maximum => function.At(maximum.Values)).FirstOrDefault(trial => trial.IsPossible);
        return best is null
            ? null
            : new LikelihoodEstimate(
                function, LevenbergMarquardt.Maximize(function, best, tolerance: 1e-12 * points.Length, cancellation), options.Confidence);
    }

    private static IEnumerable<Trial> Starts(LikelihoodFunction function, IEnumerable<double[]> guesses, CancellationToken cancellation)
    {
        // A guess ignores the held values, and may be far off once they are put in.
        var anyHeld = function.Model.Held.Any(value => value is not null);
        return guesses
            .Where(guess => !guess.Any(double.IsNaN))
            .Select(function.At)
            .Select(trial => anyHeld || !trial.IsPossible ? Scan(function, trial, cancellation) : trial)
            .Where(trial => trial.IsPossible)
            .OrderByDescending(trial => trial.LogLikelihood)
            .Take(function.Axes.Length <= 2 ? 2 : MostStarts);
    }

    /// <summary>Tries each free parameter in turn at distances that double, and keeps the best.</summary>
    public static Trial Scan(LikelihoodFunction function, Trial trial, CancellationToken cancellation)
    {
        for (var axis = 0; axis < function.Axes.Length; axis++)
        {
            LongWork.Check(cancellation);
            var (from, step) = (trial, new double[function.Axes.Length]);
            for (var distance = 0.25; distance < 2000; distance *= 2)
            {
                foreach (var signed in (ReadOnlySpan<double>)[distance, -distance])
                {
                    step[axis] = signed;
                    var moved = function.Moved(from, step);
                    trial = moved.LogLikelihood > trial.LogLikelihood ? moved : trial;
                }
            }
        }

        return trial;
    }

    // The extreme stresses stay in, since they decide which parameters are possible at all.
    private static TestPoint[] Thinned(TestPoint[] points)
    {
        var stride = points.Length / SubsampleSize;
        var (lowest, highest) = (points.Where(point => !point.Runout).MinBy(point => point.Stress), points.MaxBy(point => point.Stress));
        return [.. points.Where((point, index) => index % stride == stride / 2 || point == lowest || point == highest)];
    }
}
