using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Accuracy;

/// <summary>Predicts variable-amplitude tests whose lives are known, and says how each rule did.</summary>
public sealed class Backtest
{
    // N0 of the papers' error measure, for curves that have none of their own.
    private const double HalfCycle = 0.5;
    private const int MostNamed = 1000;

    private readonly BacktestPredictor _predictor;

    private Backtest(BacktestPredictor predictor, LoadPrediction[] predictions)
    {
        _predictor = predictor;
        var staticCycles = (predictor.Material as CurveMaterial)?.StaticCycles ?? HalfCycle;
        Specimens =
            [.. predictor.Specimens.Zip(predictions, (specimen, prediction) => new SpecimenResult(specimen, prediction, staticCycles))];
        Rules =
        [
            .. predictions[0].Status.Outcomes.Select((outcome, index) =>
                (outcome.Rule, new AccuracySummary(predictor.Specimens, predictions.Select(prediction => prediction.Life(index))))),
        ];
        BestEstimate = Specimens[0].BestEstimate is null
            ? null
            : new(predictor.Specimens, [.. Specimens.Select(result => result.BestEstimate!)]);
        Warnings = [.. Gather(predictions), .. Contradictions()];
    }

    /// <summary>One for each specimen, in the order given.</summary>
    public IReadOnlyList<SpecimenResult> Specimens { get; }

    /// <summary>How each rule did, in the order asked.</summary>
    public IReadOnlyList<(Rule Rule, AccuracySummary Accuracy)> Rules { get; }

    /// <summary>How the best estimate did, with the material as given; null unless both iso-damage and Miner ran.</summary>
    public AccuracySummary? BestEstimate { get; }

    /// <summary>Warnings about the material and the tests.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Runs the backtest.</summary>
    /// <param name="material">The specimens' material.</param>
    /// <param name="specimens">From 1 to 10,000 tests.</param>
    /// <param name="settings">How to read the spectrum, and the rules to judge: by default all that the material can carry.</param>
    /// <param name="spectrum">One pass of the signal that the specimens with a spectrum saw again and again.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The settings, the spectrum or a specimen does not go with the material.</exception>
    public static Backtest Of(
        Material material,
        IReadOnlyList<BacktestSpecimen> specimens,
        LifeSettings? settings = null,
        ReadOnlyMemory<double> spectrum = default,
        CancellationToken cancellation = default)
    {
        settings ??= LifeSettings.Default;
        settings = settings.Rules.Count > 0 ? settings : settings with { Rules = RuleCatalog.Carried(material) };
        var predictor = new BacktestPredictor(material, settings, specimens, spectrum);
        return new Backtest(predictor, predictor.Predict(settings, cancellation));
    }

    /// <summary>Fits to these tests what the rules leave free, and cross-validates that.</summary>
    /// <exception cref="InvalidInputException">The tests are too few, or the material has nothing to calibrate.</exception>
    public CalibrationResult Calibrate(CancellationToken cancellation = default) => new(_predictor, cancellation);

    // A warning that every load raises in the same words is about the material; any other is told once, with its specimens.
    private static IEnumerable<Warning> Gather(LoadPrediction[] predictions)
    {
        var raised = predictions.SelectMany(
            (prediction, index) => prediction.Status.Warnings.Select(warning => (Warning: warning, Index: index)));
        foreach (var kind in raised.GroupBy(each => (each.Warning.Code, string.Join(' ', RequestFields(each.Warning)))))
        {
            var (first, indices) = (kind.First().Warning, kind.Select(each => each.Index).Distinct().ToList());
            yield return indices.Count == predictions.Length && kind.All(each => each.Warning.Message == first.Message)
                ? new Warning(first.Code, $"{first.Message}", RequestFields(first))
                : new Warning(
                    first.Code,
                    $"For {indices.Count} of the {predictions.Length} specimens, as for the first of them: {first.Message}",
                    [.. RequestFields(first), .. SpecimenFields(indices)]);
        }
    }

    // The other fields count stages and samples within one load, which mean nothing here.
    private static string[] RequestFields(Warning warning) =>
        [.. warning.Fields.Where(field => field.Split('.')[0] is "material" or "settings")];

    private static string[] SpecimenFields(IEnumerable<int> indices) => [.. indices.Take(MostNamed).Select(index => $"specimens[{index}]")];

    private IEnumerable<Warning> Contradictions()
    {
        var unlimited = IndicesOf(result => !result.Specimen.Runout && result.Predictions.Any(each => double.IsInfinity(each.Cycles)));
        if (unlimited.Count > 0)
        {
            yield return new Warning(
                "failure_predicted_unlimited",
                $"{unlimited.Count} of the tests failed under a load that a rule finds harmless. Its bias and RMS error leave them out.",
                SpecimenFields(unlimited));
        }

        var instant = IndicesOf(result => result.Specimen.Cycles > 1 && result.Predictions.All(each => each.Cycles < 1));
        if (instant.Count > 0)
        {
            yield return new Warning(
                "failure_predicted_at_once",
                $"{instant.Count} of the tests lived on where every rule fails them in the first cycle. Check the strengths and the units.",
                SpecimenFields(instant));
        }
    }

    private List<int> IndicesOf(Func<SpecimenResult, bool> condition) =>
        [.. Enumerable.Range(0, Specimens.Count).Where(index => condition(Specimens[index]))];
}
