using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class LifeAnswer
{
    public static Answer Of(
        string title, LifeStatus status, LifeSettings? settings, FileRows<Stage>? stages = null, bool repeated = false) =>
        new(title, Headline(status), status)
        {
            Details = [.. Details(status, settings, stages, repeated)],
            Tables = [Outcomes(status), .. StageTable.ForTerminal(status, stages)],
        };

    private static string Headline(LifeStatus status)
    {
        static string By(IEnumerable<Outcome> outcomes, Func<Outcome, string> cycles) =>
            string.Join(", ", outcomes.Select(outcome => $"{cycles(outcome)} by {EnumName.Of(outcome.Rule)}"));

        var alive = status.Outcomes.Where(outcome => outcome.Failure is null && (outcome.HasRemainingCycles || outcome.Unlimited)).ToList();
        var failed = status.Outcomes.Where(outcome => outcome.Failure is not null).ToList();
        var left = $"Cycles left: {By(alive, outcome => outcome.Unlimited ? "unlimited" : Format.Cycles(outcome.RemainingCycles))}.";
        var fails = $"Fails at cycle {By(failed, outcome => Format.Cycles(outcome.Failure.Cycle))}.";
        return (alive.Count, failed.Count) switch
        {
            (0, 0) => "There is no cycle yet to tell the remaining life from.",
            (_, 0) => left,
            (0, _) => fails,
            _ => $"{fails} {left}",
        };
    }

    private static IEnumerable<string> Details(LifeStatus status, LifeSettings? settings, FileRows<Stage>? stages, bool repeated)
    {
        if (status.BestEstimate is { } best)
        {
            var range = best is { HasLowerCycles: true, HasUpperCycles: true }
                ? $" (90 % range {Format.Short(best.LowerCycles)} to {Format.Short(best.UpperCycles)})"
                : "";
            yield return $"Best estimate of total life: {(best.Unlimited ? "unlimited" : $"{Format.Cycles(best.Cycles)} cycles")}{range}.";
        }

        if (settings?.Reliability is { } reliability)
        {
            yield return MaterialText.Reliability(reliability);
        }

        yield return Applied(status, repeated);
        foreach (var failure in status.Outcomes.Select(outcome => outcome.Failure).OfType<Failure>())
        {
            // A stage's number counts from the start of the whole load, so it gives a row only if the file is all of that.
            var hasRow = failure.HasStage && status.StagesApplied == stages?.Items.Count;
            yield return hasRow ? $"{stages!.Where((int)failure.Stage)}: {failure.Message}" : failure.Message;
        }
    }

    private static string Applied(LifeStatus status, bool repeated)
    {
        (long Count, string Noun)[] kinds = [(status.StagesApplied, "stage"), (status.SamplesApplied, "sample")];
        var load = string.Join(" and ", kinds.Where(kind => kind.Count > 0).Select(kind => Format.Count(kind.Count, kind.Noun)));
        if (load.Length == 0 || repeated)
        {
            return load.Length == 0 ? "No load has been applied." : $"The first pass of the repeated load ends after {load}.";
        }

        var applied = $"Applied: {Format.Count(status.CyclesApplied, "cycle")} in {load}.";
        return status switch
        {
            _ when AllHaveFailed(status) => applied,
            { RecentCycles: > 0 } => $"{applied} What is left assumes more like the last {Format.Count(status.RecentCycles, "cycle")}.",
            { StagesApplied: > 0 } => $"{applied} What is left is at the last stage's level.",
            _ => applied,
        };
    }

    private static bool AllHaveFailed(LifeStatus status) => status.Outcomes.All(outcome => outcome.Failure is not null);

    private static Table<Outcome> Outcomes(LifeStatus status) => Table.Of("Rules", status.Outcomes)
        .Text("rule", "Rule", outcome => EnumName.Of(outcome.Rule))
        .Number("damage", "Damage", outcome => outcome.Damage)
        .Cycles(
            "remaining_cycles", AllHaveFailed(status) ? null : "Left",
            outcome => outcome.HasRemainingCycles ? outcome.RemainingCycles : null, outcome => outcome.Unlimited)
        .Flag("unlimited", null, outcome => outcome.Unlimited)
        .Number(
            "remaining_seconds", AllHaveFailed(status) ? null : "Time left", "",
            outcome => outcome.HasRemainingSeconds ? outcome.RemainingSeconds : null, Format.Duration)
        .Stress(
            "residual_tensile_strength_mpa", "Residual strength",
            outcome => outcome.HasResidualTensileStrengthMpa ? outcome.ResidualTensileStrengthMpa : null)
        .Stress(
            "residual_compressive_strength_mpa", null,
            outcome => outcome.HasResidualCompressiveStrengthMpa ? outcome.ResidualCompressiveStrengthMpa : null)
        .Number(
            "extrapolated_share", status.Outcomes.Any(outcome => outcome.ExtrapolatedShare > 0) ? "Outside tests" : null, "",
            outcome => outcome.HasExtrapolatedShare ? outcome.ExtrapolatedShare : null, Format.Percent)
        .Number("failure_cycle", "Fails at", "cycle", outcome => outcome.Failure?.Cycle, Format.Cycles)
        .Text("failure_cause", "Cause", outcome => outcome.Failure is { } failure ? EnumName.Of(failure.Cause) : "");
}
