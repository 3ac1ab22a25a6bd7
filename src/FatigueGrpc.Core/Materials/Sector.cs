using MathNet.Numerics.RootFinding;

namespace FatigueGrpc.Core.Materials;

/// <summary>The rays between two neighbours p and q. The one through u·Pp + v·Pq has the reserve φ(N) = u·φp(N) + v·φq(N).</summary>
internal sealed class Sector(Ray p, Ray q)
{
    // Lives are sought between e^−LogLifeBound and e^LogLifeBound, which is all that a double holds.
    private const double LogLifeBound = 700;

    private ExponentScan? _scan;

    public Ray P => p;

    public Ray Q => q;

    /// <summary>The weights (u, v) of the cycle in which a ray meets the static envelope.</summary>
    public (double U, double V) Weights(double mean, double amplitude)
    {
        var (first, second) = (p.AtStrength, q.AtStrength);
        var area = (first.Mean * second.Amplitude) - (second.Mean * first.Amplitude);
        return (
            Math.Max(0, ((mean * second.Amplitude) - (second.Mean * amplitude)) / area),
            Math.Max(0, ((first.Mean * amplitude) - (mean * first.Amplitude)) / area));
    }

    /// <summary>How far a blend leans to q, from 0 to 1, counting tested rays only.</summary>
    public double TestedWeight(double u, double v) => p.Tested is null ? 1 : q.Tested is null ? 0 : v / (u + v);

    /// <summary>s at this life.</summary>
    public double StressShare(double u, double v, double logLife) =>
        1 / (1 + (u > 0 ? u * p.Reserve(logLife) : 0) + (v > 0 ? v * q.Reserve(logLife) : 0));

    /// <summary>ln Nf at a stress share between 0 and 1.</summary>
    public double LogLife(double u, double v, double share)
    {
        var reserve = (1 - share) / share;
        if (p.Tested is null || u == 0)
        {
            return q.LogLifeAt(reserve / v);
        }

        if (q.Tested is null || v == 0)
        {
            return p.LogLifeAt(reserve / u);
        }

        // Where both neighbours alone would have the mean reserve, the blend's life lies between their lives.
        var (first, second) = (p.LogLifeAt(reserve / (u + v)), q.LogLifeAt(reserve / (u + v)));
        return Solve(u, v, share, Math.Min(first, second), Math.Max(first, second));
    }

    /// <summary>n of a blend: its own n*, times the mean n/n* of the tested neighbours, so that nothing jumps beside one.</summary>
    public double Exponent(double u, double v) =>
        (_scan ??= new ExponentScan(p, q)).Least(u, v).Exponent * double.Lerp(p.ExponentMargin, q.ExponentMargin, TestedWeight(u, v));

    private double Solve(double u, double v, double share, double shortest, double longest)
    {
        double Excess(double logLife) => (StressShare(u, v, logLife) - share) / share;

        var (lower, upper) = (Math.Clamp(shortest, -LogLifeBound, LogLifeBound), Math.Clamp(longest, -LogLifeBound, LogLifeBound));
        if (lower < upper && Brent.TryFindRoot(Excess, lower, upper, accuracy: 1e-15, maxIterations: 300, out var root))
        {
            return root;
        }

        // No change of sign: the life is at an end, by rounding or because it is 0 or infinite.
        return Excess(lower) <= 0 ? shortest : longest;
    }
}
