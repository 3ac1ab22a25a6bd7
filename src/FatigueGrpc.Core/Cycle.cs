namespace FatigueGrpc.Core;

/// <summary>One load cycle, by its two ends in MPa. Tension is positive.</summary>
public readonly record struct Cycle
{
    /// <summary>The ratio that stands for cycles whose maximum is 0, which have no finite one.</summary>
    public const double ZeroMaxRatio = -1e9;

    /// <summary>The largest magnitude of a stress, in MPa: wide enough to recognise pascals given by mistake.</summary>
    public const double StressLimit = 1e15;

    /// <summary>A cycle between two stresses.</summary>
    /// <exception cref="InvalidInputException">An end is not finite, or the minimum is above the maximum.</exception>
    public Cycle(double max, double min)
    {
        Max = Guard.InRange(max, -StressLimit, StressLimit, "max_stress_mpa");
        Min = Guard.InRange(min, -StressLimit, StressLimit, "min_stress_mpa");
        if (min > max)
        {
            throw new InvalidInputException(
                "min_stress_mpa",
                $"The minimum {min} is above the maximum {max}. The two may be swapped: stresses are signed, so the maximum of a compressive cycle is the one nearer to 0.");
        }
    }

    /// <summary>The highest stress.</summary>
    public double Max { get; private init; }

    /// <summary>The lowest stress.</summary>
    public double Min { get; private init; }

    /// <summary>Max − min.</summary>
    public double Range => Max - Min;

    /// <summary>Half the range.</summary>
    public double Amplitude => Range / 2;

    /// <summary>The stress halfway between the ends.</summary>
    public double Mean => (Max + Min) / 2;

    /// <summary>R = min/max, or <see cref="ZeroMaxRatio"/> where that is beyond ±1e9.</summary>
    public double StressRatio => Math.Abs(Min) < -ZeroMaxRatio * Math.Abs(Max) ? Min / Max : ZeroMaxRatio;

    /// <summary>The cycle with this maximum and R = min/max.</summary>
    /// <exception cref="InvalidInputException">The sign of the maximum does not go with the ratio.</exception>
    public static Cycle FromRatio(double max, double stressRatio)
    {
        Guard.Finite(max, "max_stress_mpa");
        Guard.Finite(stressRatio, "stress_ratio");
        if (max > 0 && stressRatio > 1)
        {
            throw new InvalidInputException(
                "max_stress_mpa",
                $"At R = {stressRatio} the whole cycle is compressive, so its maximum is negative, not {max}. For a compressive peak of {max} MPa write a maximum of {-max / stressRatio:G6}, with a minimum of {-max}.");
        }

        if (max < 0 && stressRatio < 1)
        {
            throw new InvalidInputException(
                "max_stress_mpa",
                $"A maximum of {max} with R = {stressRatio} puts the minimum above it. A cycle that is all compression has R above 1: give its max_stress_mpa and min_stress_mpa, both negative.");
        }

        return max == 0 && Math.Abs(stressRatio) > 1
            ? throw new InvalidInputException(
                "stress_ratio", $"A ratio cannot give the minimum of a cycle whose maximum is 0. Give min_stress_mpa.")
            : new Cycle(max, max * stressRatio);
    }

    /// <summary>For ends that are known to be finite and in order.</summary>
    internal static Cycle Unchecked(double max, double min) => new() { Max = max, Min = min };
}
