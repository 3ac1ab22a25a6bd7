using FatigueGrpc.Core.Curves;
using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Fitting.Woehler;

/// <summary>
/// The two independent parts of a Wöhler curve: a line through the finite-life failures, and a lognormal fatigue limit.
/// Stresses are those of the series.
/// </summary>
internal sealed class WoehlerEstimate
{
    private const int CrossValidationFolds = 10;

    private readonly TestSeries _series;
    private readonly double? _heldSlope;

    /// <exception cref="InvalidInputException">The tests do not determine the line or the limit.</exception>
    public WoehlerEstimate(TestSeries series, FiniteLifeFailures selection, double? heldSlope = null, double? heldLimitScatter = null)
    {
        (_series, _heldSlope) = (series, heldSlope);
        var isEarly = series.Points.Where(point => point.Runout).ToLookup(StoppedEarly());
        (StoppedTests, Runouts) = ([.. isEarly[true]], [.. isEarly[false]]);
        if (Runouts.Length == 0)
        {
            throw new InvalidInputException(
                "tests",
                $"A Woehler curve needs run-outs to find its fatigue limit, and there are none{series.Where}. Mark the tests that were stopped unbroken as run-outs, or fit basquin, which has no knee.");
        }

        Line = FitLine(selection);
        var (lowestFailure, highestRunout) = (series.Failures[0].Stress, Runouts[^1].Stress);
        Probit = new FatigueLimitProbit([.. series.Failures, .. InformativeRunouts()]);
        ScatterIsAssumed = heldLimitScatter is null && !TestSeries.IsHigherLevel(highestRunout, lowestFailure);

        // Without an overlap of failures and run-outs the likelihood is largest for no scatter at all; TN = TS^k is then assumed.
        LimitScatter = Math.Max(
            FatigueLimitProbit.LeastScatter, heldLimitScatter ?? (ScatterIsAssumed ? Line.Scatter / Line.Slope : Probit.Best().Scatter));
        Limit = TestSeries.IsHigherLevel(lowestFailure, highestRunout)
            ? Math.Log10(lowestFailure * highestRunout) / 2
            : Probit.BestLimit(LimitScatter);
        if (LimitScatter > 0.99 * FatigueLimitProbit.MostScatter || Math.Abs(Line.At(Limit) - 10) > 10)
        {
            throw new InvalidInputException(
                "tests",
                $"The share of failures{series.Where} does not rise clearly with the stress, so the tests show no fatigue limit. Check which tests are marked as run-outs, or fit basquin.");
        }
    }

    public FiniteLifeLine Line { get; }

    public FatigueLimitProbit Probit { get; }

    /// <summary>log10 of the median fatigue limit.</summary>
    public double Limit { get; }

    /// <summary>The standard deviation of log10 of the fatigue limit.</summary>
    public double LimitScatter { get; }

    public bool ScatterIsAssumed { get; }

    /// <summary>The run-outs that count as lying below their fatigue limit, by rising stress.</summary>
    public TestPoint[] Runouts { get; }

    /// <summary>The tests that were stopped at a life at which they could still have failed.</summary>
    public TestPoint[] StoppedTests { get; }

    /// <summary>
    /// Of all the tests, comparable with that of any other model: a specimen fails if the stress exceeds its own fatigue limit,
    /// and then has a lognormal life about the line.
    /// </summary>
    public double LogLikelihood => _series.Points.Sum(point =>
    {
        var (overLimit, overLine) = ((FiniteLifeLine.X(point) - Limit) / LimitScatter, Line.Residual(point) / Line.Scatter);
        return point.Runout
            ? LogMath.LogSum(LogSurvival(overLimit), LogSurvival(-overLimit) + LogSurvival(overLine))
            : LogSurvival(-overLimit) + Normal.PDFLn(0, 1, overLine) - Math.Log(Line.Scatter);
    });

    /// <summary>The root mean square of log10(observed / predicted life), each failure being predicted by a line without it.</summary>
    public double CrossValidatedRmsLog10()
    {
        var total = 0.0;
        foreach (var fold in _series.Failures.Index().GroupBy(each => each.Index % CrossValidationFolds, each => each.Item))
        {
            var hidden = fold.ToHashSet();
            var seen = Array.FindAll(Line.Failures, point => !hidden.Contains(point));
            var line = TestSeries.LevelsOf(seen).Count > 1 ? new FiniteLifeLine(seen, _heldSlope) : null;
            total += fold.Sum(point => Math.Pow(line?.Residual(point) ?? double.NaN, 2));
        }

        return Math.Sqrt(total / _series.Failures.Length);
    }

    private static double LogSurvival(double z) => ScatterDistribution.Lognormal.LogLikelihood(z, runout: true).Value;

    // A test that was stopped well before the others, within the scatter of the failures' lives, says nothing about the limit.
    private Func<TestPoint, bool> StoppedEarly()
    {
        var line = new FiniteLifeLine(_series.Failures, _heldSlope);
        var (longest, lowest) = (_series.Points.Max(point => point.LogCycles), FiniteLifeLine.X(_series.Failures[0]));
        return point => point.LogCycles < longest - Math.Log(2)
            && FiniteLifeLine.Y(point) < line.At(Math.Max(lowest, FiniteLifeLine.X(point))) + (2 * line.Scatter);
    }

    // Of the levels below every failure only the highest counts, as in pyLife, so that both programs give the same limit.
    private IEnumerable<TestPoint> InformativeRunouts()
    {
        var below = Runouts.Where(point => TestSeries.IsHigherLevel(_series.Failures[0].Stress, point.Stress));
        var highestBelow = below.Select(point => point.Stress).DefaultIfEmpty().Max();
        return Runouts.Where(point => !TestSeries.IsHigherLevel(highestBelow, point.Stress));
    }

    private FiniteLifeLine FitLine(FiniteLifeFailures selection)
    {
        var highestRunout = Runouts[^1].Stress;
        var failures = Array.FindAll(_series.Failures, point => selection switch
        {
            FiniteLifeFailures.FromHighestRunout => !TestSeries.IsHigherLevel(highestRunout, point.Stress),
            FiniteLifeFailures.AboveRunouts => TestSeries.IsHigherLevel(point.Stress, highestRunout),
            _ => true,
        });
        var levels = TestSeries.LevelsOf(failures).Count;
        if (failures.Length < SeriesSelection.FewestFailures || levels < (_heldSlope is null ? 2 : 1))
        {
            throw new InvalidInputException(
                "tests",
                $"The slope needs {SeriesSelection.FewestFailures} failures at two stress levels in the finite-life range, and the tests{_series.Where} have {failures.Length} at {levels}. Add tests at higher stresses, or set finite_life_failures to all.");
        }

        return new FiniteLifeLine(failures, _heldSlope) is { Slope: > 0 } line
            ? line
            : throw new InvalidInputException(
                "tests",
                $"In the finite-life range{_series.Where}, life does not fall as the stress rises. Add tests at higher stresses, or set finite_life_failures to all.");
    }
}
