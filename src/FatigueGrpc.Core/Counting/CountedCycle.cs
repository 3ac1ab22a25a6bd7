namespace FatigueGrpc.Core.Counting;

/// <summary>A cycle or half cycle found by rainflow counting.</summary>
public readonly record struct CountedCycle
{
    internal CountedCycle(TurningPoint start, TurningPoint end, double count) => (Start, End, Count) = (start, end, count);

    /// <summary>Its highest stress, in MPa.</summary>
    public double Max => double.MaxNative(Start.Stress, End.Stress);

    /// <summary>Its lowest stress, in MPa.</summary>
    public double Min => double.MinNative(Start.Stress, End.Stress);

    /// <summary>1 for a closed cycle, 0.5 for a half.</summary>
    public double Count { get; }

    /// <summary>The sample of its earlier turning point, counted from 0. A plateau is named by its first sample.</summary>
    public long StartSample => Start.Sample;

    /// <summary>The sample of its later turning point.</summary>
    public long EndSample => End.Sample;

    internal TurningPoint Start { get; }

    internal TurningPoint End { get; }
}
