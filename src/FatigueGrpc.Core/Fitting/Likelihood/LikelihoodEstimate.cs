using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting.Likelihood;

/// <summary>The maximum of a likelihood, with the covariance of its parameters.</summary>
internal sealed class LikelihoodEstimate
{
    // A parameter that does nothing, or only what others do, gets a huge variance in place of an infinite one.
    private const double LeastInformation = 1e-6;
    private const double Ridge = 1e-11;

    // With more tests the information matrix is accurate, and a profile would take long.
    private const int MostProfiledTests = 500;

    private readonly Trial _best;
    private readonly double _confidence;

    // Of the positions and, lastly, of ln scale.
    private readonly double[][] _covariance;

    public LikelihoodEstimate(LikelihoodFunction function, Trial best, double confidence)
    {
        (Function, _best, _confidence) = (function, best, confidence);
        _covariance = Invert(function.Derivatives(best, function.Jacobian(best, central: true)));
        Sample = SmallSample.Of(_covariance[^1][^1], function.Axes.Length);
    }

    public LikelihoodFunction Function { get; }

    /// <summary>All the model's parameters.</summary>
    public double[] Values => _best.Values;

    /// <summary>Each test's fitted ln N.</summary>
    public double[] LogLives => _best.LogLives;

    public double LogLikelihood => _best.LogLikelihood;

    /// <summary>The scale of ln N.</summary>
    public double Scale => _best.Scale;

    public double ScatterLog10 => Scale * Function.Likelihood.Distribution.Deviation() / CurveMath.Ln10;

    public SmallSample Sample { get; }

    public ParameterEstimate Scatter() => new("scatter_log10", ScatterLog10)
    {
        StandardError = ScatterLog10 * Math.Sqrt(Sample.ScatterVariance),
        Interval = Sample.ScatterInterval(ScatterLog10, _confidence),
    };

    public ParameterEstimate[] Parameters()
    {
        var (model, reach) = (Function.Model, Sample.CriticalValue(_confidence));
        return
        [
            .. model.Parameters.Select((parameter, index) => Array.IndexOf(model.Free, index) is >= 0 and var axis
                ? Fitted(parameter.Name, axis, reach)
                : new ParameterEstimate(parameter.Name, Values[index]) { Held = true }),
        ];
    }

    /// <summary>The covariance of two parameters by their indices. The index after the last is that of the scatter of log10 life.</summary>
    public double Covariance(int first, int second)
    {
        var (row, rowRate) = AxisOf(first);
        var (column, columnRate) = AxisOf(second);
        return row < 0 || column < 0 ? 0 : rowRate * columnRate * _covariance[Math.Min(row, column)][Math.Max(row, column)];
    }

    /// <summary>The uncertainty of a curve whose parameters are a function of these ones.</summary>
    public CurveUncertainty Uncertainty(CurveModel model, Func<double[], double[]> curveParameters)
    {
        var rates = Values.Select((_, index) => Rates(curveParameters, index)).ToArray();
        double[][] rows =
            [.. model.Parameters.Select((_, row) => (double[])[.. rates.Select(rate => rate[row]), 0]), [.. new double[Values.Length], 1]];
        var indices = Enumerable.Range(0, Values.Length + 1);
        var covariance =
            from row in rows
            from column in rows
            select indices.Sum(j => row[j] == 0 ? 0 : indices.Sum(k => row[j] * Covariance(j, k) * column[k]))
                / (ScatterLog10 * ScatterLog10);
        return new CurveUncertainty(model, covariance, Sample.Freedom);
    }

    private static double[][] Invert((double[] Gradient, double[,] Information) derivatives)
    {
        var (gradient, information) = derivatives;
        var last = information.GetLength(0) - 1;
        for (var j = 0; j < last; j++)
        {
            information[j, j] += LeastInformation;

            // At a bound the gradient is not 0, which adds a spurious coupling to the scale: twice it, for lognormal failures.
            information[last, j] -= 2 * gradient[j];
        }

        // The scale's own information is at least that of one test, even where the tests lie exactly on the curve.
        information[last, last] = Math.Max(information[last, last], 2);
        var inverse = CholeskyFactor.Of(information, Ridge)?.Inverse();
        if (inverse is not null && inverse[last][last] * information[last, last] < 10)
        {
            return inverse;
        }

        // A coupling that would cancel nearly all of that information is a remainder of the spurious one.
        for (var j = 0; j < last; j++)
        {
            information[last, j] = 0;
        }

        return (CholeskyFactor.Of(information, Ridge) ?? CholeskyFactor.Of(information, 1e-6))?.Inverse()
            ?? throw new InvalidInputException(
                "tests", $"The tests do not determine this model's parameters. Hold one, or choose a simpler model.");
    }

    private double[] Rates(Func<double[], double[]> function, int index)
    {
        double[] Moved(double step) => function([.. Values.Select((value, j) => j == index ? value + step : value)]);

        var step = 100 * Function.Model.Parameters[index].StepAt(Values[index]);
        return [.. Moved(step).Zip(Moved(-step), (above, below) => (above - below) / (2 * step))];
    }

    private (int Axis, double Rate) AxisOf(int index)
    {
        var axis = index == Values.Length ? Function.Axes.Length : Array.IndexOf(Function.Model.Free, index);
        return (axis, axis < 0 ? 0 : index == Values.Length ? ScatterLog10 : Function.Axes[axis].RateAt(_best.Positions[axis]));
    }

    private ParameterEstimate Fitted(string name, int index, double reach)
    {
        var (axis, position, error) = (Function.Axes[index], _best.Positions[index], Math.Sqrt(_covariance[index][index]));
        var value = axis.ValueAt(position);

        double End(double at) => axis.IsOpen && at > axis.Highest
            ? Math.CopySign(double.PositiveInfinity, value)
            : axis.IsOpen && at < axis.Lowest ? 0 : axis.ValueAt(axis.Clamp(at));

        var isProfiled = Function.Model.Parameters[Function.Model.Free[index]].HasSkewedLikelihood && LogLives.Length <= MostProfiledTests;
        double Bound(double offset) => End(isProfiled ? ProfileLikelihood.End(this, index, offset, reach) : position + offset);
        return new ParameterEstimate(name, value)
        {
            StandardError = error * Math.Abs(axis.RateAt(position)),
            Interval = Interval.Between(Bound(-reach * error), Bound(reach * error)),
            PoorlyConstrained = axis.IsPoorlyConstrained(position, error),
        };
    }
}
