using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Materials;

/// <summary>
/// One stress ratio, as a ray of the (mean, amplitude) plane, with its tested curve. The two static rays have none.
/// Along it, the reserve φ = 1/s − 1 grows with the life; reserves, not stresses, blend linearly between rays.
/// </summary>
internal sealed class Ray
{
    private double _leastExponent;

    public Ray(Cycle atStrength, double strength, MaterialCurve? tested)
    {
        AtStrength = atStrength;
        Strength = strength;
        Tested = tested;
        TestedLives = TestedLives.Of(tested?.TestedRange);
    }

    /// <summary>The cycle in which the ray meets the static envelope.</summary>
    public Cycle AtStrength { get; }

    /// <summary>The strength on the side that governs.</summary>
    public double Strength { get; }

    public MaterialCurve? Tested { get; }

    public TestedLives TestedLives { get; }

    public SnCurve? Curve => Tested?.Curve;

    /// <summary>n*, found once. Threads that race find the same value.</summary>
    public double LeastExponent => _leastExponent > 0 ? _leastExponent : _leastExponent = DamageExponent.Least(Curve!, Strength).Exponent;

    public double Exponent => Tested!.DamageExponent ?? LeastExponent;

    /// <summary>n/n*.</summary>
    public double ExponentMargin => Tested?.DamageExponent is { } given ? given / LeastExponent : 1;

    /// <summary>φ at this life: never negative, and +∞ beyond the longest life that the curve has.</summary>
    public double Reserve(double logLife) => Curve is null ? 0 : Math.Max(0, (Strength / Curve.PeakStress(logLife)) - 1);

    /// <summary>φ and dφ/d(ln N).</summary>
    public (double Reserve, double Growth) ReserveAndGrowth(double logLife)
    {
        var (stress, slope) = Curve?.Tangent(logLife) ?? (Strength, 0);
        var reserve = Math.Max(0, (Strength / stress) - 1);
        return reserve == 0 ? (0, 0) : (reserve, -slope * (1 + reserve) * (1 + reserve) / Strength);
    }

    /// <summary>The life at which φ has this value.</summary>
    public double LogLifeAt(double reserve) => Curve?.LogLife(Strength / (1 + reserve)) ?? double.PositiveInfinity;
}
