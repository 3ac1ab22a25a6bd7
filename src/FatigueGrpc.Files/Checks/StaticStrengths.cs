using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files.Checks;

/// <summary>The mean of the static tests is the strength, so tests along and across the fibres must not be mixed unnoticed.</summary>
internal static class StaticStrengths
{
    // The strongest of one series of specimens is rarely this much stronger than the weakest.
    private const double WidestSpread = 1.5;

    public static void WarnOfSeveralSeries(Table table, List<(Row Row, FatigueTest Test)> tests)
    {
        var statics = tests.Where(each => each.Test is { HasCycles: true, Cycles: <= 1, HasStressRatio: false, HasMinStressMpa: false });
        foreach (var side in statics.GroupBy(each => each.Test.MaxStressMpa > 0))
        {
            var sorted = side.Select(each => (each.Row, Size: Math.Abs(each.Test.MaxStressMpa))).OrderBy(each => each.Size).ToList();
            if (sorted[^1].Size > WidestSpread * sorted[0].Size)
            {
                var gap = Enumerable.Range(1, sorted.Count - 1).MaxBy(i => sorted[i].Size / sorted[i - 1].Size);
                var rows = sorted.ConvertAll(each => each.Row);
                table.Warn($"the static tests in {(side.Key ? "tension" : "compression")} range from {Wording.Number(sorted[0].Size)} "
                    + $"(row {rows[0].Number}) to {Wording.Number(sorted[^1].Size)} (row {rows[^1].Number}), so their mean may be no "
                    + $"material's strength. Give {(side.Key ? "--strength" : "--compressive-strength")}, or choose one series with "
                    + $"{Choice(table, rows[..gap], rows[gap..])}.");
            }
        }
    }

    private static string Choice(Table table, List<Row> weak, List<Row> strong)
    {
        bool Separates(Column column) => strong.Count > 1 && strong[0][column.Index] is { IsWord: true } label
            && strong.TrueForAll(row => row[column.Index] == label) && weak.TrueForAll(row => row[column.Index] != label);
        return table.Columns.FirstOrDefault(Separates) is { } series
            ? $"--where {Wording.Argument($"{series.Reference}={strong[0][series.Index].Text}")}"
            : "--where or --rows";
    }
}
