using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FatigueGrpc.Core.Counting;

/// <summary>
/// Finds a signal's turning points, wherever it is cut. A point is known once the signal has come back from it by the gate.
/// </summary>
internal struct TurningPointFinder(double gate)
{
    private const int Stretch = 64;

    // +1 while rising, −1 while falling, 0 until the signal has moved by the gate.
    private int _direction;
    private bool _started;

    // The furthest that the signal has gone in its direction. Before it has one: its highest, beside its lowest.
    private TurningPoint _extreme;
    private TurningPoint _lowestAtStart;

    /// <summary>The turning point that the signal would end on if it ended now.</summary>
    public readonly TurningPoint? Pending => _direction == 0 ? null : _extreme;

    /// <summary>The bounds of every sample that is not yet behind a known turning point.</summary>
    public readonly (double Highest, double Lowest) PendingBounds =>
        (_extreme.Stress, _direction == 0 ? _lowestAtStart.Stress : _extreme.Stress);

    public static TurningPointFinder Read(BinaryReader reader, double gate) => new(gate)
    {
        _started = reader.ReadBoolean(),
        _direction = Math.Sign(reader.ReadSByte()),
        _extreme = TurningPoint.Read(reader),
        _lowestAtStart = TurningPoint.Read(reader),
    };

    public readonly void Write(BinaryWriter writer)
    {
        writer.Write(_started);
        writer.Write((sbyte)_direction);
        _extreme.Write(writer);
        _lowestAtStart.Write(writer);
    }

    /// <summary>Writes the points that these stresses make known, at most one for each, and returns their number.</summary>
    public int Find(ReadOnlySpan<double> stresses, long firstSample, Span<TurningPoint> points)
    {
        if (gate > 0 || !Vector128.IsHardwareAccelerated || stresses.Length <= Stretch)
        {
            return FindOneByOne(stresses, firstSample, points);
        }

        // Each stretch is compared with the sample before it.
        var count = FindOneByOne(stresses[..1], firstSample, points);
        var start = 1;
        for (; start + Stretch <= stresses.Length; start += Stretch)
        {
            count += FindInStretch(stresses.Slice(start - 1, Stretch + 1), firstSample + start - 1, points[count..]);
        }

        return count + FindOneByOne(stresses[start..], firstSample + start, points[count..]);
    }

    /// <summary>The plain path. It also serves gates, plateaus and the ends of a chunk.</summary>
    public int FindOneByOne(ReadOnlySpan<double> stresses, long firstSample, Span<TurningPoint> points)
    {
        var (count, index) = (0, 0);
        for (; index < stresses.Length && _direction == 0; index++)
        {
            count += Begin(new TurningPoint(stresses[index], firstSample + index), points);
        }

        var (direction, extreme, smallest) = ((double)_direction, _extreme, Math.Max(gate, double.Epsilon));
        for (; index < stresses.Length; index++)
        {
            var advance = direction * (stresses[index] - extreme.Stress);
            if (-advance >= smallest)
            {
                points[count++] = extreme;
                direction = -direction;
            }
            else if (advance <= 0)
            {
                continue;
            }

            extreme = new TurningPoint(stresses[index], firstSample + index);
        }

        (_direction, _extreme) = ((int)direction, extreme);
        return count;
    }

    /// <summary>Bit i says whether the step from sample i to the next rises. Flats is not 0 if any step is flat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Rises, ulong Flats) StepsOf(ReadOnlySpan<double> stretch)
    {
        var (rises, flats) = (0UL, 0UL);
        ref var first = ref MemoryMarshal.GetReference(stretch[..(Stretch + 1)]);
        for (var i = 0; i < Stretch; i += Vector512<double>.Count)
        {
            var (before, after) = (Vector512.LoadUnsafe(ref first, (nuint)i), Vector512.LoadUnsafe(ref first, (nuint)i + 1));
            rises |= Vector512.GreaterThan(after, before).ExtractMostSignificantBits() << i;
            flats |= Vector512.Equals(after, before).ExtractMostSignificantBits();
        }

        return (rises, flats);
    }

    private int FindInStretch(ReadOnlySpan<double> stretch, long firstSample, Span<TurningPoint> points)
    {
        var (rises, flats) = StepsOf(stretch);
        if (flats != 0 || _direction == 0 || _extreme.Sample != firstSample)
        {
            return FindOneByOne(stretch[1..], firstSample + 1, points);
        }

        // A sample turns where the step out of it differs from the step into it.
        var count = 0;
        for (var turns = rises ^ ((rises << 1) | (_direction > 0 ? 1UL : 0)); turns != 0; turns &= turns - 1)
        {
            var index = BitOperations.TrailingZeroCount(turns);
            points[count++] = new TurningPoint(stretch[index], firstSample + index);
        }

        _direction = ((int)(rises >> (Stretch - 1)) * 2) - 1;
        _extreme = new TurningPoint(stretch[Stretch], firstSample + Stretch);
        return count;
    }

    /// <summary>
    /// The first turning point is the earlier of the first two extremes that lie a gate apart: without a gate, the first sample.
    /// </summary>
    private int Begin(TurningPoint sample, Span<TurningPoint> points)
    {
        _extreme = !_started || sample.Stress > _extreme.Stress ? sample : _extreme;
        _lowestAtStart = !_started || sample.Stress < _lowestAtStart.Stress ? sample : _lowestAtStart;
        _started = true;
        if (_extreme.Stress - _lowestAtStart.Stress < Math.Max(gate, double.Epsilon))
        {
            return 0;
        }

        _direction = _extreme == sample ? 1 : -1;
        points[0] = _direction > 0 ? _lowestAtStart : _extreme;
        _extreme = sample;
        return 1;
    }
}
