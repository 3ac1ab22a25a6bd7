using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting.Likelihood;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Fitting;

/// <summary>
/// One straight S-N line for all stress ratios, in Walker's equivalent amplitude σmax^(1−γ)·σa^γ. Each test enters with its own ratio,
/// so no two tests need to share one. Lives are lognormal, and run-outs are censored lives.
/// </summary>
public sealed class WalkerFit
{
    /// <summary>The life at which <see cref="Stress"/> is stated.</summary>
    public const double ReferenceCycles = 1e6;

    // The exponents that a material can have.
    private const double LeastExponent = 0.01;
    private const double MostExponent = 2;

    // An interval of γ that is wider than this spans most values that metals have.
    private const double WidestExponentInterval = 0.5;

    private static readonly ModelParameter[] Parameters =
    [
        ModelParameter.Positive("stress_mpa", 1e-12, Cycle.StressLimit),
        ModelParameter.Positive("slope", 0.1, 200),
        ModelParameter.Between("walker_exponent", -10, 10),
    ];

    private readonly TestTable _table;
    private readonly TestPoint[] _points;
    private readonly LikelihoodEstimate _estimate;
    private readonly List<Warning> _warnings = [];

    private WalkerFit(TestTable table, FitOptions options, CancellationToken cancellation)
    {
        _table = table;
        var held = options.Held(Parameters);
        _points = UsablePoints();
        CheckEnoughFailures(held);
        _estimate = Fit(held, options, cancellation);
        if (_estimate.Values[2] is not (>= LeastExponent and <= 1) and var outside)
        {
            var nearest = Math.Clamp(outside, LeastExponent, MostExponent);
            _warnings.Add(new Warning(
                "walker_exponent_out_of_range",
                $"Walker's exponent is {outside:G3}, outside its physical range of 0 to 1{(nearest == outside ? "" : $", so the curve was fitted with {nearest}")}. Check the stress ratios of the tests; if they are right, this correction may not suit the material."));
            _estimate = nearest == outside ? _estimate : Fit([held[0], held[1], nearest], options, cancellation);
        }

        var parameters = _estimate.Parameters();
        (Stress, Slope, Exponent) = (parameters[0], parameters[1], parameters[2]);
        ScatterLog10 = _estimate.Scatter() with { Value = _estimate.ScatterLog10 * _estimate.Sample.Inflation };
        if (Exponent.Interval is var (lower, upper) && !(upper - lower < WidestExponentInterval))
        {
            _warnings.Add(new Warning(
                "poorly_constrained",
                $"The tests determine Walker's exponent only roughly. Add tests at other stress ratios and the same maximum stress, or hold walker_exponent."));
        }

        var residuals = Residuals().Where(each => !each.Point.Runout).Select(each => (CycleOf(each.Point).StressRatio, each.Log10));
        if (LackOfFit.BetweenRatios([.. residuals]) is { } misfit)
        {
            _warnings.Add(misfit);
        }
    }

    /// <summary>The equivalent amplitude in MPa whose median life is <see cref="ReferenceCycles"/>.</summary>
    public ParameterEstimate Stress { get; }

    /// <summary>The inverse slope k.</summary>
    public ParameterEstimate Slope { get; }

    /// <summary>γ. At 1 the mean stress has no effect.</summary>
    public ParameterEstimate Exponent { get; }

    /// <summary>The standard deviation of log10 life, corrected for the number of fitted parameters.</summary>
    public ParameterEstimate ScatterLog10 { get; }

    /// <summary>TN, the 90 % over the 10 % quantile of life.</summary>
    public double LifeScatter => Math.Pow(10, Curves.LifeScatter.TenToNinety * ScatterLog10.Value);

    /// <summary>The number of failures.</summary>
    public int Failures => _points.Count(point => !point.Runout);

    /// <summary>The number of run-outs.</summary>
    public int Runouts => _points.Length - Failures;

    /// <summary>The lives of the failures.</summary>
    public TestedRange TestedRange => new TestSeries(default, _points).TestedRange;

    /// <summary>The log-likelihood of the density of log10 life.</summary>
    public double LogLikelihood => _estimate.LogLikelihood;

    /// <summary>The root mean square of log10(observed / fitted life) over the failures.</summary>
    public double RmsLog10 => Math.Sqrt(Residuals().Where(each => !each.Point.Runout).Average(each => each.Log10 * each.Log10));

    /// <summary>Warnings about the curve. Those about the table are in <see cref="TestTable.Warnings"/>.</summary>
    public IReadOnlyList<Warning> FitWarnings => _warnings;

    /// <summary>Fits the parameters that are not held.</summary>
    /// <param name="table">Tests at two stress ratios or more.</param>
    /// <param name="heldParameters">Values to hold: <c>stress_mpa</c>, <c>slope</c> or <c>walker_exponent</c>.</param>
    /// <param name="confidence">The level of the two-sided intervals.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="InvalidInputException">The tests do not determine the parameters.</exception>
    public static WalkerFit Of(
        TestTable table,
        IReadOnlyDictionary<string, double>? heldParameters = null,
        double confidence = 0.95,
        CancellationToken cancellation = default)
    {
        var options = new FitOptions { Confidence = Guard.Probability(confidence, "confidence") };
        return new WalkerFit(table, heldParameters is null ? options : options with { HeldParameters = heldParameters }, cancellation);
    }

    /// <summary>The amplitude in MPa at R = −1 that has the same life as a cycle.</summary>
    public double EquivalentAmplitude(Cycle cycle) => cycle.Max > 0 ? Math.Exp(LogEquivalent(cycle, Exponent.Value)) : 0;

    /// <summary>How each test of the table was used, in the table's order.</summary>
    public IReadOnlyList<UsedTest> UsedTests()
    {
        var used = UsedTest.Of(_table, []).ToArray();
        foreach (var (point, residual) in Residuals())
        {
            used[point.Index] = used[point.Index] with { Use = TestUse.Fitted, ResidualLog10 = residual };
        }

        return used;
    }

    private static double LogEquivalent(Cycle cycle, double exponent) =>
        Math.Log(cycle.Max) + (exponent * Math.Log(cycle.Amplitude / cycle.Max));

    private Cycle CycleOf(TestPoint point) => _table.Tests[point.Index].Cycle;

    private IEnumerable<(TestPoint Point, double Log10)> Residuals() =>
        _points.Zip(_estimate.LogLives, (point, logLife) => (point, (point.LogCycles - logLife) / CurveMath.Ln10));

    private TestPoint[] UsablePoints()
    {
        if (_table.Series[0].StressRatio is null)
        {
            throw new InvalidInputException(
                "tests",
                $"Walker's exponent needs the stress ratio of each test. Give a ratio, a minimum or a mean stress for every test.");
        }

        var hasTension = _table.Series.SelectMany(series => series.Points).ToLookup(point => CycleOf(point).Max > 0);
        if (hasTension.Contains(false))
        {
            _warnings.Add(new Warning(
                "ratios_not_fitted",
                $"{hasTension[false].Count()} of the tests were left out because they have no tension. Walker's correction gives such cycles no damage, so do not use this curve for them.",
                TestTable.Fields(hasTension[false].Select(point => point.Index))));
        }

        return [.. hasTension[true]];
    }

    private void CheckEnoughFailures(double?[] held)
    {
        var failed = _points.Where(point => !point.Runout).Select(CycleOf).ToList();
        var ratios = RatioGroups.Of(failed.Select((cycle, index) => (cycle.StressRatio, index))).Count();
        var levels = failed.DistinctBy(cycle => (Math.Round(100 * Math.Log(cycle.Max)), Math.Round(100 * Math.Log(cycle.Range)))).Count();
        if (failed.Count < SeriesSelection.EnoughFailures || levels < Math.Max(2, held.Count(value => value is null)))
        {
            throw new InvalidInputException(
                "tests",
                $"This fit needs {SeriesSelection.EnoughFailures} failures under at least 3 different loads with tension, and the tests have {failed.Count} under {levels}. Add tests.");
        }

        if (_table.SharedStressAdvice is { } advice && held[2] is null)
        {
            throw new InvalidInputException(
                "tests", $"These tests cannot separate Walker's exponent from the slope, unless walker_exponent is held. {advice}");
        }

        if (ratios < 2 && held[2] is null)
        {
            throw new InvalidInputException(
                "tests",
                $"Walker's exponent needs failures at two stress ratios or more. Add tests at another ratio, or hold walker_exponent.");
        }
    }

    private LikelihoodEstimate Fit(double?[] held, FitOptions options, CancellationToken cancellation)
    {
        var model = new RegressionModel(Parameters, held, (values, points, logLives) =>
        {
            for (var i = 0; i < points.Length; i++)
            {
                var belowReference = Math.Log(values[0]) - LogEquivalent(CycleOf(points[i]), values[2]);
                logLives[i] = Math.Log(ReferenceCycles) + (values[1] * belowReference);
            }

            return true;
        });
        double[] exponents = held[2] is { } given ? [given] : [0, 0.25, 0.5, 0.75, 1];
        var guesses = exponents.Select(Guess).Where(guess => guess[1] > 0 && double.IsFinite(guess[0]));
        var found = MaximumLikelihood.Fit(model, _points, options, guesses, cancellation);

        // A slope at its lower bound is no maximum.
        return found is { ScatterLog10: <= 10 } && found.Values[1] > 1.001 * Parameters[1].Lowest
            ? found
            : throw new InvalidInputException(
                "tests", $"Life does not fall as the stress rises in these tests. Check whether columns are swapped.");
    }

    private double[] Guess(double exponent)
    {
        var failures = Array.FindAll(_points, point => !point.Runout);
        var line = new LeastSquaresLine(
            Array.ConvertAll(failures, point => LogEquivalent(CycleOf(point), exponent)),
            Array.ConvertAll(failures, point => point.LogCycles));
        return [Math.Exp((Math.Log(ReferenceCycles) - line.Intercept) / line.Slope), -line.Slope, exponent];
    }
}
