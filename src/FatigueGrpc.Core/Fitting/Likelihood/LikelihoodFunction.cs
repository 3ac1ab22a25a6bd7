namespace FatigueGrpc.Core.Fitting.Likelihood;

/// <summary>One set of parameters, with the lives that it gives and their likelihood at the best scale.</summary>
/// <param name="Values">All the model's parameters.</param>
/// <param name="Positions">The free ones, along their axes.</param>
/// <param name="LogLives">Each test's median ln N.</param>
/// <param name="LogLikelihood">−∞ where some test is impossible.</param>
/// <param name="Scale">The scale of ln N.</param>
internal sealed record Trial(double[] Values, double[] Positions, double[] LogLives, double LogLikelihood, double Scale)
{
    public bool IsPossible => double.IsFinite(LogLikelihood);
}

/// <summary>The likelihood of some tests over a model's free parameters, and its derivatives.</summary>
internal sealed class LikelihoodFunction
{
    private const double Step = 1e-7;

    public LikelihoodFunction(RegressionModel model, CensoredLikelihood likelihood)
    {
        (Model, Likelihood) = (model, likelihood);
        var lowestFailure = likelihood.Points.Where(point => !point.Runout).Min(point => point.Stress);
        Axes = Array.ConvertAll(model.Free, index => new ParameterTransform(model.Parameters[index], lowestFailure));
    }

    public RegressionModel Model { get; }

    public CensoredLikelihood Likelihood { get; }

    /// <summary>One for each free parameter.</summary>
    public ParameterTransform[] Axes { get; }

    /// <summary>The trial at these values, with the held ones put in and the others brought within range.</summary>
    public Trial At(double[] values)
    {
        double[] complete = [.. values.Select((value, index) => Model.Held[index] ?? value)];
        return At(complete, [.. Axes.Select((axis, j) => axis.PositionOf(complete[Model.Free[j]]))]);
    }

    public Trial Moved(Trial from, double[] step)
    {
        var positions = new double[step.Length];
        for (var j = 0; j < step.Length; j++)
        {
            positions[j] = Axes[j].Clamp(from.Positions[j] + step[j]);
        }

        return At(from.Values, positions);
    }

    /// <summary>
    /// For each free parameter, how every test's ln N changes along its axis: by forward differences, or by more exact central ones.
    /// </summary>
    public double[][] Jacobian(Trial trial, bool central)
    {
        var columns = new double[Axes.Length][];
        for (var j = 0; j < columns.Length; j++)
        {
            var step = Step * (central ? 10 : 1) * Math.Max(1, Math.Abs(trial.Positions[j]));
            var above = Beside(trial, j, step);
            var below = central || above.Offset == 0 ? Beside(trial, j, -step) : (0, trial.LogLives);
            columns[j] = new double[trial.LogLives.Length];
            for (var i = 0; i < columns[j].Length; i++)
            {
                var change = (above.LogLives[i] - below.LogLives[i]) / (above.Offset - below.Offset);
                columns[j][i] = double.IsFinite(change) ? change : 0;
            }
        }

        return columns;
    }

    /// <summary>
    /// The gradient of the log-likelihood, and its information matrix as if ln N were linear in the positions.
    /// Both have one more entry than there are axes, for ln scale. Only the lower triangle is filled.
    /// </summary>
    public (double[] Gradient, double[,] Information) Derivatives(Trial trial, double[][] jacobian)
    {
        var last = Axes.Length;
        var (gradient, information) = (new double[last + 1], new double[last + 1, last + 1]);
        Span<double> rates = stackalloc double[last];
        for (var i = 0; i < trial.LogLives.Length; i++)
        {
            var (z, slope, curvature) = Likelihood.Term(i, trial.LogLives[i], trial.Scale);
            if (curvature == 0 && slope == 0)
            {
                continue;
            }

            information[last, last] -= z * ((curvature * z) + slope);
            for (var j = 0; j < last; j++)
            {
                rates[j] = jacobian[j][i] / trial.Scale;
                gradient[j] -= slope * rates[j];
                information[last, j] -= ((curvature * z) + slope) * rates[j];
                for (var k = 0; k <= j; k++)
                {
                    information[j, k] -= curvature * rates[j] * rates[k];
                }
            }
        }

        return (gradient, information);
    }

    private Trial At(double[] values, double[] positions)
    {
        values = ValuesAt(values, positions);
        var logLives = new double[Likelihood.Points.Length];
        var (logLikelihood, scale) = Model.Predict(values, Likelihood.Points, logLives)
            ? Likelihood.AtBestScale(logLives)
            : (double.NegativeInfinity, double.NaN);
        return new Trial(values, positions, logLives, logLikelihood, scale);
    }

    private double[] ValuesAt(double[] values, double[] positions)
    {
        double[] moved = [.. values];
        for (var j = 0; j < positions.Length; j++)
        {
            moved[Model.Free[j]] = Axes[j].ValueAt(positions[j]);
        }

        return moved;
    }

    // The lives a small step away; the trial's own where there is no room for one.
    private (double Offset, double[] LogLives) Beside(Trial trial, int axis, double step)
    {
        double[] positions = [.. trial.Positions];
        positions[axis] += step;
        var logLives = new double[trial.LogLives.Length];
        var hasRoom = Axes[axis].Clamp(positions[axis]) == positions[axis]
            && Model.Predict(ValuesAt(trial.Values, positions), Likelihood.Points, logLives);
        return hasRoom ? (positions[axis] - trial.Positions[axis], logLives) : (0, trial.LogLives);
    }
}
