using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>One row for each damage rule. People see only the columns that do not compete with the headline; a CSV file has all.</summary>
internal static class OutcomeTable
{
    public static Table Of(LifeStatus status, bool repeated, Material? material)
    {
        var unit = material is null ? "MPa" : MaterialText.Unit(material);
        var isDesignCheck = (status.DesignCheck is not null || material?.Piecewise is not null)
            && status.Outcomes is [{ Rule: Rule.Miner }];
        var allFailed = status.Outcomes.All(outcome => outcome.Failure is not null);

        // The rules' remaining lives are never for a repeated record, so beside such a headline they would answer another question.
        var showsRemaining = !isDesignCheck && !allFailed && status.Summary?.Continuation != Continuation.Repeat;
        string? ForRules(string heading) => isDesignCheck ? null : heading;
        string? ForRemaining(string heading) => showsRemaining ? heading : null;
        var title = isDesignCheck ? "Design check"
            : showsRemaining || allFailed || repeated ? "Each damage rule on its own"
            : "Each damage rule on its own (predict --repeat gives their lives)";
        var table = Table.Of(title, status.Outcomes)
            .Text("rule", ForRules("Rule"), outcome => EnumName.Of(outcome.Rule))
            .Number(
                Table.NotInCsv, ForRemaining("Life used"), "", outcome => outcome.HasLifeUsed ? outcome.LifeUsed : null, Format.LifeUsed)
            .Number("damage", null, outcome => outcome.Damage)
            .Number(
                "remaining_cycles", ForRemaining("Remaining"), "cycles",
                outcome => outcome.HasRemainingCycles ? outcome.RemainingCycles : null, Format.Short,
                outcome => outcome.Unlimited ? "unlimited" : "")
            .Flag("unlimited", null, outcome => outcome.Unlimited)
            .Number(
                "remaining_seconds", ForRemaining("Remaining time"), "",
                outcome => outcome.HasRemainingSeconds ? outcome.RemainingSeconds : null, Format.Duration)
            .Number(Table.NotInCsv, ForRules("Damage"), "", outcome => outcome.Damage, Format.Short)
            .Number(
                "residual_tensile_strength_mpa", "Residual strength", unit,
                outcome => outcome.HasResidualTensileStrengthMpa ? outcome.ResidualTensileStrengthMpa : null, Format.Short)
            .Stress(
                "residual_compressive_strength_mpa", null,
                outcome => outcome.HasResidualCompressiveStrengthMpa ? outcome.ResidualCompressiveStrengthMpa : null)
            .Share(
                "extrapolated_share", status.Outcomes.Any(outcome => outcome.ExtrapolatedShare > 0) ? "Beyond the tests" : null,
                outcome => outcome.HasExtrapolatedShare ? outcome.ExtrapolatedShare : null)
            .Number("failure_cycle", ForRules("Fails after"), "cycles", outcome => outcome.Failure?.Cycle, Format.Short)
            .Text("failure_cause", ForRules("Cause"), outcome => outcome.Failure is { } failure ? EnumName.Of(failure.Cause) : "")
            .Number("life_used", null, outcome => outcome.HasLifeUsed ? outcome.LifeUsed : null);
        return WithSummary(WithDesignCheck(table, status, isDesignCheck, unit, material?.Piecewise), status);
    }

    private static Table<Outcome> WithDesignCheck(
        Table<Outcome> table, LifeStatus status, bool isShown, string unit, PiecewiseCurve? curve)
    {
        // A PSD without a duration has applied nothing.
        string? Shown(string heading) => isShown && (status.CyclesApplied > 0 || status.SamplesApplied > 0) ? heading : null;
        var check = status.DesignCheck;
        return table
            .Number("damage_sum", Shown("Damage sum"), _ => check?.DamageSum)
            .Number("allowed_sum", Shown("Allowed sum"), _ => check?.AllowedSum)
            .Flag("passed", Shown("Passed"), _ => check?.Passed)
            .Number(
                "largest_range_mpa", Shown("Largest range"), unit,
                _ => check is { HasLargestRangeMpa: true } ? check.LargestRangeMpa : null, Format.Short)
            .Number(
                "equivalent_range_mpa", curve is null ? null : Shown($"Equivalent range at {Format.Rounded(curve.Cycles, "cycle")}"), unit,
                _ => check is { HasEquivalentRangeMpa: true } ? check.EquivalentRangeMpa : null, Format.Short)
            .Number("life_seconds", null, _ => check is { HasLifeSeconds: true } ? check.LifeSeconds : null);
    }

    private static Table<Outcome> WithSummary(Table<Outcome> table, LifeStatus status)
    {
        var summary = status.Summary;
        return table
            .Number("summary_life_used", null, _ => summary is { HasLifeUsed: true } ? summary.LifeUsed : null)
            .Number("summary_remaining_cycles", null, _ => summary is { HasRemainingCycles: true } ? summary.RemainingCycles : null)
            .Number("summary_remaining_seconds", null, _ => summary is { HasRemainingSeconds: true } ? summary.RemainingSeconds : null)
            .Number("summary_remaining_passes", null, _ => summary is { HasRemainingPasses: true } ? summary.RemainingPasses : null)
            .Text("curve_note", null, _ => LifeAnswer.CurveNote(status));
    }
}
