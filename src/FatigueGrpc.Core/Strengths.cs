namespace FatigueGrpc.Core;

/// <summary>The stresses that break a new specimen in half a cycle, in MPa. They decide which end of a cycle governs.</summary>
public readonly record struct Strengths
{
    /// <summary>Both strengths as magnitudes. Without a compressive one, the tensile one stands in.</summary>
    public Strengths(double tensile, double? compressive = null)
    {
        Tensile = Checked(tensile, "tensile_strength_mpa");
        Compressive = Checked(compressive ?? tensile, "compressive_strength_mpa");
        CompressiveIsAssumed = compressive is null;
    }

    /// <summary>σt.</summary>
    public double Tensile { get; }

    /// <summary>σc, as a magnitude.</summary>
    public double Compressive { get; }

    /// <summary>Whether <see cref="Compressive"/> is only the tensile strength standing in.</summary>
    public bool CompressiveIsAssumed { get; }

    /// <summary>Whether the maximum comes at least as near to its strength as the minimum does.</summary>
    public bool TensionGoverns(Cycle cycle) => cycle.Max * Compressive >= -cycle.Min * Tensile;

    /// <summary>The magnitude of the stress that governs.</summary>
    public double PeakOf(Cycle cycle) => TensionGoverns(cycle) ? cycle.Max : -cycle.Min;

    /// <summary>The strength on the side that governs.</summary>
    public double StrengthFor(Cycle cycle) => TensionGoverns(cycle) ? Tensile : Compressive;

    /// <summary>The cycle with this ratio whose governing stress has this magnitude.</summary>
    public Cycle CycleAt(double stressRatio, double peak)
    {
        Guard.Finite(stressRatio, "stress_ratio");
        Guard.NotNegative(peak, "peak_stress_mpa");
        return stressRatio <= 1 && Compressive >= -stressRatio * Tensile
            ? new Cycle(peak, peak * stressRatio)
            : new Cycle(Math.Abs(stressRatio) >= -Cycle.ZeroMaxRatio ? 0 : -peak / stressRatio, -peak);
    }

    private static double Checked(double strength, string field) =>
        Guard.InRange(Guard.Positive(strength, field), 1 / Cycle.StressLimit, Cycle.StressLimit, field);
}
