using static System.FormattableString;

namespace FatigueGrpc.Core.Fitting;

/// <summary>A mean or minimum stress that a series holds constant, so that its ratio changes from level to level.</summary>
internal sealed record SharedStress(bool IsMean, double Stress)
{
    // Measured loads at one nominal stress differ by about this share of the amplitude.
    private const double Tolerance = 0.02;

    /// <summary>Null unless the cycles share a mean or a minimum.</summary>
    public static SharedStress? Of(IReadOnlyList<Cycle> cycles)
    {
        SharedStress? Shared(bool isMean, Func<Cycle, double> stress) =>
            cycles.Max(stress) - cycles.Min(stress) <= Tolerance * cycles.Max(cycle => cycle.Amplitude)
                ? new(isMean, cycles.Average(stress))
                : null;

        return Shared(isMean: true, cycle => cycle.Mean) ?? Shared(isMean: false, cycle => cycle.Min);
    }

    /// <summary>The stress ratio of the series at an amplitude, kept finite where the maximum is 0.</summary>
    public double RatioAt(double amplitude)
    {
        var min = IsMean ? Stress - amplitude : Stress;
        return Math.Clamp(min / (min + (2 * amplitude)), -1e9, 1e9);
    }

    /// <summary>How to fit such tests.</summary>
    public string Advice(bool hasRunouts) => $"The tests share {this}. " + (hasRunouts
        ? "Use the woehler model, which fits them as one series."
        : "To fit them as one series, give basquin only their peak stresses and cycles. That curve is in peak stresses, "
            + $"and holds only at {this}.");

    public override string ToString() => Invariant($"a {(IsMean ? "mean" : "minimum")} stress of {Stress:G4} MPa");
}
