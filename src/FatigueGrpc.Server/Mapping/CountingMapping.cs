using FatigueGrpc.Core.Counting;

namespace FatigueGrpc.Server.Mapping;

internal static class CountingMapping
{
    /// <summary>An empty matrix. Errors name fields within the settings.</summary>
    public static RangeMeanMatrix ToCore(V1.MatrixSettings? message) =>
        new(message is { HasBinWidthMpa: true } ? message.BinWidthMpa : null);

    public static V1.RangeMeanMatrix ToMessage(RangeMeanMatrix matrix) => new()
    {
        BinWidthMpa = matrix.BinWidth,
        Cells =
        {
            matrix.Cells.Select(
                cell => new V1.RangeMeanCell { RangeFromMpa = cell.RangeFrom, MeanFromMpa = cell.MeanFrom, Count = cell.Count }),
        },
    };

    public static V1.CountedCycle ToMessage(CountedCycle cycle) => new()
    {
        MaxStressMpa = cycle.Max,
        MinStressMpa = cycle.Min,
        Count = cycle.Count,
        StartSample = cycle.StartSample,
        EndSample = cycle.EndSample,
    };
}
