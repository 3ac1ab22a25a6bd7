using MathNet.Numerics.RootFinding;

namespace FatigueGrpc.Core.Materials;

/// <summary>The rays between two neighbours p and q. The one through u·Pp + v·Pq has the reserve φ(N) = u·φp(N) + v·φq(N).</summary>
internal sealed class Sector(Ray p, Ray q, Strengths strengths)
{
    // Lives are sought between e^−LogLifeBound and e^LogLifeBound, which is all that a double holds.
    private const double LogLifeBound = 700;

    private const int NewtonSteps = 8;

    // The error after a Newton step is about the square of this.
    private const double LastStep = 1e-7;

    private ExponentScan? _scan;
    private ExponentTable? _exponents;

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
        var (shortest, longest) = (Math.Min(first, second), Math.Max(first, second));
        return Newton(u, v, reserve, double.Lerp(first, second, v / (u + v)), shortest, longest) ?? Bracket(u, v, share, shortest, longest);
    }

    /// <summary>n of a blend: its own n*, times the mean n/n* of the tested neighbours, so that nothing jumps beside one.</summary>
    public double Exponent(double u, double v)
    {
        // Straight-line weights put the blend on the static envelope, so their ratio fixes both. A laminate's weights need the search.
        var least = Math.Abs(EnvelopeShare(u, v) - 1) < 1e-13 ? (_exponents ??= new(LeastOnEnvelope)).At(v / (u + v)) : Least(u, v);
        return least * double.Lerp(p.ExponentMargin, q.ExponentMargin, TestedWeight(u, v));
    }

    private double Least(double u, double v) => (_scan ??= new ExponentScan(p, q)).Least(u, v).Exponent;

    private double LeastOnEnvelope(double weight)
    {
        var share = EnvelopeShare(1 - weight, weight);
        return Least((1 - weight) / share, weight / share);
    }

    /// <summary>The stress share of the cycle u·Pp + v·Pq.</summary>
    private double EnvelopeShare(double u, double v)
    {
        var cycle = Cycle.Unchecked((u * p.AtStrength.Max) + (v * q.AtStrength.Max), (u * p.AtStrength.Min) + (v * q.AtStrength.Min));
        return strengths.PeakOf(cycle) / strengths.StrengthFor(cycle);
    }

    /// <summary>Newton's method on ln φ, which is nearly straight in ln N. Null where a knee or a fatigue limit defeats it.</summary>
    private double? Newton(double u, double v, double reserve, double logLife, double shortest, double longest)
    {
        for (var i = 0; i < NewtonSteps && logLife >= shortest && logLife <= longest && Math.Abs(logLife) < LogLifeBound; i++)
        {
            var (first, second) = (p.ReserveAndGrowth(logLife), q.ReserveAndGrowth(logLife));
            var (blend, growth) = ((u * first.Reserve) + (v * second.Reserve), (u * first.Growth) + (v * second.Growth));
            var miss = Math.Log(reserve / blend);
            var step = miss * blend / growth;
            logLife += step;
            if (Math.Abs(step) < LastStep && Math.Abs(miss) < LastStep)
            {
                return logLife;
            }
        }

        return null;
    }

    private double Bracket(double u, double v, double share, double shortest, double longest)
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
