using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Materials;

/// <summary>The exponent n of Kim's damage function D = Df·d^n. It is valid when no line of equal damage leans the wrong way.</summary>
internal static class DamageExponent
{
    /// <summary>
    /// n*, the least valid exponent of a curve that starts at the static strength, and the peak stress in MPa that needs it.
    /// </summary>
    /// <exception cref="InvalidInputException">The curve does not start at the static strength.</exception>
    public static (double Exponent, double PeakStress) Least(SnCurve curve, double strength)
    {
        if (curve.StaticCycles is null)
        {
            throw new InvalidInputException(
                string.Empty,
                $"This curve does not start at the static strength, so it has no damage exponent. Use one that does, such as Kim-Zhang.");
        }

        var tested = new Ray(default, Guard.Positive(strength, "tensile_strength_mpa"), new MaterialCurve(curve));
        var (exponent, logLife) = new ExponentScan(tested, new Ray(default, strength, tested: null)).Least(1, 0);
        return (exponent, curve.PeakStress(logLife));
    }

    /// <summary>Whether an exponent reaches n*, allowing for the last digits of n* itself.</summary>
    public static bool IsValid(double exponent, double leastValid) => exponent >= leastValid * (1 - 1e-7);
}
