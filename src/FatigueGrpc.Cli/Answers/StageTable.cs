using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>Each stage under each rule: on the terminal where that is short, else only in the report.</summary>
internal static class StageTable
{
    private const int MaxTerminalRows = 24;

    public static Table[] ForTerminal(LifeStatus status, FileRows<Stage>? file) =>
        file is not null && IsShort(status) ? [Of(status, file)] : [];

    public static Table[] ForReport(LifeStatus status, FileRows<Stage>? file) =>
        file is not null && !IsShort(status) ? [Of(status, file)] : [];

    private static bool IsShort(LifeStatus status) => status.Outcomes.Sum(outcome => outcome.Stages.Count) <= MaxTerminalRows;

    private static Table<(Rule Rule, int Index, StageOutcome Stage)> Of(LifeStatus status, FileRows<Stage> file)
    {
        var rows = status.Outcomes.SelectMany(
            outcome => outcome.Stages.Select((stage, index) => (outcome.Rule, Index: index, Stage: stage)));
        var repeated = status.Outcomes.Any(outcome => outcome.Failure is { HasCompletedPasses: true });
        return Table.Of(repeated ? "Stages of the first pass" : "Stages", rows)
            .Text("rule", "Rule", row => EnumName.Of(row.Rule))
            .Number("row", "File row", "", row => file.Rows[row.Index], Format.Count)
            .Stress("peak_stress_mpa", "Peak", row => row.Stage.HasPeakStressMpa ? row.Stage.PeakStressMpa : null)
            .Cycles("cycles", "Applied", row => file.Items[row.Index].Cycles)
            .Cycles(
                "cycles_to_failure", "Life if new",
                row => row.Stage.HasCyclesToFailure ? row.Stage.CyclesToFailure : null, row => row.Stage.Unlimited)
            .Cycles("entry_cycles", "Enters at", row => row.Stage.HasEntryCycles ? row.Stage.EntryCycles : null)
            .Cycles(
                "remaining_cycles", "Left",
                row => row.Stage.HasRemainingCycles ? row.Stage.RemainingCycles : null, row => row.Stage.Unlimited)
            .Number("damage", "Damage", row => row.Stage.Damage);
    }
}
