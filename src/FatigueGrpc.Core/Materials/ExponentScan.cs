namespace FatigueGrpc.Core.Materials;

/// <summary>
/// Finds n*, the largest ln(N/N0)·N·(dDf/dN)/Df along any blend of two rays. A blend can have a maximum near each
/// neighbour's knee, so both are sampled once at lives that resolve them; each blend then refines only its best samples.
/// </summary>
internal sealed class ExponentScan
{
    // Below this reserve 1 − s is mostly rounding error, and the demand is at its limit for N → N0 to seven digits.
    private const double SmallestReserve = 1e-7;
    private const double LogReserveStep = 0.5;
    private const int ReserveSteps = 66;
    private const double LongestLogLife = 700;

    // Between samples the demand rises by far less than this factor.
    private const double RivalShare = 0.9;

    private readonly Ray _p;
    private readonly Ray _q;
    private readonly double _logStaticCycles;
    private readonly Sample[] _samples;

    public ExponentScan(Ray p, Ray q)
    {
        (_p, _q) = (p, q);
        _logStaticCycles = Math.Log((p.Curve ?? q.Curve)!.StaticCycles!.Value);
        var lives = LivesThatResolve(p).Concat(LivesThatResolve(q)).ToList();
        lives.Sort();
        var samples = new List<Sample>();
        foreach (var logLife in lives)
        {
            if (samples.Count == 0 || logLife - samples[^1].LogLife > 1e-9 * (logLife - _logStaticCycles))
            {
                samples.Add(SampleAt(logLife));
            }
        }

        _samples = [.. samples];
    }

    /// <summary>n* of the blend with these weights, and ln N where it is needed.</summary>
    public (double Exponent, double LogLife) Least(double u, double v)
    {
        if (_samples.Length == 0)
        {
            return (1, _logStaticCycles);
        }

        Span<double> demands = stackalloc double[_samples.Length];
        var best = 0;
        for (var i = 0; i < demands.Length; i++)
        {
            demands[i] = Demand(_samples[i], u, v);
            best = demands[i] > demands[best] ? i : best;
        }

        var least = (Exponent: demands[best], _samples[best].LogLife);
        for (var i = 1; i < demands.Length - 1; i++)
        {
            if (demands[i] >= RivalShare * demands[best] && demands[i] > demands[i - 1] && demands[i] >= demands[i + 1])
            {
                var peak = Refine(u, v, At(i - 1, demands), At(i, demands), At(i + 1, demands));
                least = peak.Demand > least.Exponent ? (peak.Demand, peak.LogLife) : least;
            }
        }

        return least;
    }

    private Point At(int index, ReadOnlySpan<double> demands) => new(_samples[index].LogLife, demands[index]);

    /// <summary>Successive parabolas inside a bracket. The samples are so close that a few give ten digits.</summary>
    private Point Refine(double u, double v, Point left, Point top, Point right)
    {
        for (var step = 0; step < 40; step++)
        {
            var (before, after) = (top.LogLife - left.LogLife, right.LogLife - top.LogLife);
            var (rise, fall) = ((top.Demand - left.Demand) / before, (top.Demand - right.Demand) / after);
            var shift = ((rise * after) - (fall * before)) / (2 * (rise + fall));
            var promised = (rise + fall) / (before + after) * shift * shift;
            if (!(promised > 1e-12 * top.Demand) && (step > 1 || !(Math.Abs(shift) > 0)))
            {
                break;
            }

            var next = new Point(top.LogLife + shift, Demand(SampleAt(top.LogLife + shift), u, v));
            (left, top, right) = (next.Demand > top.Demand, shift > 0) switch
            {
                (true, true) => (top, next, right),
                (true, false) => (left, next, top),
                (false, true) => (left, top, next),
                (false, false) => (next, top, right),
            };
        }

        return top;
    }

    private double Demand(in Sample sample, double u, double v)
    {
        var reserve = (u * sample.ReserveP) + (v * sample.ReserveQ);
        var growth = (u * sample.GrowthP) + (v * sample.GrowthQ);
        var demand = (sample.LogLife - _logStaticCycles) * growth / (reserve * (1 + reserve));
        return double.IsFinite(demand) ? demand : 0;
    }

    private Sample SampleAt(double logLife)
    {
        var (reserveP, growthP) = _p.ReserveAndGrowth(logLife);
        var (reserveQ, growthQ) = _q.ReserveAndGrowth(logLife);
        return new Sample(logLife, reserveP, growthP, reserveQ, growthQ);
    }

    private IEnumerable<double> LivesThatResolve(Ray ray)
    {
        for (var step = 0; step < ReserveSteps; step++)
        {
            var logLife = ray.LogLifeAt(SmallestReserve * Math.Exp(step * LogReserveStep));
            if (logLife > _logStaticCycles && logLife < LongestLogLife)
            {
                yield return logLife;
            }
        }
    }

    private readonly record struct Sample(double LogLife, double ReserveP, double GrowthP, double ReserveQ, double GrowthQ);

    private readonly record struct Point(double LogLife, double Demand);
}
