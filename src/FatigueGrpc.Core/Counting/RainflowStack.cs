using System.Runtime.CompilerServices;

namespace FatigueGrpc.Core.Counting;

/// <summary>The turning points that are still open, and the three-point rule of ASTM E1049 that closes them.</summary>
internal sealed class RainflowStack
{
    public const int MaxOpenPoints = 4096;

    // The open points are _points[_oldest.._end]. Each one's rank is kept beside it, since the hot loop would wait for it.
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
    public int Halves(Span<CountedCycle> cycles)
    {
        var open = Open;
        for (var i = 1; i < open.Length; i++)
        {
            cycles[i - 1] = new CountedCycle(open[i - 1], open[i], 0.5);
        }

        return Math.Max(0, open.Length - 1);
    }

    private static bool IsDeep(int openPoints) => openPoints is >= 4 and < MaxOpenPoints;

    /// <summary>A whole number that rises with the stress, since integers compare in a fraction of the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Rank(in TurningPoint point)
    {
        var bits = Unsafe.As<TurningPoint, long>(ref Unsafe.AsRef(in point));
        return (bits ^ (bits >> 63 >>> 1)) - (bits >> 63);
    }

    private void Append(TurningPoint point)
    {
        _ranks[_end] = Rank(point);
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

    /// <summary>
    /// The same for arrivals that meet neither the oldest point nor the limit; returns how many it took. Whether an arrival closes a
    /// cycle cannot be predicted, so the cycle is always written, and kept by arithmetic in place of a branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int PushWhileDeep(ReadOnlySpan<TurningPoint> arrivals, Span<CountedCycle> cycles, ref int count)
    {
        var points = _points.AsSpan(_oldest);
        var ranks = _ranks.AsSpan(_oldest, points.Length);
        var (depth, written, taken) = (_end - _oldest, count, 0);

        // All ones while the arrival is a valley, which turns the order of ranks round.
        var mirror = points[depth - 1].Stress > points[depth - 2].Stress ? -1L : 0;
        while (taken < arrivals.Length && IsDeep(depth))
        {
            var rank = Rank(arrivals[taken]);
            var closes = Unsafe.BitCast<bool, byte>((rank ^ mirror) >= (ranks[depth - 2] ^ mirror));

            // Open ranges nest, so an arrival that reaches the range below has closed the last one too.
            var closesAnother = (rank ^ mirror) >= (ranks[depth - 4] ^ mirror);
            cycles[written] = new CountedCycle(points[depth - 2], points[depth - 1], 1);
            (written, depth) = (written + closes, depth - (2 * closes));
            if (!closesAnother)
            {
                ranks[depth] = rank;
                points[depth++] = arrivals[taken++];
                mirror = ~mirror;
            }
        }

        (_end, count) = (_oldest + depth, written);
        return taken;
    }

    private void MakeRoom(int arrivals)
    {
        if (_end + arrivals <= _points.Length)
        {
            return;
        }

        // Twice what is needed, so that moving the open points down stays rare.
        var needed = _end - _oldest + arrivals;
        var (points, ranks) = 2 * needed <= _points.Length ? (_points, _ranks) : (new TurningPoint[2 * needed], new long[2 * needed]);
        CopyOpenTo(points, ranks);
        (_points, _ranks, _oldest, _end) = (points, ranks, 0, _end - _oldest);
    }

    private void CopyOpenTo(Span<TurningPoint> points, Span<long> ranks)
    {
        Open.CopyTo(points);
        _ranks.AsSpan(_oldest.._end).CopyTo(ranks);
    }
}
