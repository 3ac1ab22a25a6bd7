using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Histograms;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Signals;

/// <summary>Keeps a histogram or a table of stages from being read as a signal, unless the user names the channel.</summary>
internal static partial class CycleTables
{
    public static void Refuse(Table table)
    {
        if (table.Choices.Channels.Any(name => name != "*"))
        {
            return;
        }

        var sample = table.Upcoming(256);
        var isAll = table.Choices.Channels.Count > 0;
        var hasCycles = CyclesColumn.IsAmong(table.Columns);
        var hasBins = sample.Count > 0 && table.Columns.Any(column => (column.IsLoad || (hasCycles && column.Role == Role.None))
            && sample.TrueForAll(row => BinAxis.IsInterval(row[column.Index])) && (column.IsLoad || !HasClock(table)));

        // A logger's channels may have any names, such as "Amplitude" and "N".
        if (isAll && !hasBins && HasClock(table))
        {
            return;
        }

        var isHistogram = MatrixGrid.Is(table) || BinRows.Are(table);
        if (!isHistogram && !hasBins && !AreStages(table, sample))
        {
            return;
        }

        var roles = hasBins && !isHistogram ? " Name its columns with --column range=NAME --column cycles=NAME." : "";
        throw new BadInputException(
            $"{table.Source} is {(isHistogram || hasBins ? "a histogram" : "a table of stages")}, and a signal is needed here. "
            + $"Give it to predict as its only LOAD{(isAll ? ", without --all-columns" : "")}.{roles} "
            + "For equivalent loads add --slope and --equivalent-cycles there, and for a lifetime --duration and --design-life. "
            + $"If a column does hold samples, name it with --column: {Column.List(table.Columns)}.");
    }

    private static bool HasClock(Table table) =>
        table.Columns.Any(column => column.Role == Role.Time && new Counts(table, column).NeverFall);

    private static bool AreStages(Table table, List<Row> sample)
    {
        var filled = table.Columns.Where(column => sample.Exists(row => row[column.Index].IsValue)).ToList();
        if (!StageFile.MayBe(filled))
        {
            return false;
        }

        if (filled.Exists(column => column.Role is Role.Max or Role.Min or Role.Amplitude or Role.Range or Role.Ratio or Role.LogCycles))
        {
            return true;
        }

        var loads = TableChannels.Numbers(filled.First(column => column.IsLoad), sample);
        var steps = loads.Zip(loads.Skip(1), (before, after) => after - before).ToList();
        var loadTurns = steps.Exists(step => step > 0) && steps.Exists(step => step < 0);
        var cycles = filled.First(column => column.Role == Role.Cycles);
        var counts = new Counts(table, cycles);
        var isCycleNumber = counts.NeverFall && loadTurns && OneCycle().IsMatch(cycles.Heading.Text);
        return !HasClock(table) && !isCycleNumber && !counts.MayBeCounter(loadTurns);
    }

    // "Cycle" and "Cycle no." say which cycle a row belongs to, where "Cycles" may say how many it stands for.
    [GeneratedRegex(@"^(cycle|zyklus)([ _]?(no\.?|nr\.?|number|index|counter|#))?$", RegexOptions.IgnoreCase)]
    private static partial Regex OneCycle();
}
