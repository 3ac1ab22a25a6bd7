using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class CompareAnswer
{
    // The usual reading of AICc: within 2 of the best, the tests do not tell two models apart.
    private const double CloseAicc = 2;

    public static Answer Of(string source, CompareModelsResponse response, InputNames names)
    {
        var fitted = response.Models.Where(score => score.NotFittedReason.Length == 0).ToList();
        var unfitted = Table.Of("Not fitted", response.Models.Except(fitted))
            .Text("model", "Model", Name)
            .Text("reason", "Why", score => names.InText(score.NotFittedReason));
        var doubts = Table.Of("Doubts about each model", fitted.SelectMany(score => score.Warnings.Select(warning => (score, warning))))
            .Text("model", "Model", row => Name(row.score))
            .Text("warning", "Warning", row => names.Explain(row.warning));
        return new Answer($"Models for {source}", $"The tests support {Name(fitted[0])} best.", response)
        {
            Details = [.. Details(fitted)],
            Tables = [Ranking(fitted), unfitted],
            ReportTables = [doubts],
            CsvTable = Ranking(response.Models).Text("not_fitted_reason", null, score => score.NotFittedReason),
            Figures = CompareFigures.Draw(fitted, response.Tests).ToAsyncEnumerable(),
        };
    }

    public static string Name(ModelScore score) => EnumName.Of(score.Model) + (score.Method == FitMethod.AcrossRatios ? " (across)" : "");

    private static IEnumerable<string> Details(List<ModelScore> fitted)
    {
        var close = fitted.Skip(1).Where(score => score is { HasDeltaAicc: true, DeltaAicc: < CloseAicc }).Select(Name).ToList();
        if (close.Count > 0)
        {
            yield return $"They do not tell it apart from {string.Join(", ", close)}.";
        }

        if (!fitted[0].StartsAtStrength && fitted.Find(score => score.StartsAtStrength) is { } starting)
        {
            yield return $"The iso-damage rule needs a curve that starts at the static strength. The best such is {Name(starting)}.";
        }
    }

    private static Table<ModelScore> Ranking(IEnumerable<ModelScore> scores) => Table.Of("Ranking by AICc", scores)
        .Text("model", "Model", Name)
        .Number("aicc", null, score => score.HasAicc ? score.Aicc : null)
        .Number("delta_aicc", "AICc above best", "", score => score.HasDeltaAicc ? score.DeltaAicc : null, value => Format.Fixed(value, 1))
        .Number("log_likelihood", null, score => score.HasLogLikelihood ? score.LogLikelihood : null)
        .Number("parameter_count", "Fitted numbers", score => score.HasParameterCount ? score.ParameterCount : null)
        .Number("rms_log10", "RMS error", "log10", score => score.HasRmsLog10 ? score.RmsLog10 : null, Error)
        .Number(
            "cross_validated_rms_log10", "Cross-validated", "log10",
            score => score.HasCrossValidatedRmsLog10 ? score.CrossValidatedRmsLog10 : null, Error)
        .Flag("starts_at_strength", "Starts at strength", score => score.HasStartsAtStrength ? score.StartsAtStrength : null)
        .Flag("represents_damage", "Models damage", score => score.HasRepresentsDamage ? score.RepresentsDamage : null);

    private static string Error(double rms) => Format.Fixed(rms, 3);
}
