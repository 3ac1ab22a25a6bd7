using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FatigueGrpc.Core.Counting;

/// <summary>The turning points that are still open, and the three-point rule of ASTM E1049 that closes them.</summary>
internal sealed class RainflowStack
{
    public const int MaxOpenPoints = 4096;

    // The fast loop looks this far down the stack, and so never closes a range that holds the oldest point.
    private const int LeastDepth = 4;

    // The open points are _points[_oldest.._end]. Each one's rank is kept beside it, since the hot loop would wait for it.
    // The ranks of valleys are inverted, so that a higher rank always reaches further.
    private TurningPoint[] _points = [];
    private long[] _ranks = [];
    private int _oldest;
    private int _end;

    /// <summary>Whether points have left as half cycles because too many were open.</summary>
    public bool HasOverflowed { get; private set; }

    /// <summary>Whether the latest <see cref="Push(ReadOnlySpan{TurningPoint}, Span{CountedCycle})"/> wrote a half cycle.</summary>
    public bool WroteHalves { get; private set; }

    public ReadOnlySpan<TurningPoint> Open => _points.AsSpan(_oldest.._end);

    public static RainflowStack Read(BinaryReader reader)
    {
        var stack = new RainflowStack { HasOverflowed = reader.ReadBoolean() };
        var count = reader.ReadCount(MaxOpenPoints);
        stack.MakeRoom(count);
        for (var i = 0; i < count; i++)
        {
            stack.Append(TurningPoint.Read(reader));
        }

        return stack;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(HasOverflowed);
        writer.Write7BitEncodedInt(Open.Length);
        foreach (var point in Open)
        {
            point.Write(writer);
        }
    }

    public void CopyFrom(RainflowStack other)
    {
        (_oldest, _end, HasOverflowed) = (0, 0, other.HasOverflowed);
        MakeRoom(other.Open.Length);
        other.CopyOpenTo(_points, _ranks);
        _end = other.Open.Length;
    }

    /// <summary>Writes the cycles that these points close, and returns their number: at most one for each point, new or open.</summary>
    public int Push(ReadOnlySpan<TurningPoint> arrivals, Span<CountedCycle> cycles)
    {
        MakeRoom(arrivals.Length);
        var oldest = _oldest;
        var count = 0;
        for (var next = 0; next < arrivals.Length; next++)
        {
            next += IsDeep(_end - _oldest) ? PushWhileDeep(arrivals[next..], cycles, ref count) : 0;
            if (next < arrivals.Length)
            {
                Push(arrivals[next], cycles, ref count);
            }
        }

        WroteHalves = _oldest != oldest;
        return count;
    }

    /// <summary>Writes what is open as half cycles, oldest first, and returns their number.</summary>
    public int Halves(Span<CountedCycle> cycles) => CountedCycle.WriteHalves(Open, cycles);

    private static bool IsDeep(int openPoints) => openPoints is >= LeastDepth and < MaxOpenPoints;

    /// <summary>A whole number that rises with the stress, since integers compare in a fraction of the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Rank(in TurningPoint point)
    {
        var bits = Unsafe.As<TurningPoint, long>(ref Unsafe.AsRef(in point));
        return (bits ^ (bits >> 63 >>> 1)) - (bits >> 63);
    }

    private void Append(TurningPoint point)
    {
        var mirror = _end > _oldest && point.Stress < _points[_end - 1].Stress ? -1L : 0;
        if (_end - _oldest == 1)
        {
            _ranks[_oldest] = Rank(_points[_oldest]) ^ ~mirror;
        }

        _ranks[_end] = Rank(point) ^ mirror;
        _points[_end++] = point;
    }

    /// <summary>An arrival closes the last open range if it reaches that range's start.</summary>
    private void Push(TurningPoint arrival, Span<CountedCycle> cycles, ref int count)
    {
        while (_end - _oldest >= 2)
        {
            var (first, second) = (_points[_end - 2], _points[_end - 1]);
            if (first.Stress > second.Stress ? arrival.Stress < first.Stress : arrival.Stress > first.Stress)
            {
                break;
            }

            // A range that holds the oldest point can never close, and is half a cycle.
            var isHalf = _end - _oldest == 2;
            cycles[count++] = new CountedCycle(first, second, isHalf ? 0.5 : 1);
            (_oldest, _end) = isHalf ? (_oldest + 1, _end) : (_oldest, _end - 2);
        }

        Append(arrival);
        if (_end - _oldest > MaxOpenPoints)
        {
            cycles[count++] = new CountedCycle(_points[_oldest], _points[_oldest + 1], 0.5);
            _oldest++;
            HasOverflowed = true;
        }
    }

    /// <summary>The same for arrivals that meet neither the oldest point nor the limit; returns how many it took.</summary>
    private int PushWhileDeep(ReadOnlySpan<TurningPoint> arrivals, Span<CountedCycle> cycles, ref int count)
    {
        // These slices cover every access of the loop: an arrival deepens the stack by at most one, and a cycle takes two points off it.
        var depth = _end - _oldest;
        arrivals = arrivals[..Math.Min(arrivals.Length, MaxOpenPoints - depth)];
        var points = _points.AsSpan(_oldest, depth + arrivals.Length);
        var ranks = _ranks.AsSpan(_oldest, depth + arrivals.Length);
        cycles = cycles.Slice(count, (depth + arrivals.Length) / 2);
        var (taken, written) = CloseCycles(arrivals, ref points[depth], ref ranks[depth], ref ranks[LeastDepth], ref cycles[0]);
        (_end, count) = (_end + taken - (2 * written), count + written);
        return taken;
    }

    /// <summary>
    /// Whether an arrival closes a cycle cannot be predicted, so the cycle is always written, and kept by arithmetic in place of a
    /// branch. The top two ranks stay in registers, because reading them back from the stack would take longer than all the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (int Taken, int Written) CloseCycles(
        ReadOnlySpan<TurningPoint> arrivals, ref TurningPoint points, ref long ranks, ref long floor, ref CountedCycle cycles)
    {
        ref var arrival = ref MemoryMarshal.GetReference(arrivals);
        ref var end = ref Unsafe.Add(ref arrival, arrivals.Length);
        ref var cycle = ref cycles;
        var (last, beforeLast) = (Unsafe.Add(ref ranks, -1), Unsafe.Add(ref ranks, -2));
        var mirror = Unsafe.Add(ref points, -1).Stress > Unsafe.Add(ref points, -2).Stress ? -1L : 0;
        while (Unsafe.IsAddressLessThan(ref arrival, ref end) && !Unsafe.IsAddressLessThan(ref ranks, ref floor))
        {
            var rank = Rank(arrival) ^ mirror;
            CountedCycle.WriteWhole(ref cycle, Unsafe.Add(ref points, -2), Unsafe.Add(ref points, -1));

            // Open ranges nest, so an arrival that reaches the range below has closed the last one too.
            if (rank >= Unsafe.Add(ref ranks, -4))
            {
                cycle = ref Unsafe.Add(ref cycle, 1);
                points = ref Unsafe.Add(ref points, -2);
                ranks = ref Unsafe.Add(ref ranks, -2);
                (last, beforeLast) = (Unsafe.Add(ref ranks, -1), Unsafe.Add(ref ranks, -2));
                continue;
            }

            var closes = -(nint)Unsafe.BitCast<bool, byte>(rank >= beforeLast);
            (last, beforeLast) = (rank, last ^ ((last ^ Unsafe.Add(ref ranks, -3)) & closes));
            cycle = ref Unsafe.Subtract(ref cycle, closes);
            points = ref Unsafe.Add(ref points, (2 * closes) + 1);
            ranks = ref Unsafe.Add(ref ranks, (2 * closes) + 1);
            Unsafe.Add(ref points, -1) = arrival;
            Unsafe.Add(ref ranks, -1) = rank;
            arrival = ref Unsafe.Add(ref arrival, 1);
            mirror = ~mirror;
        }

        return (Distance(ref MemoryMarshal.GetReference(arrivals), ref arrival), Distance(ref cycles, ref cycle));
    }

    private static int Distance<T>(ref T from, ref T to) => (int)(Unsafe.ByteOffset(ref from, ref to) / Unsafe.SizeOf<T>());

    private void MakeRoom(int arrivals)
    {
        if (_end + arrivals <= _points.Length)
        {
            return;
        }

        // Twice what is needed, so that moving the open points down stays rare.
        var size = 2 * (Open.Length + arrivals);
        var (points, ranks) = size <= _points.Length ? (_points, _ranks) : (new TurningPoint[size], new long[size]);
        CopyOpenTo(points, ranks);
        (_points, _ranks, _oldest, _end) = (points, ranks, 0, Open.Length);
    }

    private void CopyOpenTo(Span<TurningPoint> points, Span<long> ranks)
    {
        Open.CopyTo(points);
        _ranks.AsSpan(_oldest.._end).CopyTo(ranks);
    }
}
