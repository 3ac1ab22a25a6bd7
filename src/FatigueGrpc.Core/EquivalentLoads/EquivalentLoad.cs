using FatigueGrpc.Core.Counting;

namespace FatigueGrpc.Core.EquivalentLoads;

/// <summary>The constant range that does as much damage as a whole load, on an S-N line of one slope.</summary>
/// <param name="Slope">The S-N slope m.</param>
/// <param name="SingleCycleRange">(Σ n·range^m)^(1/m). Null if the mean of a cycle reached the ultimate load.</param>
/// <param name="EquivalentCycles">The number of cycles of the equivalent range. Null if it depends on an unknown duration.</param>
/// <param name="Residue">How the residue was counted.</param>
public sealed record EquivalentLoad(double Slope, double? SingleCycleRange, double? EquivalentCycles, Residue Residue)
{
    /// <summary>The equivalent range, in the unit of the load.</summary>
    public double? Range => EquivalentCycles is { } cycles ? SingleCycleRange / Math.Pow(cycles, 1 / Slope) : null;
}
