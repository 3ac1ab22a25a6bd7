namespace FatigueGrpc.Core.Counting;

/// <summary>A peak or a valley, and its sample counted from 0. A plateau is named by its first sample.</summary>
internal readonly record struct TurningPoint(double Stress, long Sample)
{
    public static TurningPoint Read(BinaryReader reader) => new(reader.ReadNumber(-2 * Cycle.StressLimit, 2 * Cycle.StressLimit), reader.ReadPosition());

    /// <summary>Widens bounds to hold these points.</summary>
    public static (double Highest, double Lowest) Bounds(ReadOnlySpan<TurningPoint> points, (double Highest, double Lowest) bounds)
    {
        var (highest, lowest) = bounds;
        foreach (ref readonly var point in points)
        {
            (highest, lowest) = (double.MaxNative(highest, point.Stress), double.MinNative(lowest, point.Stress));
        }

        return (highest, lowest);
    }

    public static double SumOf(ReadOnlySpan<TurningPoint> points)
    {
        var sum = 0.0;
        foreach (ref readonly var point in points)
        {
            sum += point.Stress;
        }

        return sum;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Stress);
        writer.Write7BitEncodedInt64(Sample);
    }
}
