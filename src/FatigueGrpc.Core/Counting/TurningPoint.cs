using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FatigueGrpc.Core.Counting;

/// <summary>A peak or a valley, and its sample counted from 0. A plateau is named by its first sample.</summary>
internal readonly record struct TurningPoint(double Stress, long Sample)
{
    public static TurningPoint Read(BinaryReader reader) =>
        new(reader.ReadNumber(-2 * Cycle.StressLimit, 2 * Cycle.StressLimit), reader.ReadPosition());

    /// <summary>Widens bounds to hold these points, and sums their stresses.</summary>
    public static (double Highest, double Lowest, double Sum) Summarize(ReadOnlySpan<TurningPoint> points, double highest, double lowest)
    {
        // As vectors, the stresses are the even lanes.
        var vectors = MemoryMarshal.Cast<TurningPoint, Vector256<double>>(points);
        var (high, low, sums) = (Vector256.Create(highest), Vector256.Create(lowest), Vector256<double>.Zero);
        foreach (var vector in vectors)
        {
            var stresses = vector & Vector256.Create(-1L, 0, -1L, 0).AsDouble();
            (high, low, sums) = (Vector256.MaxNative(high, stresses), Vector256.MinNative(low, stresses), sums + stresses);
        }

        (highest, lowest, var sum) = (double.MaxNative(high[0], high[2]), double.MinNative(low[0], low[2]), sums[0] + sums[2]);
        return points.Length % 2 == 0
            ? (highest, lowest, sum)
            : (double.MaxNative(highest, points[^1].Stress), double.MinNative(lowest, points[^1].Stress), sum + points[^1].Stress);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Stress);
        writer.Write7BitEncodedInt64(Sample);
    }
}
