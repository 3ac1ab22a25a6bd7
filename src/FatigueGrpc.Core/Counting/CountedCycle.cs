using System.Runtime.CompilerServices;

namespace FatigueGrpc.Core.Counting;

/// <summary>A cycle or half cycle found by rainflow counting.</summary>
public readonly record struct CountedCycle
{
    // A half cycle has the bits of its end's sample inverted. A whole one is then a plain copy of two points, and fits one vector.
    private readonly TurningPoint _start;
    private readonly TurningPoint _end;

    internal CountedCycle(TurningPoint start, TurningPoint end, double count) =>
        (_start, _end) = (start, count < 1 ? end with { Sample = ~end.Sample } : end);

    /// <summary>Its highest stress, in MPa.</summary>
    public double Max => double.MaxNative(_start.Stress, _end.Stress);

    /// <summary>Its lowest stress, in MPa.</summary>
    public double Min => double.MinNative(_start.Stress, _end.Stress);

    /// <summary>1 for a closed cycle, 0.5 for a half.</summary>
    public double Count => IsHalf ? 0.5 : 1;

    /// <summary>The sample of its earlier turning point, counted from 0. A plateau is named by its first sample.</summary>
    public long StartSample => _start.Sample;

    /// <summary>The sample of its later turning point.</summary>
    public long EndSample => IsHalf ? ~_end.Sample : _end.Sample;

    internal bool IsHalf => _end.Sample < 0;

    internal TurningPoint Start => _start;

    internal TurningPoint End => _end with { Sample = EndSample };

    /// <summary>Writes the half cycle between each two neighbours, in order, and returns their number.</summary>
    internal static int WriteHalves(ReadOnlySpan<TurningPoint> points, Span<CountedCycle> cycles)
    {
        for (var i = 1; i < points.Length; i++)
        {
            cycles[i - 1] = new CountedCycle(points[i - 1], points[i], 0.5);
        }

        return Math.Max(0, points.Length - 1);
    }

    /// <summary>Two copies of 16 bytes, where the constructor would move each number on its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void WriteWhole(ref CountedCycle cycle, in TurningPoint start, in TurningPoint end)
    {
        Unsafe.AsRef(in cycle._start) = start;
        Unsafe.AsRef(in cycle._end) = end;
    }
}
