using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>
/// The factors of a design check. Before its life is looked up, each range is multiplied by the stress concentration factor,
/// the thickness correction and the safety factor. All but the first need a <see cref="PiecewiseMaterial"/>.
/// </summary>
public sealed record DesignFactors
{
    private const double UsualReferenceThickness = 25;

    /// <summary>Every factor is 1.</summary>
    public static DesignFactors None { get; } = new();

    /// <summary>Multiplies every stress, the mean included.</summary>
    public double StressConcentration { get; init; } = 1;

    /// <summary>The thickness t in mm, for the correction (max(t, reference) / reference)^k of the range.</summary>
    public double? Thickness { get; init; }

    /// <summary>The reference thickness in mm. Null: the curve's, or 25.</summary>
    public double? ReferenceThickness { get; init; }

    /// <summary>The exponent k. Null: the curve's.</summary>
    public double? ThicknessExponent { get; init; }

    /// <summary>The product of the partial safety factors on load and strength. It multiplies the range, not the mean.</summary>
    public double SafetyFactor { get; init; } = 1;

    /// <summary>Divides the allowed damage sum.</summary>
    public double DesignFatigueFactor { get; init; } = 1;

    /// <summary>The damage sum that is allowed before the design fatigue factor.</summary>
    public double AllowedSum { get; init; } = 1;

    /// <summary>Also multiplies the allowed sum by the FKM guideline's effective damage sum, which lies from 0.3 to 1.</summary>
    public bool UsesFkmAllowedSum { get; init; }

    /// <summary>The first factor that only Miner's rule on a piecewise curve can take.</summary>
    internal string? DamageFactorField =>
        DesignFatigueFactor != 1 ? "design_fatigue_factor" : AllowedSum != 1 ? "allowed_sum" : UsesFkmAllowedSum ? "fkm_allowed_sum" : null;

    /// <summary>Some texts state these factors as their reciprocals, which turns a margin into its opposite.</summary>
    internal IEnumerable<Warning> Warnings =>
        from factor in new[]
        {
            (Name: "safety factor", Field: "safety_factor", Value: SafetyFactor),
            (Name: "design fatigue factor", Field: "design_fatigue_factor", Value: DesignFatigueFactor),
        }
        where factor.Value < 1
        select new Warning(
            $"{factor.Field}_below_one",
            $"The {factor.Name} of {factor.Value:G4} is below 1, so it lengthens the life, which is unsafe. For a margin, give its reciprocal, {1 / factor.Value:G3}, as {factor.Field}.",
            $"settings.design_factors.{factor.Field}");

    /// <summary>Checks the factors, and gives the one that multiplies the range alone.</summary>
    /// <exception cref="InvalidInputException">A factor is out of range, or does not go with the material.</exception>
    internal double RangeFactorFor(Material material)
    {
        Guard.InRange(StressConcentration, 0.01, 1000, "stress_concentration_factor");
        Guard.InRange(SafetyFactor, 0.1, 100, "safety_factor");
        Guard.InRange(DesignFatigueFactor, 0.1, 1000, "design_fatigue_factor");
        Guard.InRange(AllowedSum, 0.001, 100, "allowed_sum");
        if (Thickness is null && (ReferenceThickness ?? ThicknessExponent) is not null)
        {
            throw new InvalidInputException("thickness_mm", $"The thickness correction needs the thickness itself. Give it in mm.");
        }

        if (material is PiecewiseMaterial { Curve: var curve })
        {
            return SafetyFactor * ThicknessCorrection(curve);
        }

        return (Thickness is not null ? "thickness_mm" : SafetyFactor != 1 ? "safety_factor" : DamageFactorField) is not { } field
            ? 1
            : throw new InvalidInputException(
                field,
                $"This belongs to the design check of a piecewise curve, and the material has none. To raise every stress, give a stress concentration factor; for a safe life, give a survival probability.");
    }

    private double ThicknessCorrection(PiecewiseCurve curve)
    {
        if (Thickness is not { } thickness)
        {
            return 1;
        }

        var exponent = ThicknessExponent ?? curve.ThicknessExponent ?? throw new InvalidInputException(
            "thickness_exponent", $"This curve has no thickness exponent of its own. Give the one that the standard sets for the detail.");
        var reference = ReferenceThickness ?? curve.ReferenceThickness ?? UsualReferenceThickness;
        var ratio = Guard.InRange(thickness, 0.1, 10_000, "thickness_mm") / Guard.InRange(reference, 0.1, 10_000, "reference_thickness_mm");
        return Math.Pow(Math.Max(1, ratio), Guard.InRange(exponent, 0, 1, "thickness_exponent"));
    }
}
