namespace FatigueGrpc.Core.Counting;

/// <summary>The turning points that are still open, and the three-point rule of ASTM E1049 that closes them.</summary>
internal sealed class RainflowStack
{
    public const int MaxOpenPoints = 4096;

    // The open points are _points[_oldest.._end].
    private TurningPoint[] _points = [];
    private int _oldest;
    private int _end;

    /// <summary>Whether points have left as half cycles because too many were open.</summary>
    public bool HasOverflowed { get; private set; }

    public ReadOnlySpan<TurningPoint> Open => _points.AsSpan(_oldest.._end);

    public static RainflowStack Read(BinaryReader reader)
    {
        var stack = new RainflowStack { HasOverflowed = reader.ReadBoolean(), _points = new TurningPoint[reader.ReadCount(MaxOpenPoints)] };
        while (stack._end < stack._points.Length)
        {
            stack._points[stack._end++] = TurningPoint.Read(reader);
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
        other.Open.CopyTo(_points);
        _end = other.Open.Length;
    }

    /// <summary>Writes the cycles that these points close, and returns their number: at most one for each point, new or open.</summary>
    public int Push(ReadOnlySpan<TurningPoint> arrivals, Span<CountedCycle> cycles)
    {
        MakeRoom(arrivals.Length);
        var (points, oldest, end, count) = (_points, _oldest, _end, 0);
        foreach (var arrival in arrivals)
        {
            while (end - oldest >= 2)
            {
                var (first, second) = (points[end - 2], points[end - 1]);
                if (Math.Abs(arrival.Stress - second.Stress) < Math.Abs(second.Stress - first.Stress))
                {
                    break;
                }

                // A range that holds the oldest point can never close, and is half a cycle.
                if (end - oldest == 2)
                {
                    cycles[count++] = new CountedCycle(first, second, 0.5);
                    oldest++;
                    break;
                }

                cycles[count++] = new CountedCycle(first, second, 1);
                end -= 2;
            }

            points[end++] = arrival;
            if (end - oldest > MaxOpenPoints)
            {
                cycles[count++] = new CountedCycle(points[oldest], points[oldest + 1], 0.5);
                oldest++;
                HasOverflowed = true;
            }
        }

        (_oldest, _end) = (oldest, end);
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

    private void MakeRoom(int arrivals)
    {
        if (_end + arrivals <= _points.Length)
        {
            return;
        }

        // Twice what is needed, so that moving the open points down stays rare.
        var needed = _end - _oldest + arrivals;
        var target = 2 * needed <= _points.Length ? _points : new TurningPoint[2 * needed];
        Open.CopyTo(target);
        (_points, _oldest, _end) = (target, 0, _end - _oldest);
    }
}
