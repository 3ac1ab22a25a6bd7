using FatigueGrpc.Core;
using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Damage;

namespace FatigueGrpc.Server.Mapping;

/// <summary>A backtest's specimens in, and its results out.</summary>
internal static class BacktestMapping
{
    public static BacktestSpecimen[] SpecimensOf(V1.BacktestRequest request)
    {
        LoadMapping.CheckStageCount(
            request.Specimens.Sum(each => (long)((each.Stages ?? each.RepeatedStages)?.Stages.Count ?? 0)), "specimens");
        return FieldPaths.MapEach(request.Specimens, "specimens", ToCore);
    }

    public static double[] SpectrumOf(V1.BacktestRequest request)
    {
        var spectrum = request.Spectrum ?? new V1.Samples();
        if (spectrum.Floats.Count > 0 && spectrum.Doubles.Count > 0)
        {
            throw new InvalidInputException("spectrum.floats", $"The spectrum has both doubles and floats. Fill one list only.");
        }

        double[] samples = [.. spectrum.Doubles, .. spectrum.Floats];
        return Array.FindIndex(samples, sample => !(Math.Abs(sample) < Cycle.StressLimit)) is >= 0 and var index
            ? throw new InvalidInputException(
                $"spectrum.{(spectrum.Floats.Count > 0 ? "floats" : "doubles")}[{index}]",
                $"{samples[index]} cannot be a sample of a spectrum. Correct it or leave it out.")
            : samples;
    }

    public static V1.BacktestResponse ToMessage(Backtest backtest, V1.BacktestRequest request) => new()
    {
        Specimens = { backtest.Specimens.Zip(request.Specimens, (result, given) => ToMessage(result, given.Name)) },
        Rules = { backtest.Rules.Select(each => new V1.RuleAccuracy { Rule = (V1.Rule)each.Rule, Accuracy = ToMessage(each.Accuracy) }) },
        BestEstimate = ToMessage(backtest.BestEstimate),
        Warnings = { backtest.Warnings.Select(WarningMapping.ToMessage) },
    };

    /// <summary>The result, with a copy of the material that holds the calibration.</summary>
    public static V1.CalibrationResult ToMessage(CalibrationResult result, V1.Material material) => new()
    {
        Material = new V1.Material(material) { Calibration = CalibrationMapping.ToMessage(result.Calibration) },
        BestEstimate = ToMessage(result.BestEstimate),
        ResidualStrength = ToMessage(result.ResidualStrength),
        Folds = result.Folds,
    };

    private static BacktestSpecimen ToCore(V1.BacktestSpecimen message)
    {
        double Cycles() => FieldPaths.Required(message.HasCycles, message.Cycles, "cycles");

        return message.LoadCase switch
        {
            V1.BacktestSpecimen.LoadOneofCase.Stages when message.HasCycles => throw new InvalidInputException(
                "cycles",
                $"Stages applied once carry their own cycles, the last those observed. Leave this out, or give repeated_stages."),
            V1.BacktestSpecimen.LoadOneofCase.Stages => BacktestSpecimen.OfStages(StagesOf(message.Stages, "stages"), message.Runout),
            V1.BacktestSpecimen.LoadOneofCase.RepeatedStages =>
                BacktestSpecimen.OfRepeatedStages(StagesOf(message.RepeatedStages, "repeated_stages"), Cycles(), message.Runout),
            V1.BacktestSpecimen.LoadOneofCase.SpectrumMaxStressMpa =>
                BacktestSpecimen.OfSpectrumMax(message.SpectrumMaxStressMpa, Cycles(), message.Runout),
            V1.BacktestSpecimen.LoadOneofCase.SpectrumScale =>
                BacktestSpecimen.OfSpectrumScale(message.SpectrumScale, Cycles(), message.Runout),
            _ => throw new InvalidInputException(
                string.Empty, $"The specimen has no load. Give its stages, repeated_stages, spectrum_max_stress_mpa or spectrum_scale."),
        };
    }

    private static Stage[] StagesOf(V1.StageList message, string field) => LoadMapping.ToCore(message.Stages, $"{field}.stages");

    private static V1.SpecimenResult ToMessage(SpecimenResult result, string name)
    {
        var message = new V1.SpecimenResult
        {
            Name = name,
            ObservedCycles = result.Specimen.Cycles,
            Runout = result.Specimen.Runout,
            Predictions = { result.Predictions.Select(ToMessage) },
            BestEstimate = result.BestEstimate is { } estimate ? StatusMapping.ToMessage(estimate) : null,
        };
        result.BestEstimateRatio.IfFinite(value => message.BestEstimateRatio = value);
        return message;
    }

    private static V1.RulePrediction ToMessage(RulePrediction prediction)
    {
        var message = new V1.RulePrediction { Rule = (V1.Rule)prediction.Rule, Unlimited = double.IsPositiveInfinity(prediction.Cycles) };
        prediction.Cycles.IfFinite(value => message.Cycles = value);
        prediction.Ratio.IfFinite(value => message.Ratio = value);
        prediction.LogErrorPercent.IfFinite(value => message.LogErrorPercent = value);
        prediction.LogAccuracyPercent.IfFinite(value => message.LogAccuracyPercent = value);
        return message;
    }

    private static V1.Accuracy? ToMessage(AccuracySummary? summary)
    {
        if (summary is null)
        {
            return null;
        }

        var message = new V1.Accuracy
        {
            Failures = summary.Failures,
            UnlimitedFailures = summary.UnlimitedFailures,
            Runouts = summary.Runouts,
            RunoutsBeyondPrediction = summary.RunoutsBeyondPrediction,
        };
        summary.Bias.IfFinite(value => message.Bias = value);
        summary.RmsLog10.IfFinite(value => message.RmsLog10 = value);
        summary.WithinFactorTwoShare.IfFinite(value => message.WithinFactorTwoShare = value);
        summary.UnsafeShare.IfFinite(value => message.UnsafeShare = value);
        summary.WithinRangeShare.IfFinite(value => message.WithinRangeShare = value);
        return message;
    }
}
