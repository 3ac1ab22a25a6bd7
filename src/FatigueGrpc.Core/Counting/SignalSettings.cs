namespace FatigueGrpc.Core.Counting;

/// <summary>How samples become stresses and times: stress = sample · scale + offset.</summary>
public sealed record SignalSettings
{
    /// <summary>Settings for a signal. By default its samples are stresses in MPa, and every reversal counts.</summary>
    /// <exception cref="InvalidInputException">A value is out of its range.</exception>
    public SignalSettings(double scale = 1, double offset = 0, double gate = 0, double? sampleRate = null)
    {
        Scale = Guard.Finite(scale, "scale_mpa") != 0
            ? scale
            : throw new InvalidInputException(
                "scale_mpa", $"A scale of 0 makes every stress the same. Give the MPa of one unit of the samples.");
        Offset = Guard.InRange(offset, -Cycle.StressLimit, Cycle.StressLimit, "offset_mpa");
        Gate = Guard.NotNegative(gate, "gate_mpa");
        SampleRate = sampleRate is { } rate ? Guard.InRange(rate, 1e-12, 1e12, "sample_rate_hz") : null;
    }

    /// <summary>Samples in MPa, without a gate or a rate.</summary>
    public static SignalSettings Default { get; } = new();

    /// <summary>MPa for one unit of the samples.</summary>
    public double Scale { get; }

    /// <summary>The stress of a sample of 0, in MPa.</summary>
    public double Offset { get; }

    /// <summary>Reversals of a smaller range, in MPa, are dropped as noise.</summary>
    public double Gate { get; }

    /// <summary>Samples a second.</summary>
    public double? SampleRate { get; }
}
