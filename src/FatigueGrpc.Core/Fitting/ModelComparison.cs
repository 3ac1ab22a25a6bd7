using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting.Likelihood;

namespace FatigueGrpc.Core.Fitting;

/// <summary>Models fitted to the same tests with the same kind of scatter, and ranked by AICc.</summary>
/// <param name="Scores">By rising AICc; then those that could not be fitted.</param>
/// <param name="Warnings">Warnings about the tests.</param>
public sealed record ModelComparison(IReadOnlyList<ModelScore> Scores, IReadOnlyList<Warning> Warnings)
{
    /// <summary>The most tests that a comparison takes.</summary>
    internal const int MaxTests = 20_000;

    // Below this, AICc charges more than 7 for the second parameter of a curve, where plain AIC charges 2.
    private const int EnoughToRank = 7;

    /// <summary>Fits each model at every ratio and, where it can and there are several, across them.</summary>
    /// <param name="table">The tests.</param>
    /// <param name="models">The models to try, such as <see cref="CurveModel.All"/>.</param>
    /// <param name="distribution">How lives scatter.</param>
    /// <param name="confidence">The level of the two-sided intervals.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The tests are too many, or suffice for no curve.</exception>
    public static ModelComparison Of(
        TestTable table,
        IEnumerable<CurveModel> models,
        ScatterDistribution distribution = default,
        double confidence = 0.95,
        CancellationToken cancellation = default)
    {
        if (table.Tests.Count > MaxTests)
        {
            throw new InvalidInputException("tests", $"There are {table.Tests.Count} tests. Compare models on at most {MaxTests} of them.");
        }

        var options = new FitOptions { ScatterDistribution = distribution, Confidence = Guard.Probability(confidence, "confidence") };
        var choice = new SeriesSelection(table, mayLeaveOut: true);
        var series = choice.Sufficient(table.Series, parameters: 2);
        var scores = (
            from model in models.Distinct()
            from method in model.FitsAcrossRatios && series.Count > 1
                ? [FitMethod.Likelihood, FitMethod.AcrossRatios]
                : new[] { FitMethod.Likelihood }
            select Score(table, SeriesFor(model, table, series), options with { Model = model, Method = method }, cancellation)).ToList();

        var best = scores.Min(score => score.Aicc);
        var ranked = scores.Select(score => score with { DeltaAicc = score.Aicc - best })
            .OrderBy(score => score.Fit is null)
            .ThenBy(score => score.Aicc ?? double.PositiveInfinity)
            .ThenByDescending(score => score.LogLikelihood);
        return new ModelComparison([.. ranked], [.. table.Warnings, .. choice.Warnings, .. TooFew(series)]);
    }

    internal static double? Aicc(double logLikelihood, int parameters, int tests) =>
        tests > parameters + 1 ? (-2 * logLikelihood) + (2.0 * parameters * tests / (tests - parameters - 1)) : null;

    private static IEnumerable<Warning> TooFew(List<TestSeries> series)
    {
        if (series.Sum(each => each.Points.Length) is var tests and < EnoughToRank)
        {
            yield return new Warning(
                "too_few_to_rank",
                $"With only {tests} tests, AICc mostly reflects the number of parameters. Use at least {EnoughToRank} tests to choose a model.");
        }
    }

    // A chosen N0 is for the models that let it be chosen, and is no reason to refuse the others.
    private static List<TestSeries> SeriesFor(CurveModel model, TestTable table, List<TestSeries> series) =>
        table.StaticCycles is null || model.ChoosesStaticCycles
            ? series
            : series.ConvertAll(each => new TestSeries(new CurveBasis(table.Strengths, each.StressRatio), each.Points));

    private static ModelScore Score(TestTable table, List<TestSeries> series, FitOptions options, CancellationToken cancellation)
    {
        var score = new ModelScore(options.Model, options.Method);
        try
        {
            return Scored(score, MaterialFit.Of(table, series, options, mayLeaveOut: false, cancellation), cancellation);
        }
        catch (InvalidInputException error)
        {
            return score with { NotFittedReason = error.Problem };
        }
    }

    private static ModelScore Scored(ModelScore score, MaterialFit fit, CancellationToken cancellation)
    {
        var estimates = fit.Fits.Select(curve => curve.Estimate!).Distinct().ToList();
        var (failures, tests) = (fit.Fits.Sum(curve => curve.Failures), fit.Fits.Sum(curve => curve.Failures + curve.Runouts));
        var logLikelihood = estimates.Sum(estimate => estimate.LogLikelihood);
        var count = estimates.Sum(estimate => estimate.Function.Axes.Length + 1);
        var unseen = estimates.Sum(estimate => CrossValidation.SquaredErrors(estimate, cancellation));
        return score with
        {
            Fit = fit,
            LogLikelihood = logLikelihood,
            ParameterCount = count,
            Aicc = Aicc(logLikelihood, count, tests),
            RmsLog10 = Math.Sqrt(fit.Fits.Sum(curve => curve.Failures * Math.Pow(curve.RmsLog10, 2)) / failures),
            CrossValidatedRmsLog10 = double.IsFinite(unseen) ? Math.Sqrt(unseen / failures) : null,
        };
    }
}
