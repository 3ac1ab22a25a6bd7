using FatigueGrpc.Core.Damage;

namespace FatigueGrpc.Core.Accuracy;

/// <summary>Predictions beside one specimen's life.</summary>
public sealed class SpecimenResult
{
    internal SpecimenResult(BacktestSpecimen specimen, LoadPrediction prediction, double staticCycles)
    {
        Specimen = specimen;
        BestEstimate = prediction.Status.BestEstimate;
        Predictions =
        [
            .. prediction.Status.Outcomes.Select((outcome, index) =>
                new RulePrediction(outcome.Rule, prediction.Life(index), specimen, prediction.LastStages[index], staticCycles)),
        ];
    }

    /// <summary>The specimen.</summary>
    public BacktestSpecimen Specimen { get; }

    /// <summary>One for each rule, in the order asked.</summary>
    public IReadOnlyList<RulePrediction> Predictions { get; }

    /// <summary>The best estimate of its total life, where both iso-damage and Miner ran.</summary>
    public BestEstimate? BestEstimate { get; }

    /// <summary>The best estimate over the observed cycles.</summary>
    public double? BestEstimateRatio => BestEstimate?.Cycles / Specimen.Cycles;
}

/// <summary>One rule's prediction for one specimen.</summary>
public sealed class RulePrediction
{
    internal RulePrediction(Rule rule, double cycles, BacktestSpecimen specimen, StageOutcome? lastStage, double staticCycles)
    {
        (Rule, Cycles, Ratio) = (rule, cycles, cycles / specimen.Cycles);
        var (life, reached) = specimen.Load.Kind == TestLoadKind.Stages
            ? (lastStage?.CyclesToFailure, lastStage?.EntryCycles + specimen.LastStageCycles)
            : (cycles, specimen.Cycles);
        if (!specimen.Runout && life is { } predicted && predicted > Math.Max(1, staticCycles) && double.IsFinite(predicted) && reached > 0)
        {
            var excess = Math.Log10(reached.Value / predicted);
            LogErrorPercent = -100 * excess / Math.Log10(predicted / staticCycles);
            LogAccuracyPercent = 100 * excess / Math.Log10(predicted);
        }
    }

    /// <summary>The rule.</summary>
    public Rule Rule { get; }

    /// <summary>The predicted total life; +∞ where it is unlimited.</summary>
    public double Cycles { get; }

    /// <summary>Predicted over observed cycles; above 1 is unsafe.</summary>
    public double Ratio { get; }

    /// <summary>
    /// The error of Kim (2022), signed as printed there, so that positive is unsafe: 100·log(Nf/(Ne + observed))/log(Nf/N0) in
    /// the last stage.
    /// For a repeated load the total lives stand in. Null for a run-out, and where the rule has no Nf or Ne there.
    /// </summary>
    public double? LogErrorPercent { get; }

    /// <summary>The accuracy of Kim and Huang (2021), where positive is safe: 100·log((Ne + observed)/Nf)/log Nf.</summary>
    public double? LogAccuracyPercent { get; }
}
