using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Materials;

/// <summary>One tested curve of a material.</summary>
/// <param name="Curve">Life against peak stress.</param>
public sealed record MaterialCurve(SnCurve Curve)
{
    /// <summary>R = min/max of its cycles; null where the tests gave none.</summary>
    public double? StressRatio { get; init; }

    /// <summary>The exponent n of the damage function; null for the least valid one.</summary>
    public double? DamageExponent { get; init; }

    /// <summary>The standard deviation of log10 life about the curve.</summary>
    public double? ScatterLog10 { get; init; }

    /// <summary>The lives that the tests covered.</summary>
    public TestedRange? TestedRange { get; init; }

    /// <summary>The design curve in place of this median one.</summary>
    /// <exception cref="InvalidInputException">The curve lacks what the bound needs.</exception>
    public MaterialCurve ForDesign(Reliability reliability) =>
        throw new InvalidInputException("scatter_log10", $"A survival probability of {reliability.SurvivalProbability} needs the scatter of {Curve}.");
}
