namespace FatigueGrpc.Testing;

/// <summary>A cycle's life Nf, damage at failure Df and exponent n.</summary>
public readonly record struct PlainLevel(double Life, double Capacity, double Exponent);

/// <summary>
/// The curve at any ratio, straight from its definition, by bisection and brute force. It shares no code with the product.
/// </summary>
public sealed class PlainLevels
{
    public const double StaticCycles = 0.5;

    private readonly double _tensile;
    private readonly double _compressive;
    private readonly Ray[] _rays;

    public PlainLevels(PlainMaterial material)
    {
        (_tensile, _compressive) = (material.Tensile, material.Compressive ?? material.Tensile);
        _rays =
        [
            new(_tensile, 0, 0, 0, 1),
            .. material.Curves.Select(RayOf).OrderBy(ray => Math.Atan2(ray.Amplitude, ray.Mean)),
            new(-_compressive, 0, 0, 0, 1),
        ];
    }

    public PlainLevel Of(double max, double min)
    {
        var share = Math.Max(max / _tensile, -min / _compressive);
        var (mean, amplitude) = ((max + min) / 2 / share, (max - min) / 2 / share);
        var next = Math.Max(1, Array.FindIndex(_rays, ray => Math.Atan2(ray.Amplitude, ray.Mean) >= Math.Atan2(amplitude, mean)));
        var (p, q) = (_rays[next - 1], _rays[next]);
        var determinant = (p.Mean * q.Amplitude) - (q.Mean * p.Amplitude);
        var u = ((mean * q.Amplitude) - (q.Mean * amplitude)) / determinant;
        var v = ((p.Mean * amplitude) - (mean * p.Amplitude)) / determinant;
        double Reserve(double logLife) => (u > 1e-12 ? u * p.Reserve(logLife) : 0) + (v > 1e-12 ? v * q.Reserve(logLife) : 0);

        var (low, high) = (Math.Log(StaticCycles), 400.0);
        for (var i = 0; i < 60; i++)
        {
            (low, high) = Reserve((low + high) / 2) < (1 / share) - 1 ? ((low + high) / 2, high) : (low, (low + high) / 2);
        }

        var (weightP, weightQ) = (p.K > 0 ? u : 0, q.K > 0 ? v : 0);
        var margin = ((weightP * p.Margin) + (weightQ * q.Margin)) / (weightP + weightQ);
        return new PlainLevel(Math.Exp(low), 1 - share, low > 70 ? 1 : margin * LeastExponent(Reserve));
    }

    /// <summary>The largest ln(N/N0)·N·(dDf/dN)/Df: a scan of ln N in steps of 0.1, then ever finer ones about the best.</summary>
    public static double LeastExponent(Func<double, double> reserve)
    {
        double Demand(double distance)
        {
            double Capacity(double at) => 1 - (1 / (1 + reserve(Math.Log(StaticCycles) + at)));
            var demand = distance * (Capacity(distance + 1e-5) - Capacity(distance - 1e-5)) / 2e-5 / Capacity(distance);
            return Capacity(distance) is > 1e-6 and < 1 - 1e-7 ? demand : 0;
        }

        var best = Enumerable.Range(1, 400).Select(i => i < 300 ? i * 0.1 : 30 * Math.Pow(1.03, i - 300)).MaxBy(Demand);
        var width = Math.Max(0.1, 0.03 * (best > 30 ? best : 0));
        for (var round = 0; round < 4; round++, width /= 5)
        {
            best = Enumerable.Range(-5, 11).Select(i => Math.Max(2e-5, best + (i * width / 5))).MaxBy(Demand);
        }

        return Math.Max(1, Demand(best));
    }

    private Ray RayOf(PlainCurve curve)
    {
        var inTension = curve.Ratio < 1 && 1 / _tensile >= -curve.Ratio / _compressive;
        var (max, min) = inTension ? (_tensile, curve.Ratio * _tensile) : (-_compressive / curve.Ratio, -_compressive);
        var k = Math.Pow(10, curve.Log10Alpha + (curve.Beta * Math.Log10(inTension ? _tensile : _compressive)));
        var ray = new Ray((max + min) / 2, (max - min) / 2, k, curve.Beta - 1, 1);
        return ray with { Margin = curve.Exponent / LeastExponent(ray.Reserve) ?? 1 };
    }

    private sealed record Ray(double Mean, double Amplitude, double K, double M, double Margin)
    {
        public double Reserve(double logLife)
        {
            var used = K * (Math.Exp(logLife) - StaticCycles);
            return K == 0 ? 0
                : M == 0 ? Math.Exp(used) - 1
                : 1 + (M * used) <= 0 ? double.PositiveInfinity
                : Math.Pow(1 + (M * used), 1 / M) - 1;
        }
    }
}
