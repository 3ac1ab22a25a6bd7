using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class CompareAnswer
{
    // The usual reading of AICc: within 2 of the best, the tests cannot distinguish two models.
    private const double CloseAicc = 2;

    public static Answer Of(string source, CompareModelsResponse response, StressAxis axis, InputNames names)
    {
        var fitted = response.Models.Where(score => score.NotFittedReason.Length == 0).ToList();

        // The ranking already shows which curves do not start at the strength, and one model is never fitted to tests.
        var reasons = response.Models.Except(fitted).Where(score => score.Model != Model.WyzgoskiNovak)
            .Select(score => (score, names.InText(score.NotFittedReason)));
        var warnings = fitted.SelectMany(
            score => score.Warnings.Where(warning => warning.Code != "no_iso_damage").Select(warning => (score, names.Explain(warning))));
        return new Answer($"Models for {source}", $"The tests support {Name(fitted[0])} best.", response)
        {
            Details = [.. Details(fitted)],
            Tables = [Ranking(fitted), Grouped("Not fitted", "Models and reason", reasons)],
            ReportTables = [Grouped("Warnings about the models", "Models and warning", warnings)],
            CsvTable = Ranking(response.Models).Text("not_fitted_reason", null, score => score.NotFittedReason),
            Figures = CompareFigures.Draw(fitted, response.Tests, axis).ToAsyncEnumerable(),
        }.InUnit(fitted[0].Material.LoadUnit);
    }

    public static string Name(ModelScore score) => EnumName.Of(score.Model) + (score.Method == FitMethod.AcrossRatios ? " (across)" : "");

    // Says each message once, for all the models that share it.
    private static Table<string> Grouped(string title, string heading, IEnumerable<(ModelScore Score, string Text)> messages)
    {
        static string WithoutName(ModelScore score, string text) => text
            .Replace($"The {EnumName.Of(score.Model)} model", "This model", StringComparison.Ordinal)
            .Replace($"No {EnumName.Of(score.Model)} curve", "No curve", StringComparison.Ordinal);
        var lines = messages.GroupBy(each => WithoutName(each.Score, each.Text), each => Name(each.Score))
            .Select(same => $"{string.Join(", ", same)}: {same.Key}");
        return Table.Of(title, lines).Text("message", heading, line => line);
    }

    private static IEnumerable<string> Details(List<ModelScore> fitted)
    {
        var close = fitted.Skip(1).Where(score => score is { HasDeltaAicc: true, DeltaAicc: < CloseAicc }).Select(Name).ToList();
        if (close.Count > 0)
        {
            yield return $"They cannot distinguish it from {string.Join(", ", close)}.";
        }

        if (!fitted[0].StartsAtStrength && fitted.Find(score => score.StartsAtStrength) is { } starting)
        {
            yield return $"The iso-damage rule needs a curve that starts at the static strength. The best of those is {Name(starting)}.";
        }
    }

    private static Table<ModelScore> Ranking(IEnumerable<ModelScore> scores) => Table.Of("Ranking by AICc", scores)
        .Text("model", "Model", Name)
        .Number("aicc", null, score => score.HasAicc ? score.Aicc : null)
        .Number("delta_aicc", "AICc above best", "", score => score.HasDeltaAicc ? score.DeltaAicc : null, value => Format.Fixed(value, 1))
        .Number("log_likelihood", null, score => score.HasLogLikelihood ? score.LogLikelihood : null)
        .Number("parameter_count", "Parameters", score => score.HasParameterCount ? score.ParameterCount : null)
        .Number("rms_log10", "RMS error", "log10", score => score.HasRmsLog10 ? score.RmsLog10 : null, Error)
        .Number(
            "cross_validated_rms_log10", "Cross-validated", "log10",
            score => score.HasCrossValidatedRmsLog10 ? score.CrossValidatedRmsLog10 : null, Error)
        .Flag("starts_at_strength", "Starts at strength", score => score.HasStartsAtStrength ? score.StartsAtStrength : null)
        .Flag("represents_damage", "Damage law", score => score.HasRepresentsDamage ? score.RepresentsDamage : null);

    private static string Error(double rms) => Format.Fixed(rms, 3);
}
