namespace FatigueGrpc.Core.EquivalentLoads;

/// <summary>The number of cycles that an equivalent load refers to: a fixed count, or a frequency times the duration.</summary>
public sealed record EquivalentCycles
{
    private EquivalentCycles(double? count, double? frequency) => (Count, Frequency) = (count, frequency);

    /// <summary>One cycle a second, which is usual in wind energy.</summary>
    public static EquivalentCycles OneHertz { get; } = AtFrequency(1);

    /// <summary>The fixed count, if there is one.</summary>
    public double? Count { get; }

    /// <summary>Otherwise the frequency, in Hz.</summary>
    public double? Frequency { get; }

    /// <summary>A fixed count, such as 1e7.</summary>
    /// <exception cref="InvalidInputException">The count is out of range.</exception>
    public static EquivalentCycles Fixed(double count) => new(Guard.InRange(count, 1e-6, 1e18, "equivalent_cycles"), null);

    /// <summary>So many cycles for each second of the load.</summary>
    /// <exception cref="InvalidInputException">The frequency is out of range.</exception>
    public static EquivalentCycles AtFrequency(double hertz) => new(null, Guard.InRange(hertz, 1e-9, 1e9, "frequency_hz"));

    internal double? Over(double? seconds) => Count ?? (seconds > 0 ? Frequency * seconds : null);
}
