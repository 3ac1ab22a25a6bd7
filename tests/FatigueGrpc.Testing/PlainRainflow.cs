namespace FatigueGrpc.Testing;

/// <summary>A counted cycle, with the samples of its two turning points.</summary>
public readonly record struct PlainCycle(double Max, double Min, double Count, long Start, long End);

/// <summary>ASTM E1049's three-point rainflow count as a straightforward scalar loop: the reference for tests and benchmarks.</summary>
public sealed class PlainRainflow(Action<PlainCycle> onCycle)
{
    private readonly List<(double Stress, long Sample)> _open = [];
    private (double Stress, long Sample) _latest;
    private int _direction;
    private long _samples;

    public long TurningPoints { get; private set; }

    public static List<PlainCycle> Count(IEnumerable<double> samples)
    {
        var cycles = new List<PlainCycle>();
        var counter = new PlainRainflow(cycles.Add);
        foreach (var sample in samples)
        {
            counter.Add(sample);
        }

        counter.Finish();
        return cycles;
    }

    public void Add(double stress)
    {
        if (_samples == 0)
        {
            _latest = (stress, 0);
        }
        else if (stress != _latest.Stress)
        {
            var direction = stress > _latest.Stress ? 1 : -1;
            if (direction != _direction)
            {
                Turn(_latest);
            }

            (_direction, _latest) = (direction, (stress, _samples));
        }

        _samples++;
    }

    public void Finish()
    {
        Turn(_latest);
        for (var i = 1; i < _open.Count; i++)
        {
            Emit(i - 1, 0.5);
        }
    }

    private void Turn((double Stress, long Sample) point)
    {
        TurningPoints++;
        _open.Add(point);
        while (_open.Count >= 3 && Math.Abs(_open[^1].Stress - _open[^2].Stress) >= Math.Abs(_open[^2].Stress - _open[^3].Stress))
        {
            var holdsStart = _open.Count == 3;
            Emit(_open.Count - 3, holdsStart ? 0.5 : 1);
            _open.RemoveRange(_open.Count - 3, holdsStart ? 1 : 2);
        }
    }

    private void Emit(int index, double count)
    {
        var (first, second) = (_open[index], _open[index + 1]);
        onCycle(new PlainCycle(
            Math.Max(first.Stress, second.Stress), Math.Min(first.Stress, second.Stress), count, first.Sample, second.Sample));
    }
}
