namespace FatigueGrpc.Core.Fitting.Likelihood;

/// <summary>
/// Levenberg and Marquardt's method, from one start to the nearest maximum. The numerics library's own version knows
/// neither censored residuals nor parameters that give no life.
/// </summary>
internal static class LevenbergMarquardt
{
    private const int MostSteps = 300;
    private const double LeastDamping = 1e-12;
    private const double MostDamping = 1e8;

    /// <summary>Iterates until two steps in a row gain less than the tolerance in log-likelihood.</summary>
    public static Trial Maximize(LikelihoodFunction function, Trial trial, double tolerance, CancellationToken cancellation)
    {
        var (damping, idleSteps) = (1e-4, 0);
        for (var step = 0; step < MostSteps && idleSteps < 2 && function.Axes.Length > 0; step++)
        {
            LongWork.Check(cancellation);
            var (next, used) = Advance(function, trial, damping, tolerance);
            if (next is null)
            {
                break;
            }

            idleSteps = next.LogLikelihood - trial.LogLikelihood < tolerance ? idleSteps + 1 : 0;
            (trial, damping) = (next, Math.Max(LeastDamping, used / 10));
        }

        return trial;
    }

    private static (Trial? Better, double Damping) Advance(LikelihoodFunction function, Trial trial, double damping, double tolerance)
    {
        var jacobian = function.Jacobian(trial, central: false);
        var (gradient, information) = function.Derivatives(trial, jacobian);
        var pinned = Pin(function, trial, gradient, information);
        for (; damping < MostDamping; damping *= 5)
        {
            if (CholeskyFactor.Of(information, damping) is not { } system)
            {
                continue;
            }

            double[] StepFor(double[] slope) => system.Solve([.. slope.Select((value, j) => pinned[j] ? 0 : value)])[..^1];

            var step = StepFor(gradient);
            var next = function.Moved(trial, step);
            var promised = step.Zip(gradient, (length, slope) => length * slope).Sum() / 2;

            // A straight step leaves a curved ridge; a second one with the same slopes comes back to it, and allows far longer strides.
            if (next.IsPossible && next.LogLikelihood - trial.LogLikelihood < promised / 2)
            {
                var corrected = function.Moved(next, StepFor(function.Derivatives(next with { Scale = trial.Scale }, jacobian).Gradient));
                next = corrected.LogLikelihood > next.LogLikelihood ? corrected : next;
            }

            if (next.LogLikelihood > trial.LogLikelihood)
            {
                return (next, damping);
            }

            if (promised < tolerance / 100)
            {
                break;
            }
        }

        return (null, damping);
    }

    // Takes out of the system the scale, which each trial finds anew, and every parameter that presses against its bound or does nothing.
    private static bool[] Pin(LikelihoodFunction function, Trial trial, double[] gradient, double[,] information)
    {
        var pinned = new bool[gradient.Length];
        for (var j = 0; j < pinned.Length; j++)
        {
            pinned[j] = j == function.Axes.Length
                || !(information[j, j] > 1e-12)
                || trial.Positions[j] == (gradient[j] < 0 ? function.Axes[j].Lowest : function.Axes[j].Highest);
            for (var k = 0; k < pinned.Length && pinned[j]; k++)
            {
                information[j, k] = information[k, j] = j == k ? 1 : 0;
            }
        }

        return pinned;
    }
}
