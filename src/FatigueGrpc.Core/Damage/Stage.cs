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

    /// <summary>The cycle. For <see cref="AtStress"/>, its maximum is the stress; for <see cref="OfRange"/>, its mean is 0.</summary>
    public Cycle Cycle { get; }

    /// <summary>How many.</summary>
    public double Cycles { get; }

    /// <summary>Whether both ends of the cycle were given.</summary>
    internal bool IsWholeCycle => Given == StageForm.Cycle;

    private StageForm Given { get; init; }

    /// <summary>So many cycles at a stress in MPa, for a curve whose tests gave no ratio.</summary>
    public static Stage AtStress(double stress, double cycles) => new(new Cycle(stress, stress), cycles) { Given = StageForm.Stress };

    /// <summary>So many cycles of a stress range in MPa, for a piecewise curve that ignores the mean stress.</summary>
    public static Stage OfRange(double range, double cycles)
    {
        Guard.InRange(Guard.NotNegative(range, "stress_range_mpa"), 0, Cycle.StressLimit, "stress_range_mpa");
        return new(new Cycle(range / 2, -range / 2), cycles) { Given = StageForm.Range };
    }

    internal static Stage Read(BinaryReader reader) => new(new Cycle(reader.ReadNumber(), reader.ReadNumber()), 0)
    {
        Given = (StageForm)reader.ReadCount((int)StageForm.Range),
    };

    internal void WriteLevel(BinaryWriter writer)
    {
        writer.Write(Cycle.Max);
        writer.Write(Cycle.Min);
        writer.Write((byte)Given);
    }

    /// <summary>The stage of zero cycles at the same level.</summary>
    internal Stage AsQuestion() => new(Cycle, 0) { Given = Given };

    /// <summary>The level of the stage, with every stress multiplied by a factor.</summary>
    internal Level LevelIn(Material material, double factor) => Given switch
    {
        StageForm.Stress => material.LevelOf(factor * Cycle.Max),
        StageForm.Range => material.LevelOf(material.CycleOfRange(factor * Cycle.Range, "stress_range_mpa")),
        _ => material.LevelOf(Cycle.Unchecked(factor * Cycle.Max, factor * Cycle.Min)),
    };
}

/// <summary>What a stage says of its cycle. Checkpoints store these values.</summary>
internal enum StageForm : byte
{
    Cycle = 0,
    Stress = 1,
    Range = 2,
}
