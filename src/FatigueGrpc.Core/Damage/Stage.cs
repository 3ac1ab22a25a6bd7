using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>A number of equal cycles. A stage of zero cycles asks what remains at its level, and changes nothing.</summary>
public readonly record struct Stage
{
    /// <summary>So many of this cycle; fractions are allowed.</summary>
    /// <exception cref="InvalidInputException">The number is negative, or above 1e30.</exception>
    public Stage(Cycle cycle, double cycles)
    {
        Cycle = cycle;
        Cycles = Guard.InRange(Guard.NotNegative(cycles, "cycles"), 0, Level.UnlimitedCycles, "cycles");
    }

    /// <summary>The cycle. For <see cref="AtStress"/>, its maximum is the stress.</summary>
    public Cycle Cycle { get; }

    /// <summary>How many.</summary>
    public double Cycles { get; }

    internal bool IsStressOnly { get; private init; }

    /// <summary>So many cycles at a stress in MPa, for a curve whose tests gave no ratio.</summary>
    public static Stage AtStress(double stress, double cycles) => new(new Cycle(stress, stress), cycles) { IsStressOnly = true };

    internal static Stage Read(BinaryReader reader) =>
        new(new Cycle(reader.ReadNumber(), reader.ReadNumber()), 0) { IsStressOnly = reader.ReadBoolean() };

    internal void WriteLevel(BinaryWriter writer)
    {
        writer.Write(Cycle.Max);
        writer.Write(Cycle.Min);
        writer.Write(IsStressOnly);
    }

    internal Level LevelIn(Material material) => IsStressOnly ? material.LevelOf(Cycle.Max) : material.LevelOf(Cycle);
}
