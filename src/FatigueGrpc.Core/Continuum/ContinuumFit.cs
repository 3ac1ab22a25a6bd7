using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Core.Fitting.Likelihood;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Continuum;

/// <summary>A test, as the test at R = −1 that is equivalent to it.</summary>
/// <param name="Index">Its place in the table.</param>
/// <param name="Amplitude">The equivalent amplitude in MPa.</param>
/// <param name="Cycles">The equivalent cycles.</param>
/// <param name="Runout">It was stopped unbroken.</param>
public readonly record struct MappedTest(int Index, double Amplitude, double Cycles, bool Runout);

/// <summary>
/// The continuum curve under which a table of tests is most likely: all constants at once, with lognormal lives and censored run-outs.
/// </summary>
public sealed class ContinuumFit
{
    private const int GuessingTests = 200;
    private const int SubsampleSize = 400;

    private readonly TestTable _table;
    private readonly ContinuumTable _tests;
    private readonly LikelihoodEstimate _estimate;

    private ContinuumFit(TestTable table, ContinuumTable tests, LikelihoodEstimate estimate)
    {
        (_table, _tests, _estimate) = (table, tests, estimate);
        var lives = Array.ConvertAll(tests.Failures, point => table.Tests[point.Index].Cycles);
        Material = new ContinuumMaterial(tests.Strengths, ContinuumConstants.FromArray(estimate.Values), new ContinuumEvidence
        {
            ScatterLog10 = estimate.ScatterLog10,
            TestedRange = new TestedRange(lives.Min(), lives.Max()),
            MinTestedMeanStress = tests.MeanOf(tests.Failures[0]),
            MaxTestedMeanStress = tests.MeanOf(tests.Failures[^1]),
            Uncertainty = (lives.Length, estimate.Function.Axes.Length),
            FatigueLimitLogError = tests.FailureMeans.Max(mean => FatigueLimitLogError(estimate, mean, tests.Strengths.Tensile)),
        });
        Parameters = estimate.Parameters();
    }

    /// <summary>The fitted material.</summary>
    public ContinuumMaterial Material { get; }

    /// <summary>The seven constants, with their intervals.</summary>
    public IReadOnlyList<ParameterEstimate> Parameters { get; }

    /// <summary>The log-likelihood of the density of log10 life.</summary>
    public double LogLikelihood => _estimate.LogLikelihood;

    /// <summary>The root mean square of log10(observed / fitted life) over the failures.</summary>
    public double RmsLog10 => Math.Sqrt(Residuals().Where(each => !each.Point.Runout).Average(each => each.Log10 * each.Log10));

    /// <summary>The different mean stresses in MPa at which a test failed, rising.</summary>
    public IReadOnlyList<double> TestedMeans => _tests.FailureMeans;

    /// <summary>Warnings about the tests and the curve.</summary>
    public IReadOnlyList<Warning> Warnings => [.. _table.Warnings, .. FindWarnings(), .. Material.Warnings];

    /// <summary>Fits the constants that are not held.</summary>
    /// <param name="table">Tests at several mean stresses, with the tensile strength.</param>
    /// <param name="heldParameters">Constants to hold, by their snake_case names.</param>
    /// <param name="confidence">The level of the two-sided intervals; null for 0.95.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="InvalidInputException">The tests do not determine the constants.</exception>
    public static ContinuumFit Of(
        TestTable table,
        IReadOnlyDictionary<string, double>? heldParameters = null,
        double? confidence = null,
        CancellationToken cancellation = default)
    {
        var options = new FitOptions
        {
            HeldParameters = heldParameters ?? new Dictionary<string, double>(),
            Confidence = Guard.Probability(confidence ?? new FitOptions().Confidence, "confidence"),
        };
        var held = options.Held(ContinuumConstants.Parameters);
        var tests = new ContinuumTable(table);
        tests.CheckEnoughFor(
            [.. ContinuumConstants.Parameters.Where((_, index) => held[index] is null).Select(parameter => parameter.Name)]);
        return new ContinuumFit(table, tests, Search(tests, held, options, cancellation));
    }

    /// <summary>Every fitted test on the one curve at R = −1, in the table's order.</summary>
    public IReadOnlyList<MappedTest> MappedTests() =>
    [
        .. from point in _tests.Points
           orderby point.Index
           let mapped = Material.Curve.MapToReversed(_tests.CycleOf(point), _table.Tests[point.Index].Cycles)
           select new MappedTest(point.Index, mapped.Amplitude, mapped.Cycles, point.Runout),
    ];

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

    private static LikelihoodEstimate Search(ContinuumTable tests, double?[] held, FitOptions options, CancellationToken cancellation)
    {
        Cycle[] mildest = [.. tests.MildestFailures()];
        var sample = Array.ConvertAll(Thinned(tests.Failures, GuessingTests), point => (tests.CycleOf(point), point.LogCycles));
        var groups = new ContinuumGuesses(sample, mildest, tests.Strengths.Tensile, held).Groups().ToList();
        if (groups.Count == 0)
        {
            throw new InvalidInputException("tests", $"Life does not fall as the stress rises. Check whether columns are swapped.");
        }

        var model = ModelOf(tests, mildest, held);
        TestPoint[] subsample =
            [.. Thinned(tests.Failures, SubsampleSize), .. Thinned([.. tests.Points.Where(point => point.Runout)], SubsampleSize / 4)];
        var maxima =
            groups.Select(guesses => MaximumLikelihood.Fit(model, subsample, options, guesses, cancellation)?.Values).OfType<double[]>();
        return MaximumLikelihood.Fit(model, tests.Points, options, maxima, cancellation) ?? throw new InvalidInputException(
            "held_parameters",
            $"With these constants a test that failed lies below the fatigue limit. Hold a lower limit, or let it be fitted.");
    }

    // The mildest failures are checked even where a sample of the tests lacks them, so that its maximum holds for all.
    private static RegressionModel ModelOf(ContinuumTable tests, Cycle[] mildest, double?[] held)
    {
        var integrals = new Dictionary<(double, double), DamageIntegral>();
        return new RegressionModel(ContinuumConstants.Parameters, held, (values, points, logLives) =>
        {
            var (constants, strength) = (ContinuumConstants.FromArray(values), tests.Strengths.Tensile);
            if (!Array.TrueForAll(values, double.IsFinite) || constants.FatigueLimit >= strength
                || Array.Exists(mildest, cycle => cycle.Amplitude <= constants.FatigueLimitAt(cycle.Mean, strength)))
            {
                return false;
            }

            var curve = new ContinuumCurve(constants, strength, integrals);
            for (var i = 0; i < points.Length; i++)
            {
                logLives[i] = curve.LogLife(tests.CycleOf(points[i]));
            }

            return true;
        });
    }

    // The delta method.
    private static double FatigueLimitLogError(LikelihoodEstimate estimate, double mean, double strength)
    {
        double LogLimit(int index, double step) => Math.Log(
            ContinuumConstants.FromArray([.. estimate.Values.Select((value, j) => j == index ? value + step : value)])
                .FatigueLimitAt(mean, strength));
        var gradient = ContinuumConstants.Parameters.Select((parameter, index) => 100 * parameter.StepAt(estimate.Values[index]))
            .Select((step, index) => (LogLimit(index, step) - LogLimit(index, -step)) / (2 * step)).Index().ToList();
        var variance = gradient.Sum(row => gradient.Sum(column => row.Item * estimate.Covariance(row.Index, column.Index) * column.Item));
        return double.IsFinite(variance) ? Math.Sqrt(Math.Max(0, variance)) : 1;
    }

    private static TestPoint[] Thinned(TestPoint[] points, int most) =>
        points.Length <= most ? points : [.. Enumerable.Range(0, most).Select(i => points[(int)((long)i * points.Length / most)])];

    private IEnumerable<(TestPoint Point, double Log10)> Residuals() =>
        _tests.Points.Zip(_estimate.LogLives, (point, logLife) => (point, (point.LogCycles - logLife) / CurveMath.Ln10));

    private IEnumerable<Warning> FindWarnings()
    {
        var compressive = Array.FindAll(_tests.Points, point => ContinuumMaterial.HasCompressiveMean(_tests.CycleOf(point)));
        if (compressive.Length > 0)
        {
            yield return new Warning(
                "compressive_mean",
                $"A compressive mean stress counts as 0, in {compressive.Length} of the tests. Leave them out if compression damages this material.",
                TestTable.Fields(compressive.Select(point => point.Index)));
        }

        if (!_tests.HasReversedFailures)
        {
            yield return new Warning(
                "no_reversed_tests", $"No test failed at R = -1, so the curve there is an extrapolation. Add such tests.");
        }

        if (string.Join(", ", Parameters.Where(each => each.PoorlyConstrained).Select(each => each.Name)) is [_, ..] loose)
        {
            yield return new Warning(
                "poorly_constrained",
                $"The tests hardly determine {loose}. Test closer to the fatigue limit and at more mean stresses, or hold a constant.");
        }
    }
}
