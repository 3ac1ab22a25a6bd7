using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files;

/// <summary>What a table is read as.</summary>
internal enum TableKind
{
    Tests,
    Stages,
    Histogram,
    Signal,
    Psd,
    Backtest,
    TensileTests,
    LoadCases,
    Channels,
}

/// <summary>Tells the kind of a table where no command says what it is for.</summary>
internal static class TableKinds
{
    public static bool IsHeader(IReadOnlyList<Column> header, ReadOptions options) =>
        LoadFile.IsHeader(header, options) || PsdTable.MayBe(header);

    public static TableKind Guess(Table table)
    {
        var sample = table.Upcoming(256);
        bool Has(params Role[] roles) => table.Columns.Any(column => roles.Contains(column.Role));
        List<Column> names = [.. table.Columns.Where(column => sample.TrueForAll(row => !row[column.Index].IsValue))];
        var (hasLoad, hasCycles) = (table.Columns.Any(column => column.IsLoad), CyclesColumn.IsAmong(table.Columns));
        return table.Choices.Channel is not null ? TableKind.Signal
            : HistogramFile.Is(table) ? TableKind.Histogram
            : PsdTable.MayBe(table.Columns) && !hasCycles ? TableKind.Psd
            : !hasLoad && LoadCaseTable.MayBe(names) ? TableKind.LoadCases
            : !hasLoad && ChannelTable.HasSettings(table.Columns) ? TableKind.Channels
            : !hasCycles && Has(Role.Strength) && Has(Role.Time) ? TableKind.TensileTests
            : !hasCycles ? hasLoad && Has(Role.Runout, Role.Failed, Role.Outcome) && !Has(Role.Time) ? TableKind.Tests : TableKind.Signal
            : IsBacktest(table, sample) ? TableKind.Backtest
            : AreTests(table, sample) ? TableKind.Tests
            : IsStages(table) ? TableKind.Stages
            : TableKind.Signal;
    }

    private static bool IsBacktest(Table table, List<Row> sample) =>
        table.Columns.Where(column => column.IsLoad && column.Block > 0).DistinctBy(column => column.Block).Count() > 1
        || (table.Columns.All(column => column.Role != Role.Material) && table.Columns.Any(column => column.Role == Role.Specimen
            && sample.Select(row => row[column.Index].Text).Distinct().Count() is > 1 and var names && names < sample.Count));

    // Tests and stages have the same columns. Tests have an outcome or a name, or several lives at one stress that fall as it rises.
    private static bool AreTests(Table table, List<Row> sample)
    {
        var cycles = table.Columns.First(column => column.Role is Role.Cycles or Role.LogCycles);
        if (table.Options is { RunoutAt: not null } or { KeepForce: true } || cycles.Heading.Terms.HasFlag(Terms.Failure)
            || table.Columns.Any(column => column.Role is Role.Runout or Role.Failed or Role.Material or Role.LogCycles))
        {
            return true;
        }

        if (table.Columns.FirstOrDefault(column => column.IsLoad) is not { } load || cycles.IsRunningTotal
            || table.Columns.Any(column => column.Role == Role.Time || column.Heading.Terms.HasFlag(Terms.Block)))
        {
            return false;
        }

        var points = sample.ConvertAll(
            row => (Stress: Math.Abs(row[load.Index].Approximate ?? 0), Life: row[cycles.Index].Approximate ?? 0));
        if (cycles.Heading.Terms.HasFlag(Terms.Counted)
            || (load.Role == Role.Range && points.DistinctBy(point => point.Stress).Count() == points.Count))
        {
            return false;
        }

        var order = points
            .SelectMany(one => points.Where(other => other.Stress > one.Stress).Select(other => other.Life < one.Life)).ToList();
        return points.TrueForAll(point => point.Life > 0) && points.Count > 2 && 4 * order.Count(falls => falls) > 3 * order.Count;
    }

    private static bool IsStages(Table table)
    {
        try
        {
            return StageFile.Is(table);
        }
        catch (BadInputException)
        {
            return true;
        }
    }
}
