using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>What one rule, or the best estimate, predicted for one specimen of a backtest. An unlimited life has no cycles.</summary>
internal sealed record Prediction(SpecimenResult Specimen, string Name, double? Cycles, double? Ratio)
{
    public RulePrediction? Rule { get; private init; }

    public BestEstimate? Estimate { get; private init; }

    public static IEnumerable<Prediction> Of(SpecimenResult specimen)
    {
        foreach (var rule in specimen.Predictions)
        {
            yield return new(specimen, EnumName.Of(rule.Rule), rule.HasCycles ? rule.Cycles : null, rule.HasRatio ? rule.Ratio : null)
            {
                Rule = rule,
            };
        }

        if (specimen.BestEstimate is { } best)
        {
            var ratio = specimen.HasBestEstimateRatio ? specimen.BestEstimateRatio : (double?)null;
            yield return new(specimen, BacktestAnswer.BestEstimateName, best.HasCycles ? best.Cycles : null, ratio) { Estimate = best };
        }
    }
}
