using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class CountAnswer
{
    private const int MaxRangeRows = 16;

    public static Answer Of(string source, string unit, CountCyclesResponse total, IEnumerable<CountedCycle>? cycles, bool showMatrix)
    {
        var matrix = total.Matrix ?? new RangeMeanMatrix();
        var headline = $"{Format.Count(total.TotalCycles, "cycle")} in {Format.Count(total.TotalSamples, "sample")}.";
        var answer = new Answer($"Rainflow count of {source}", headline, total)
        {
            Details = [ResidueFlag.Sentence(total.Residue)],
            Tables = [showMatrix ? Cells(matrix, unit) : Ranges(matrix, unit)],
            CsvTable = Cells(matrix, unit),
            Figures = Figure.Later(() => MatrixFigure.Draw(matrix, unit)),
        };
        return cycles is null ? answer : answer with
        {
            WriteJson = writer => Json.Write(total, "cycles", cycles, writer),
            Tables = showMatrix ? [List(cycles, unit), Cells(matrix, unit)] : [List(cycles, unit)],
            CsvTable = List(cycles, unit),
        };
    }

    public static Table Cells(RangeMeanMatrix matrix, string unit) => Table.Of("Cycles by range and mean", matrix.Cells)
        .Number(Named("range_from", unit), "Range from", unit, cell => cell.RangeFromMpa, Format.Parameter)
        .Number(Named("range_to", unit), "to", unit, cell => cell.RangeFromMpa + matrix.BinWidthMpa, Format.Parameter)
        .Number(Named("mean_from", unit), "Mean from", unit, cell => cell.MeanFromMpa, Format.Parameter)
        .Number(Named("mean_to", unit), "to", unit, cell => cell.MeanFromMpa + matrix.BinWidthMpa, Format.Parameter)
        .Number("count", "Cycles", "", cell => cell.Count, Format.Count);

    // A signal that is not a stress is counted in its own unit, which may have no name.
    private static string Named(string column, string unit)
    {
        var letters = unit.Replace("%", " percent ").Select(each => char.IsLetterOrDigit(each) ? char.ToLowerInvariant(each) : '_');
        return string.Join('_', $"{column}_{string.Concat(letters)}".Split('_', StringSplitOptions.RemoveEmptyEntries));
    }

    // Whole bins are joined, so that the table stays short and its edges stay exact.
    private static Table<IGrouping<double, RangeMeanCell>> Ranges(RangeMeanMatrix matrix, string unit)
    {
        double Bin(RangeMeanCell cell) => Math.Round(cell.RangeFromMpa / matrix.BinWidthMpa);
        var binsPerRow = Math.Ceiling((matrix.Cells.Select(Bin).DefaultIfEmpty().Max() + 1) / MaxRangeRows);
        var width = binsPerRow * matrix.BinWidthMpa;
        var rows = matrix.Cells.GroupBy(cell => Math.Floor(Bin(cell) / binsPerRow)).OrderByDescending(row => row.Key);
        return Table.Of("Cycles by range", rows)
            .Number(Named("range_from", unit), "From", unit, row => row.Key * width, Format.Parameter)
            .Number(Named("range_to", unit), "Below", unit, row => (row.Key + 1) * width, Format.Parameter)
            .Number("count", "Cycles", "", row => row.Sum(cell => cell.Count), Format.Count);
    }

    private static Table<CountedCycle> List(IEnumerable<CountedCycle> cycles, string unit) => Table
        .Of("Cycles in the order counted", cycles)
        .Number(Named(unit == "MPa" ? "max_stress" : "max", unit), "Max", unit, cycle => cycle.MaxStressMpa, Format.Parameter)
        .Number(Named(unit == "MPa" ? "min_stress" : "min", unit), "Min", unit, cycle => cycle.MinStressMpa, Format.Parameter)
        .Number("count", "Count", cycle => cycle.Count)
        .Number("start_sample", "Start sample", "", cycle => cycle.StartSample, Format.Count)
        .Number("end_sample", "End sample", "", cycle => cycle.EndSample, Format.Count);
}
