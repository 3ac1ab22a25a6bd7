using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Fitting;

/// <summary>The surface of a part.</summary>
public enum SurfaceFinish
{
    /// <summary>Polished, like a laboratory specimen.</summary>
    Polished,

    /// <summary>Ground.</summary>
    Ground,

    /// <summary>Machined or cold-drawn.</summary>
    Machined,

    /// <summary>Hot-rolled.</summary>
    HotRolled,

    /// <summary>As forged.</summary>
    Forged,
}

/// <summary>How a part is loaded.</summary>
public enum LoadingType
{
    /// <summary>Tension and compression.</summary>
    Axial,

    /// <summary>Rotating bending.</summary>
    Bending,

    /// <summary>Torsion. The stresses are then shear stresses.</summary>
    Torsion,
}

/// <summary>
/// Shigley's estimate of a steel's S-N curve from its tensile strength: a straight log-log line from 1e3 cycles to a fatigue limit
/// at 1e6 cycles, in amplitudes at R = −1. It is for a first sizing, where there are no tests.
/// </summary>
public sealed class SteelEstimate
{
    /// <summary>The life at which the line starts.</summary>
    public const double StartCycles = 1e3;

    /// <summary>The life at which it reaches the fatigue limit.</summary>
    public const double KneeCycles = 1e6;

    private const double LowestStrength = 200;
    private const double HighestStrength = 1380;

    // The ultimate shear strength of a steel over its tensile strength.
    private const double ShearStrengthShare = 0.67;

    /// <summary>Estimates the curve of a part.</summary>
    /// <param name="tensileStrength">In MPa.</param>
    /// <param name="surface">The surface of the part.</param>
    /// <param name="loading">How it is loaded.</param>
    /// <param name="diameter">In mm, for bending and torsion.</param>
    /// <param name="survivalProbability">The share of parts whose fatigue limit is higher than the estimate.</param>
    /// <exception cref="InvalidInputException">A number is outside the range of the method.</exception>
    public SteelEstimate(
        double tensileStrength, SurfaceFinish surface, LoadingType loading, double? diameter = null, double survivalProbability = 0.5)
    {
        if (Guard.Finite(tensileStrength, "tensile_strength_mpa") is < LowestStrength or > HighestStrength)
        {
            throw new InvalidInputException(
                "tensile_strength_mpa",
                $"The estimate holds for steels with a tensile strength of {LowestStrength} to {HighestStrength} MPa, not {tensileStrength}. Check the unit, or fit a curve to tests.");
        }

        SurfaceFactor = SurfaceFactorOf(surface, tensileStrength);
        SizeFactor = SizeFactorOf(loading, diameter);
        LoadingFactor = loading switch { LoadingType.Axial => 0.85, LoadingType.Torsion => 0.59, _ => 1 };
        ReliabilityFactor = 1 - (0.08 * Normal.InvCDF(0, 1, Guard.InRange(survivalProbability, 0.5, 0.999999, "survival_probability")));
        FatigueLimit = SurfaceFactor * SizeFactor * LoadingFactor * ReliabilityFactor * tensileStrength / 2;
        StrengthFraction = StrengthFractionOf(tensileStrength);
        StartStress = StrengthFraction * tensileStrength * (loading == LoadingType.Torsion ? ShearStrengthShare : 1);
        Slope = Math.Log10(KneeCycles / StartCycles) / Math.Log10(StartStress / FatigueLimit);
        WalkerExponent = 0.8818 - (0.0002 * tensileStrength);
        FkmSensitivity = Math.Max(0, (0.35 * tensileStrength / 1000) - 0.1);
    }

    /// <summary>Se, the amplitude in MPa at <see cref="KneeCycles"/>.</summary>
    public double FatigueLimit { get; }

    /// <summary>The amplitude in MPa at <see cref="StartCycles"/>.</summary>
    public double StartStress { get; }

    /// <summary>The inverse slope k.</summary>
    public double Slope { get; }

    /// <summary>f, the share of the strength that lasts <see cref="StartCycles"/>.</summary>
    public double StrengthFraction { get; }

    /// <summary>ka.</summary>
    public double SurfaceFactor { get; }

    /// <summary>kb.</summary>
    public double SizeFactor { get; }

    /// <summary>kc.</summary>
    public double LoadingFactor { get; }

    /// <summary>ke.</summary>
    public double ReliabilityFactor { get; }

    /// <summary>A typical exponent γ of Walker's correction for a steel of this strength.</summary>
    public double WalkerExponent { get; }

    /// <summary>A typical mean-stress sensitivity M for a steel of this strength.</summary>
    public double FkmSensitivity { get; }

    // No surface is better than a polished one, although the power laws exceed 1 for soft steels.
    private static double SurfaceFactorOf(SurfaceFinish surface, double strength) => Math.Min(1, surface switch
    {
        SurfaceFinish.Ground => 1.58 * Math.Pow(strength, -0.085),
        SurfaceFinish.Machined => 4.51 * Math.Pow(strength, -0.265),
        SurfaceFinish.HotRolled => 57.7 * Math.Pow(strength, -0.718),
        SurfaceFinish.Forged => 272 * Math.Pow(strength, -0.995),
        _ => 1,
    });

    private static double SizeFactorOf(LoadingType loading, double? diameter)
    {
        if (loading == LoadingType.Axial)
        {
            return diameter is null
                ? 1
                : throw new InvalidInputException("diameter_mm", $"The diameter has no effect under axial loading. Leave it out.");
        }

        var given = diameter ?? throw new InvalidInputException(
            "diameter_mm", $"Bending and torsion need the diameter of the part for the size factor. Give it in mm.");
        return Guard.InRange(given, 2.79, 254, "diameter_mm") <= 51 ? 1.24 * Math.Pow(given, -0.107) : 1.51 * Math.Pow(given, -0.157);
    }

    private static double StrengthFractionOf(double strength)
    {
        var fractureStrength = strength + 345;
        var exponent = -Math.Log(fractureStrength / (strength / 2)) / Math.Log(2 * KneeCycles);
        return strength < 483 ? 0.9 : fractureStrength / strength * Math.Pow(2 * StartCycles, exponent);
    }
}
