using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Signals;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>A load as stages, a row each.</summary>
internal sealed class StageFile : LoadFile
{
    private readonly Table _table;

    public StageFile(Table table)
    {
        _table = table;
        Stages = new FileRows<Stage>(table.Source);
        var columns = new ColumnReader(table);
        var stage = new StageColumns(columns);
        RefuseSeveralSpecimens(columns);
        var before = 0.0;
        foreach (var row in columns.Rows(takesRunningTotal: true))
        {
            var cycles = stage.Cycles.Read(row);
            if (stage.Cycles.Column.IsRunningTotal)
            {
                (cycles, before) = cycles >= before ? (cycles - before, cycles) : throw table.Refuse(
                    row, $"{stage.Cycles.Column.Label} falls from {before} to {cycles}, which a running total cannot. Mend the count.");
            }

            Stages.Add(stage.Read(row, cycles), row.Number);
        }

        stage.Stresses.End();
    }

    public override string Source => _table.Source;

    public FileRows<Stage> Stages { get; }

    public static bool MayBe(IReadOnlyList<Column> header) => StressColumns.AreAmong(header) && CyclesColumn.IsAmong(header);

    /// <summary>A rig's record has a column of cycles too, but there it is a counter.</summary>
    public static bool Is(Table table)
    {
        var cycles = table.Columns.Where(column => column.Role is Role.Cycles or Role.LogCycles).ToList();
        if (table.Choices.Channel is not null || cycles.Count == 0)
        {
            return false;
        }

        if (cycles.Exists(column => column.IsAssigned || column.Role == Role.LogCycles))
        {
            return true;
        }

        var describesCycles = table.Columns.Any(column => column.Role == Role.Ratio || (column.IsLoad && column.Role != Role.Peak));
        var counts = new Counts(table, cycles[0]);
        if (!describesCycles && (counts.IsCounter || (counts.NeverFall && table.Columns.Any(column => column.Role == Role.Time))))
        {
            return false;
        }

        var isCleanTable = describesCycles && cycles[0].Heading.Text == "cycles" && !counts.NumbersTheRows;
        return isCleanTable || !counts.MayBeRunningTotal ? true : throw new BadInputException(
            $"{table.Source}: {cycles[0].Label} only rises, so it may be a running total and not each stage's cycles. "
            + $"If it counts from the start, as in a log of peaks and valleys, give --column total-cycles={cycles[0].Index + 1}; "
            + $"if each row has its own cycles, --column cycles={cycles[0].Index + 1}."
            + (describesCycles ? "" : $" For a signal name its channel with --column: {Column.List(table.Columns)}."));
    }

    public override void Dispose() => _table.Dispose();

    private void RefuseSeveralSpecimens(ColumnReader columns)
    {
        if (columns.Find(Role.Specimen) is { } names
            && columns.Sample.Select(row => row[names.Index].Text).Where(name => name != "").Distinct().Count() > 1)
        {
            throw new BadInputException($"{Source} holds several specimens, and a load is one part's. "
                + $"To predict each, use backtest; to apply all rows to one part, give --column ignore={names.Index + 1}.");
        }
    }
}
