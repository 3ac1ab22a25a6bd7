using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.Damage.Rules;

namespace FatigueGrpc.Core.Accuracy;

/// <summary>
/// A calibration with its cross-validated record: each specimen is predicted by constants fitted without it,
/// and without any other specimen under the same load.
/// </summary>
public sealed class CalibrationResult
{
    private const int MostFolds = 10;
    private const int LeastLoads = 5;

    private readonly List<Warning> _warnings = [];

    internal CalibrationResult(BacktestPredictor predictor, CancellationToken cancellation)
    {
        var rules = RuleCatalog.Carried(predictor.Material);
        Check(predictor, rules);
        var specimens = predictor.Specimens;
        var all = Enumerable.Range(0, specimens.Count).ToArray();
        var exponents = new ExponentFit(predictor, cancellation);
        var foldOf = Deal(specimens, exponents);
        Folds = foldOf.Max() + 1;
        var training = Enumerable.Range(0, Folds).Select(fold => Array.FindAll(all, index => foldOf[index] != fold)).ToArray();

        var foldExponents = Array.ConvertAll(training, exponents.Fit);
        ResidualStrength = new AccuracySummary(specimens, all.Select(index => exponents.Life(foldExponents[foldOf[index]], index)));
        if (!rules.Contains(Rule.IsoDamage))
        {
            Calibration = new Calibration(exponents.Fit(all), null, [], null);
            return;
        }

        var predictions = predictor.Predict(new LifeSettings { DesignFactors = predictor.Settings.DesignFactors }, cancellation);
        var bases = Array.ConvertAll(predictions, prediction => prediction.Status.BestEstimate!.Basis);
        Calibration Fit(int[] indices) =>
            new EstimateFit(indices.Select(index => (specimens[index], bases[index]))).Run(exponents.Fit(indices), cancellation);

        Calibration = Fit(all);
        var foldCalibrations = Array.ConvertAll(training, Fit);
        BestEstimate = new AccuracySummary(
            specimens, [.. all.Select(index => new BestEstimate(bases[index], foldCalibrations[foldOf[index]]))]);
        WarnIfNoGain(new AccuracySummary(specimens, Array.ConvertAll(bases, basis => new BestEstimate(basis, null))));
    }

    /// <summary>The constants fitted to all the tests, to be given to the material.</summary>
    public Calibration Calibration { get; }

    /// <summary>How the calibrated best estimate did; null for a material that cannot carry the iso-damage rule.</summary>
    public AccuracySummary? BestEstimate { get; }

    /// <summary>How the residual-strength rule did with its exponent calibrated.</summary>
    public AccuracySummary ResidualStrength { get; }

    /// <summary>Into how many parts the tests were divided.</summary>
    public int Folds { get; }

    /// <summary>Warnings about the calibration.</summary>
    public IReadOnlyList<Warning> Warnings => _warnings;

    private static void Check(BacktestPredictor predictor, Rule[] rules)
    {
        if (predictor.Settings.Reliability is not null)
        {
            throw new InvalidInputException("settings.reliability", $"A calibration is of the median curves. Leave the reliability out.");
        }

        if (!rules.Contains(Rule.ResidualStrength))
        {
            throw new InvalidInputException(
                "calibrate",
                $"A calibration needs {predictor.Material.LacksForAnyRatio ?? "a tensile strength"}, which the material lacks. Add that, or do not calibrate.");
        }

        if (predictor.Specimens.Where(
            specimen => !specimen.Runout).DistinctBy(specimen => specimen.Load).Count() is < LeastLoads and var loads)
        {
            throw new InvalidInputException(
                "specimens",
                $"A calibration needs failures under {LeastLoads} different loads, and there are {loads}. Add tests, or do not calibrate.");
        }
    }

    // Loads are dealt out in the order of their predicted lives, so that every fold spans them and the order of the rows does not matter.
    private static int[] Deal(IReadOnlyList<BacktestSpecimen> specimens, ExponentFit exponents)
    {
        var foldOfLoad = specimens.Index()
            .OrderBy(each => (exponents.Life(1, each.Index), each.Item.Cycles))
            .Select(each => each.Item.Load)
            .Distinct()
            .Index()
            .ToDictionary(each => each.Item, each => each.Index % MostFolds);
        return [.. specimens.Select(specimen => foldOfLoad[specimen.Load])];
    }

    private void WarnIfNoGain(AccuracySummary uncalibrated)
    {
        var (after, before) = (BestEstimate!.RmsLog10, uncalibrated.RmsLog10);
        if (after >= before)
        {
            _warnings.Add(new Warning(
                "calibration_no_gain",
                $"Calibrating takes the RMS log error on unseen tests from {before:F3} to {after:F3}. Do without it, or add tests."));
        }
    }
}
