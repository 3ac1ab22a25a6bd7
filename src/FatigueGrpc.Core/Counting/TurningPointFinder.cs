using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FatigueGrpc.Core.Counting;

/// <summary>
/// Finds a signal's turning points, wherever it is cut. A point is known once the signal has come back from it by the gate.
/// </summary>
internal struct TurningPointFinder(double gate)
{
    public const int Slack = Reversals.Slack + 1;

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

    /// <summary>
    /// Writes the points that these stresses make known, at most one for each, and returns them.
    /// <paramref name="points"/> needs room for <see cref="Slack"/> more.
    /// </summary>
    public Span<TurningPoint> Find(ReadOnlySpan<double> stresses, long firstSample, Span<TurningPoint> points)
    {
        if (stresses.Length <= Reversals.Stretch || !Vector128.IsHardwareAccelerated)
        {
            return points[..FindOneByOne(stresses, firstSample, points)];
        }

        // Only reversals can become turning points. They are written one place along, so that they can be filtered where they lie.
        var length = ((stresses.Length - 1) / Reversals.Stretch * Reversals.Stretch) + 1;
        var reversals = points.Slice(1, Reversals.Find(stresses[..length], firstSample, points[1..]));
        var (count, taken) = (0, 0);
        for (; taken < reversals.Length && (taken < 2 || _direction == 0); taken++)
        {
            var point = reversals[taken];
            count += FindOneByOne([point.Stress], point.Sample, points[count..]);
        }

        if (taken < reversals.Length && gate > 0)
        {
            count += Filter(reversals[(taken - 1)..], points[count..]);
        }
        else if (taken < reversals.Length)
        {
            // Without a gate each reversal makes the one before it known, so the few points before them are moved up instead.
            points[..count].CopyTo(points[(taken - count)..]);
            (points[taken], _extreme) = (_extreme, reversals[^1]);
            _direction = (reversals.Length - taken) % 2 == 0 ? _direction : -_direction;
            points = points[(taken - count)..];
            count += reversals.Length - taken;
        }

        return points[..(count + FindOneByOne(stresses[length..], firstSample + length, points[count..]))];
    }

    /// <summary>The plain path. It also serves the ends of a block.</summary>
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Four(ref TurningPoint first) => Vector512.LoadUnsafe(ref Unsafe.As<TurningPoint, double>(ref first));

    // The stresses are the even lanes. The odd ones are cleared, since a sample number read as a double is slow to compute with.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreFourRangesWide(ref TurningPoint first, double smallest)
    {
        var stresses = Vector512.Create(-1L, 0, -1L, 0, -1L, 0, -1L, 0).AsDouble();
        var ranges = Vector512.Abs((Four(ref Unsafe.Add(ref first, 1)) & stresses) - (Four(ref first) & stresses));
        return Vector512.GreaterThanOrEqualAll(ranges, Vector512.Create(smallest) & stresses);
    }

    /// <summary>
    /// The same for alternating points, the first of which has been taken already. It writes no further than it has read.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Filter(Span<TurningPoint> reversals, Span<TurningPoint> points)
    {
        // The loop begins at a reversal on the side that the signal is moving to, and the extreme so far stands in for that reversal.
        var (direction, smallest) = ((double)_direction, gate);
        var start = direction * (reversals[1].Stress - reversals[0].Stress) > 0 ? 1 : 0;
        reversals[start] = direction * (reversals[start].Stress - _extreme.Stress) > 0 ? reversals[start] : _extreme;
        ref var input = ref MemoryMarshal.GetReference(reversals);
        ref var output = ref MemoryMarshal.GetReference(points[..reversals.Length]);
        var (index, extreme, last, count) = ((nint)start, (nint)start, (nint)reversals.Length - 1, (nint)0);
        while (index < last)
        {
            // Within noise the extreme moves on unpredictably, so it is followed by arithmetic in place of a branch.
            var furthest = direction * Unsafe.Add(ref input, extreme).Stress;
            while (index + 1 < last && furthest - (direction * Unsafe.Add(ref input, index + 1).Stress) < smallest)
            {
                index += 2;
                var reach = direction * Unsafe.Add(ref input, index).Stress;
                extreme += (index - extreme) & -(nint)Unsafe.BitCast<bool, byte>(reach > furthest);
                furthest = double.MaxNative(furthest, reach);
            }

            if (index == last || furthest - (direction * Unsafe.Add(ref input, index + 1).Stress) < smallest)
            {
                break;
            }

            // The extreme is a turn, and so is every reversal after it that the next one leaves by the gate or more.
            Unsafe.Add(ref output, count++) = Unsafe.Add(ref input, extreme);
            var turn = ++index;
            for (; index + 4 <= last && AreFourRangesWide(ref Unsafe.Add(ref input, index), smallest); index += 4, count += 4)
            {
                Four(ref Unsafe.Add(ref input, index)).StoreUnsafe(ref Unsafe.As<TurningPoint, double>(ref Unsafe.Add(ref output, count)));
            }

            while (index < last && Math.Abs(Unsafe.Add(ref input, index + 1).Stress - Unsafe.Add(ref input, index).Stress) >= smallest)
            {
                Unsafe.Add(ref output, count++) = Unsafe.Add(ref input, index++);
            }

            (extreme, direction) = (index, direction * ((((index - turn) & 1) * 2) - 1));
        }

        (_direction, _extreme) = ((int)direction, reversals[(int)extreme]);
        return (int)count;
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
