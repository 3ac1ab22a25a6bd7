namespace FatigueGrpc.Core.Materials;

/// <summary>A material's tested rays, in order from static tension to static compression, and the blend for any ray between.</summary>
internal sealed class RayFan
{
    // A ratio written as 0.1 must meet its tested ray after max·R has been rounded.
    private const double OnRay = 1e-12;

    private readonly Strengths _strengths;
    private readonly Sector[] _sectors;
    private readonly bool _isLaminate;

    public RayFan(Strengths strengths, IEnumerable<MaterialCurve> curves, bool isLaminate)
    {
        (_strengths, _isLaminate) = (strengths, isLaminate);
        Ray[] rays =
        [
            new(new Cycle(strengths.Tensile, strengths.Tensile), strengths.Tensile, tested: null),
            .. curves.Select(RayOf).OrderBy(ray => Math.Atan2(ray.AtStrength.Amplitude, ray.AtStrength.Mean)),
            new(new Cycle(-strengths.Compressive, -strengths.Compressive), strengths.Compressive, tested: null),
        ];
        _sectors = [.. rays.Zip(rays.Skip(1), (p, q) => new Sector(p, q, strengths))];
    }

    public IEnumerable<Ray> TestedRays => _sectors.Skip(1).Select(sector => sector.P);

    /// <summary>The blend that holds a cycle whose stress share is above 0.</summary>
    public RayBlend BlendOf(Cycle cycle, double share)
    {
        var (mean, amplitude) = (cycle.Mean / share, cycle.Amplitude / share);
        var index = 0;
        while (index < _sectors.Length - 1 && IsBeyond(_sectors[index].Q.AtStrength, mean, amplitude))
        {
            index++;
        }

        var sector = _sectors[index];
        var (u, v) = sector.Weights(mean, amplitude);
        return v < OnRay && sector.P.Tested is not null ? new RayBlend(sector, 1, 0)
            : u < OnRay && sector.Q.Tested is not null ? new RayBlend(sector, 0, 1)
            : _isLaminate && amplitude > 0
                ? LaminateWeights.Of(new(sector, u, v), Cycle.Unchecked(cycle.Max / share, cycle.Min / share), _strengths)
            : new RayBlend(sector, u, v);
    }

    private static bool IsBeyond(Cycle ray, double mean, double amplitude) => ray.Mean * amplitude > mean * ray.Amplitude;

    private Ray RayOf(MaterialCurve curve)
    {
        var strength = _strengths.StrengthFor(_strengths.CycleAt(curve.StressRatio!.Value, 1));
        return new Ray(_strengths.CycleAt(curve.StressRatio.Value, strength), strength, curve);
    }
}
