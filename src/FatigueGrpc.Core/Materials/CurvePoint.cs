using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Materials;

/// <summary>A cycle and its life.</summary>
/// <param name="PeakStress">The stress that governs, as a magnitude in MPa; 0 where even the
/// smallest stress does not give the life asked.</param>
/// <param name="Cycles">The life; +∞ where it is unlimited, and 0 for a stress that is an overload.</param>
public sealed record CurvePoint(double PeakStress, double Cycles)
{
    /// <summary>The cycle; null for a curve without a stress ratio.</summary>
    public Cycle? Cycle { get; init; }

    /// <summary>R = min/max; null for a curve without one.</summary>
    public double? StressRatio { get; init; }

    /// <summary>The ratio or the life lies outside what was tested.</summary>
    public bool Extrapolated { get; init; }

    /// <summary>The stress breaks a new part at once.</summary>
    public bool Overload { get; init; }

    /// <summary>Where the true median life at this stress lies, in cycles.</summary>
    public Interval? ConfidenceCycles { get; init; }

    /// <summary>Where the life of one more specimen at this stress lies, in cycles.</summary>
    public Interval? PredictionCycles { get; init; }
}
