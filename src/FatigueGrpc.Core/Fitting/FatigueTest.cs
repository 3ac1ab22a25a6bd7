namespace FatigueGrpc.Core.Fitting;

/// <summary>One specimen, cycled at constant amplitude. With at most one cycle it is a static test.</summary>
/// <param name="MaxStress">The highest stress in MPa, tension positive; in a table without ratios, the stress of the test.</param>
/// <param name="MinStress">The lowest stress; null for a static test, or in a table without ratios.</param>
/// <param name="Cycles">The cycles to failure, or to the end of the test for a run-out.</param>
/// <param name="Runout">It was stopped unbroken.</param>
public readonly record struct FatigueTest(double MaxStress, double? MinStress, double Cycles, bool Runout = false)
{
    /// <summary>Cycles a second, where known.</summary>
    public double? Frequency { get; init; }

    internal bool IsStatic => Cycles <= 1;

    internal Cycle Cycle => new(MaxStress, MinStress ?? MaxStress);

    /// <summary>The end of the cycle that is farther from 0, with its sign.</summary>
    internal double ExtremeStress => MinStress is { } min && -min > MaxStress ? min : MaxStress;

    internal void Validate()
    {
        Guard.InRange(Cycles, 0, 1e30, "cycles");
        Guard.InRange(Frequency ?? 1, 1e-12, 1e12, "frequency_hz");
        _ = Cycle;
        if (Math.Abs(ExtremeStress) < 1 / Cycle.StressLimit)
        {
            throw new InvalidInputException("max_stress_mpa", $"The test has no stress. Give its stress, or remove the row.");
        }

        if (MaxStress < 0 && MinStress is null && !IsStatic)
        {
            throw new InvalidInputException(
                "min_stress_mpa", $"A cycle with a negative maximum also needs its minimum. Give min_stress_mpa or stress_ratio.");
        }
    }
}
