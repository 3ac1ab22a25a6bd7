namespace FatigueGrpc.Core.Materials;

/// <summary>The span of lives that a curve rests on. A life outside it is an extrapolation.</summary>
public readonly record struct TestedRange
{
    /// <summary>The span from the shortest life to the longest.</summary>
    public TestedRange(double minCycles, double maxCycles)
    {
        MinCycles = Guard.Positive(minCycles, "min_cycles");
        MaxCycles = Guard.InRange(maxCycles, minCycles, double.MaxValue, "max_cycles");
    }

    /// <summary>The shortest life.</summary>
    public double MinCycles { get; }

    /// <summary>The longest life.</summary>
    public double MaxCycles { get; }
}
