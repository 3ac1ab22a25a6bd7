using FatigueGrpc.Files.Checks;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Histograms;
using FatigueGrpc.Files.Rows;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>A load of counted cycles without an order: a histogram of ranges, or a rainflow matrix as rows or as a grid.</summary>
internal sealed class HistogramFile : LoadFile
{
    private readonly Table _table;

    public HistogramFile(Table table)
    {
        _table = table;
        Bins = new FileRows<HistogramBin>(table.Source);
        Span = new LoadSpan(table);
        var columns = new ColumnReader(table);
        var hasMeans = true;
        foreach (var (row, range, mean, cycles) in MatrixGrid.Is(table) ? new MatrixGrid(columns).Read() : new BinRows(columns).Read())
        {
            Add(row, range, mean, cycles);
            hasMeans &= mean is not null;
        }

        if (Bins.Items.Count == 0)
        {
            throw new BadInputException($"{Source} is a histogram in which every count is 0. Check the export.");
        }

        Bins.Advice = hasMeans ? null : "The table gives no mean stress: add a column for it, or give --stress-ratio.";
        Span.Report($"a histogram of {Wording.Count(Bins.Items.Count, "bin")}, without an order", isOneLoad: true);
        new UnusedColumns(columns).WarnOfMixedLoad();
    }

    public override string Source => _table.Source;

    /// <summary>The bins that have cycles.</summary>
    public FileRows<HistogramBin> Bins { get; }

    public LoadSpan Span { get; }

    public static bool MayBe(IReadOnlyList<Column> header) => header.Any(column => column.IsBinEdge) && CyclesColumn.IsAmong(header);

    public static bool Is(Table table) => table.Choices.Channel is null && (MatrixGrid.Is(table) || BinRows.Are(table));

    public Load ToLoad() => new() { Histogram = new Histogram { Bins = { Bins.Items } } };

    /// <summary>The bins as stages, in the order of their rows; null if a bin has no mean stress.</summary>
    public FileRows<Stage>? ToStages()
    {
        var stages = new FileRows<Stage>(Source);
        foreach (var (bin, row) in Bins.Items.Zip(Bins.Rows))
        {
            var amplitude = bin.RangeMpa / 2;
            stages.Add(new() { MaxStressMpa = bin.MeanMpa + amplitude, MinStressMpa = bin.MeanMpa - amplitude, Cycles = bin.Cycles }, row);
        }

        return Bins.Items.All(bin => bin.HasMeanMpa) ? stages : null;
    }

    public override void Dispose() => _table.Dispose();

    private void Add(Row row, double range, double? mean, double cycles)
    {
        if (cycles < 0 || range < 0)
        {
            throw _table.Refuse(row, $"{(cycles < 0 ? "a count" : "a range or an amplitude")} cannot be negative. Check the columns.");
        }

        if (!double.IsFinite(range) || !double.IsFinite(mean ?? 0))
        {
            throw _table.Refuse(row, "the stresses are too large to be finite numbers. Check the unit and the ratio.");
        }

        if (cycles == 0)
        {
            return;
        }

        var bin = new HistogramBin { RangeMpa = range, Cycles = cycles };
        if (mean is { } middle)
        {
            bin.MeanMpa = middle;
            Span.Add(row.Number, new CycleEnds(middle + (range / 2), middle - (range / 2)), cycles);
        }
        else
        {
            Span.AddRange(row.Number, range, cycles);
        }

        Bins.Add(bin, row.Number);
    }
}
