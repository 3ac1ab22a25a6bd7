using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>Each stage under each rule: on the terminal if the table is short, and otherwise only in the report.</summary>
internal static class StageTable
{
    private const int MaxTerminalRows = 24;

    public static Table[] ForTerminal(LifeStatus status, FileRows<Stage>? file, string unit) =>
        file is not null && IsShort(status) ? [Of(status, file, unit)] : [];

    public static Table[] ForReport(LifeStatus status, FileRows<Stage>? file, string unit) =>
        file is not null && !IsShort(status) ? [Of(status, file, unit)] : [];

    private static bool IsShort(LifeStatus status) => status.Outcomes.Sum(outcome => outcome.Stages.Count) <= MaxTerminalRows;

    // The lives keep every cycle, since this is the table that people check by hand.
    private static Table<(Rule Rule, int Index, StageOutcome Stage)> Of(LifeStatus status, FileRows<Stage> file, string unit)
    {
        var rows = status.Outcomes.SelectMany(
            outcome => outcome.Stages.Select((stage, index) => (outcome.Rule, Index: index, Stage: stage)));
        var repeated = status.Outcomes.Any(outcome => outcome.Failure is { HasCompletedPasses: true });
        var isMinerSum = status is { DesignCheck: not null, Outcomes: [{ Rule: Rule.Miner }] };
        return Table.Of(repeated ? "Stages of the first pass" : "Stages", rows)
            .Text("rule", isMinerSum ? null : "Rule", row => EnumName.Of(row.Rule))
            .Number("row", "File row", "", row => file.Rows[row.Index], Format.Count)
            .Number("stress_range_mpa", "Range", unit, row => BareRange(file.Items[row.Index]), Format.Number)
            .Number(
                "peak_stress_mpa", "Peak", unit,
                row =>
                    row.Stage.HasPeakStressMpa && BareRange(file.Items[row.Index]) is null ? row.Stage.PeakStressMpa : null, Format.Number)
            .Cycles("cycles", "Applied", row => file.Items[row.Index].Cycles)
            .Cycles(
                "cycles_to_failure", "Life of a new part",
                row => row.Stage.HasCyclesToFailure ? row.Stage.CyclesToFailure : null, row => row.Stage.Unlimited)
            .Number(
                "entry_cycles", isMinerSum ? null : "Equivalent cycles before", "",
                row => row.Stage.HasEntryCycles ? row.Stage.EntryCycles : null, Format.Cycles)
            .Number("damage", isMinerSum ? "Damage sum after" : null, row => row.Stage.Damage)
            .Number("life_used", isMinerSum ? null : "Life used after", "", row => row.Stage.HasLifeUsed ? row.Stage.LifeUsed : null,
                Format.LifeUsed);
    }

    private static double? BareRange(Stage stage) => stage.HasStressRangeMpa ? stage.StressRangeMpa : null;
}
