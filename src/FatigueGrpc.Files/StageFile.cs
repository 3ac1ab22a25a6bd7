using FatigueGrpc.Files.Checks;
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
        Span = new LoadSpan(table);
        var columns = new ColumnReader(table);
        var reader = new StageColumns(columns);
        RefuseSeveralSpecimens(columns);
        if (table.Options.UpperEdges)
        {
            throw new BadInputException($"{Source} is a table of stages, which has no bins. Leave out --upper-edges.");
        }

        var total = new RunningTotal(columns, reader.Cycles, reader.Stresses.PeekSize);
        foreach (var row in columns.Rows(takesRunningTotal: true))
        {
            Add(reader.Read(row, total.OwnCycles(row, reader.Cycles.Read(row))), row.Number);
        }

        LastTotal = total.Last;
        Span.Report(Wording.Count(Stages.Items.Count, "stage"), isOneLoad: true);
        reader.Stresses.End();
        Stages.Advice = reader.Stresses.Advice;
        new UnusedColumns(columns).WarnOfMixedLoad();
    }

    public override string Source => _table.Source;

    public FileRows<Stage> Stages { get; private set; }

    /// <summary>The last row's running total; null if each row has its own cycles.</summary>
    public double? LastTotal { get; }

    public LoadSpan Span { get; }

    public static bool MayBe(IReadOnlyList<Column> header) => StressColumns.AreAmong(header) && CyclesColumn.IsAmong(header);

    /// <summary>A rig's record has a column of cycles too, but there it is a counter.</summary>
    public static bool Is(Table table)
    {
        var cycles = table.Columns.Where(column => column.Role is Role.Cycles or Role.LogCycles).ToList();
        if (table.Choices.Channel is not null || cycles.Count == 0)
        {
            return false;
        }

        if (cycles.Exists(column => column.IsAssigned || column.Role == Role.LogCycles)
            || table.Columns.Any(column => column.Role == Role.Ratio || (column.IsLoad && column.Role != Role.Peak)))
        {
            return true;
        }

        var counts = new Counts(table, cycles[0]);
        if (counts.IsCounter || (counts.NeverFall && table.Columns.Any(column => column.Role == Role.Time)))
        {
            return false;
        }

        return !counts.MayBeRunningTotal ? true : throw new BadInputException(
            $"{RunningTotal.Question(table, cycles[0])} For a signal name its channel with --column: {Column.List(table.Columns)}.");
    }

    /// <summary>Gives the first row only the cycles since a running total that an earlier log had reached.</summary>
    public void CountFrom(double total)
    {
        var first = Stages.Items[0];
        first.Cycles = first.Cycles >= total ? first.Cycles - total : throw new BadInputException(
            $"{Stages.Where(0)}: the running total of {first.Cycles} is below the {total} of --total-before. "
            + "Correct that, or choose the later rows with --rows.");
    }

    /// <summary>Makes two stages of one, of which the first has so many cycles.</summary>
    public void Split(int index, double cycles)
    {
        var whole = Stages;
        Stages = new FileRows<Stage>(Source) { Advice = whole.Advice };
        foreach (var (i, stage) in whole.Items.Index())
        {
            if (i == index)
            {
                Stages.Add(new Stage(stage) { Cycles = cycles }, whole.Rows[i]);
                stage.Cycles -= cycles;
            }

            Stages.Add(stage, whole.Rows[i]);
        }
    }

    public override void Dispose() => _table.Dispose();

    private void Add(Stage stage, long row)
    {
        Stages.Add(stage, row);
        if (stage.HasStressRangeMpa)
        {
            Span.AddRange(row, stage.StressRangeMpa, stage.Cycles);
            return;
        }

        double? min = stage.HasMinStressMpa ? stage.MinStressMpa : null, ratio = stage.HasStressRatio ? stage.StressRatio : null;
        Span.Add(row, new CycleEnds(stage.MaxStressMpa, min, ratio), stage.Cycles);
    }

    private void RefuseSeveralSpecimens(ColumnReader columns)
    {
        if (columns.Find(Role.Specimen) is { } names
            && columns.Sample.Select(row => row[names.Index].Text).Where(name => name != "").Distinct().Count() > 1)
        {
            throw new BadInputException($"{Source} holds several specimens, and a load is one part's. To predict each, use backtest; "
                + $"to choose one, give --where {names.Reference}=NAME; to apply all rows to one part, --column ignore={names.Index + 1}.");
        }
    }
}
