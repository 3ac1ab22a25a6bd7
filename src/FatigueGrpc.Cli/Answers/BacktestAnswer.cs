using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class BacktestAnswer
{
    public const string BestEstimateName = "best estimate";
    private const int MaxShownSpecimens = 30;

    public static Answer Of(string title, BacktestResponse response)
    {
        var records = Records(response).ToList();
        var brief = response.Specimens.Count <= MaxShownSpecimens;
        return new Answer(title, Headline(response, records), response)
        {
            Details = [.. Details(response, brief)],
            Tables = brief ? [Summary(records), Ratios(response)] : [Summary(records)],
            ReportTables = [Predictions(response)],
            CsvTable = Predictions(response),
            Figures = BacktestFigures.Draw(response).ToAsyncEnumerable(),
        };
    }

    private static IEnumerable<(string Name, Accuracy Accuracy)> Records(BacktestResponse response)
    {
        (string Name, Accuracy? Accuracy)[] estimates =
        [
            (BestEstimateName, response.BestEstimate),
            ("calibrated best estimate", response.Calibration?.BestEstimate),
            ("calibrated residual-strength", response.Calibration?.ResidualStrength),
        ];
        return response.Rules.Select(rule => (EnumName.Of(rule.Rule), rule.Accuracy))
            .Concat(estimates.Where(estimate => estimate.Accuracy is not null).Select(estimate => (estimate.Name, estimate.Accuracy!)));
    }

    private static string Headline(BacktestResponse response, List<(string Name, Accuracy Accuracy)> records)
    {
        var tests = Format.Count(response.Specimens.Count, "test");
        var judged = records.Where(record => record.Accuracy is { HasRmsLog10: true, UnlimitedFailures: 0 }).ToList();
        if (judged.Count == 0)
        {
            return $"No rule can be ranked on these {tests}. Ranking needs tests that failed, each with a finite predicted life.";
        }

        var (name, accuracy) = judged.MinBy(record => record.Accuracy.RmsLog10);
        return $"Closest over {tests}: {name}, typically within a factor of {Format.Short(Math.Pow(10, accuracy.RmsLog10))} "
            + $"of the observed life (RMS log10 error {Format.Fixed(accuracy.RmsLog10, 3)}).";
    }

    private static IEnumerable<string> Details(BacktestResponse response, bool brief)
    {
        yield return "Bias is the geometric mean of predicted over observed life. A prediction above the observed life is unsafe.";
        if (response.BestEstimate is { HasWithinRangeShare: true })
        {
            yield return "The best estimate's range is meant to contain 90 % of the observed lives.";
        }

        if (response.Calibration is { } calibration)
        {
            yield return $"The calibrated figures are cross-validated in {calibration.Folds} folds.";
            yield return MaterialText.Calibration(calibration.Material);
        }

        if (!brief)
        {
            yield return "To see each specimen's prediction, add --csv, --report or --json.";
        }
    }

    private static Table<(string Name, Accuracy Accuracy)> Summary(List<(string Name, Accuracy Accuracy)> records) =>
        Table.Of("Accuracy", records)
            .Text("rule", "Rule", row => row.Name)
            .Number("bias", "Bias", "", row => row.Accuracy.HasBias ? row.Accuracy.Bias : null, Ratio)
            .Number(
                "rms_log10", "RMS log10 error", "",
                row => row.Accuracy.HasRmsLog10 ? row.Accuracy.RmsLog10 : null, rms => Format.Fixed(rms, 3))
            .Share(
                "within_factor_two_share", "Within factor 2", row => row.Accuracy.Failures > 0 ? row.Accuracy.WithinFactorTwoShare : null)
            .Share("unsafe_share", "Unsafe", row => row.Accuracy.Failures > 0 ? row.Accuracy.UnsafeShare : null)
            .Share("within_range_share", "Within range", row => row.Accuracy.HasWithinRangeShare ? row.Accuracy.WithinRangeShare : null)
            .Number(
                "unlimited_failures", "Failed, predicted unlimited",
                row => row.Accuracy.UnlimitedFailures is > 0 and var count ? count : null)
            .Text("runouts", "Run-outs beyond prediction", row => row.Accuracy is { Runouts: > 0 } accuracy
                ? $"{accuracy.RunoutsBeyondPrediction} of {accuracy.Runouts}"
                : "");

    private static Table<SpecimenResult> Ratios(BacktestResponse response)
    {
        var table = Table.Of("Predicted over observed life", response.Specimens)
            .Text("specimen", "Specimen", specimen => specimen.Name)
            .Cycles("observed_cycles", "Observed", specimen => specimen.ObservedCycles)
            .Flag("runout", "Run-out", specimen => specimen.Runout, no: "");
        foreach (var (index, rule) in response.Rules.Index())
        {
            var name = EnumName.Of(rule.Rule);
            table.Number(
                name, name, "", specimen => specimen.Predictions[index] is { HasRatio: true } each ? each.Ratio : null, Ratio,
                _ => "unlimited");
        }

        return table.Number(
            "best", BestEstimateName, "", specimen => specimen.HasBestEstimateRatio ? specimen.BestEstimateRatio : null, Ratio);
    }

    private static Table<Prediction> Predictions(BacktestResponse response) =>
        Table.Of("Predictions", response.Specimens.SelectMany(Prediction.Of))
            .Text("specimen", "Specimen", row => row.Specimen.Name)
            .Cycles("observed_cycles", "Observed", row => row.Specimen.ObservedCycles)
            .Flag("runout", "Run-out", row => row.Specimen.Runout, no: "")
            .Text("rule", "Rule", row => row.Name)
            .Cycles("predicted_cycles", "Predicted", row => row.Cycles, row => row.Cycles is null)
            .Flag("unlimited", null, row => row.Cycles is null)
            .Number("ratio", "Ratio", "", row => row.Ratio, Ratio)
            .Cycles(
                "lower_cycles", "90 % range from", row => row.Estimate is { HasLowerCycles: true } ? row.Estimate.LowerCycles : null)
            .Cycles("upper_cycles", "90 % range to", row => row.Estimate is { HasUpperCycles: true } ? row.Estimate.UpperCycles : null)
            .Number(
                "log_error_percent", "Log error", "%",
                row => row.Rule is { HasLogErrorPercent: true } ? row.Rule.LogErrorPercent : null, Ratio)
            .Number(
                "log_accuracy_percent", "Log accuracy", "%",
                row => row.Rule is { HasLogAccuracyPercent: true } ? row.Rule.LogAccuracyPercent : null, Ratio);

    private static string Ratio(double ratio) => ratio is > 0 and < 0.1 ? Format.Short(ratio) : Format.Fixed(ratio, 2);
}
