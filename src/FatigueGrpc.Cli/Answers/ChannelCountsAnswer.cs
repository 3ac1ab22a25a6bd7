using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>One channel's count, or the problem that prevented it.</summary>
internal sealed record ChannelCount(
    string Name, string Unit, CountCyclesResponse? Total, IEnumerable<CountedCycle>? Cycles, string? Problem)
{
    public double? EquivalentRange => Total?.EquivalentLoads[0].Range;
}

/// <summary>The rainflow counts of several channels, ranked by the damage that they would do on one S-N line.</summary>
internal static class ChannelCountsAnswer
{
    private const int MaxMatrixFigures = 8;

    /// <summary>A count has no material, so channels are ranked at the slope that is usual for pseudo-damage.</summary>
    public static EquivalentLoadSettings Ranking => new() { Slopes = { 5 }, EquivalentCycles = 1e6 };

    public static Answer Of(string source, IEnumerable<ChannelCount> channels, bool showMatrix)
    {
        var ranked = channels.OrderByDescending(channel => channel.EquivalentRange ?? -1).ToList();
        var byUnit = ranked.Where(channel => channel.Total is not null).GroupBy(channel => channel.Unit).ToList();
        var (counted, first) = (byUnit.SelectMany(unit => unit).ToList(), ranked[0]);
        var headline = byUnit.Count == 1
            ? $"{first.Name} is the most damaging of {Format.Count(counted.Count, "channel")}, "
                + $"with {Format.Count(first.Total!.TotalCycles, "cycle")}."
            : $"Rainflow counts of {Format.Count(counted.Count, "channel")}, most damaging first within each unit.";
        var (cells, list) = (Cells(counted), first.Cycles is null ? null : List(counted));
        return new Answer($"Rainflow counts of {source}", headline, writer => ChannelJson.Write(ranked.Select(Json), writer))
        {
            Details =
            [
                "Channels are ranked by their damage-equivalent range for 1e6 cycles at an S-N slope of 5. "
                + ResidueFlag.Sentence(first.Total!.Residue),
            ],
            Tables = [Summary(counted), Problems(ranked), .. new Table?[] { list, showMatrix ? cells : null }.OfType<Table>()],
            CsvTable = (Table?)list ?? cells,
            Figures = Figures(byUnit[0], counted).ToAsyncEnumerable(),
        };
    }

    private static ChannelJson Json(ChannelCount channel) => new(channel.Name, channel.Unit, channel.Total, channel.Problem)
    {
        List = channel.Cycles is null ? null : ("cycles", channel.Cycles),
    };

    private static Table<ChannelCount> Summary(List<ChannelCount> channels) => Table.Of("Channels", channels)
        .Text("channel", "Channel", channel => channel.Name)
        .Text("unit", "Unit", channel => channel.Unit)
        .Number("samples", "Samples", "", channel => channel.Total!.TotalSamples, Format.Count)
        .Number("count", "Cycles", "", channel => channel.Total!.TotalCycles, Format.Count)
        .Number("equivalent_range", "Equivalent range", "", channel => channel.EquivalentRange, Format.Parameter);

    private static Table<ChannelCount> Problems(List<ChannelCount> channels) => Table
        .Of("Channels without a result", channels.Where(channel => channel.Total is null))
        .Text("channel", "Channel", channel => channel.Name)
        .Text("problem", "Problem", channel => channel.Problem!);

    private static Table<(ChannelCount Channel, RangeMeanCell Cell, double Width)> Cells(List<ChannelCount> channels) => Table
        .Of("Cycles by range and mean", channels.SelectMany(
            channel => channel.Total!.Matrix.Cells, (each, cell) => (Channel: each, Cell: cell, Width: each.Total!.Matrix.BinWidthMpa)))
        .Text("channel", "Channel", row => row.Channel.Name)
        .Text("unit", "Unit", row => row.Channel.Unit)
        .Number("range_from", "Range from", "", row => row.Cell.RangeFromMpa, Format.Parameter)
        .Number("range_to", "to", "", row => row.Cell.RangeFromMpa + row.Width, Format.Parameter)
        .Number("mean_from", "Mean from", "", row => row.Cell.MeanFromMpa, Format.Parameter)
        .Number("mean_to", "to", "", row => row.Cell.MeanFromMpa + row.Width, Format.Parameter)
        .Number("count", "Cycles", "", row => row.Cell.Count, Format.Count);

    private static Table<(ChannelCount Channel, CountedCycle Cycle)> List(List<ChannelCount> channels) => Table
        .Of("Cycles in the order counted", channels.SelectMany(channel => channel.Cycles!, (each, cycle) => (Channel: each, Cycle: cycle)))
        .Text("channel", "Channel", row => row.Channel.Name)
        .Text("unit", "Unit", row => row.Channel.Unit)
        .Number("max", "Max", "", row => row.Cycle.MaxStressMpa, Format.Parameter)
        .Number("min", "Min", "", row => row.Cycle.MinStressMpa, Format.Parameter)
        .Number("count", "Count", row => row.Cycle.Count)
        .Number("start_sample", "Start sample", "", row => row.Cycle.StartSample, Format.Count)
        .Number("end_sample", "End sample", "", row => row.Cycle.EndSample, Format.Count);

    private static IEnumerable<Figure> Figures(IGrouping<string, ChannelCount> unit, List<ChannelCount> channels) => channels
        .Take(MaxMatrixFigures)
        .Select(channel => MatrixFigure.Draw(channel.Total!.Matrix, channel.Unit, $"Range-mean matrix of {channel.Name}"))
        .Prepend(RankingFigure.Draw(
            "Channels by damage",
            $"Equivalent range for 1e6 cycles{(unit.Key.Length > 0 ? $" ({unit.Key})" : "")}",
            [.. unit.Select(channel => channel.Name)],
            [("m=5", unit.Select(channel => channel.EquivalentRange!.Value))]));
}
