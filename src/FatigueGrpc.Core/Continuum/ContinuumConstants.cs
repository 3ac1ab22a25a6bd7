using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Continuum;

/// <summary>The seven constants of Hou and Xu's curve.</summary>
/// <param name="FatigueLimit">σ₋₁, the fatigue limit at R = −1, as an amplitude in MPa.</param>
/// <param name="Log10C">The base-10 logarithm of C, which scales every life.</param>
/// <param name="Beta">β: well above the fatigue limit, life falls as the amplitude to the power β + 1.</param>
/// <param name="Gamma">γ: how sharply the curve bends towards the fatigue limit.</param>
/// <param name="Eta">η: the share of the fatigue limit that remains under a small mean stress.</param>
/// <param name="Alpha">α: how the fatigue limit falls as the mean stress nears the strength.</param>
/// <param name="Kappa">κ: how the mean stress shifts the curve along the life axis.</param>
public sealed record ContinuumConstants(
    double FatigueLimit, double Log10C, double Beta, double Gamma, double Eta, double Alpha, double Kappa)
{
    // A mean below this share of the strength is the rounding of 0. Under a small α even that would lower the limit by much.
    private const double RoundingShare = 1e-12;

    /// <summary>The name and the range of each constant, in the order of <see cref="ToArray"/>.</summary>
    internal static readonly ModelParameter[] Parameters =
    [
        ModelParameter.Positive("fatigue_limit_mpa", 1 / Cycle.StressLimit, Cycle.StressLimit),
        ModelParameter.Between("log10_c", -1000, 5000),
        ModelParameter.Between("beta", -0.99, 200),
        ModelParameter.Positive("gamma", 0.01, 1000),
        ModelParameter.Positive("eta", 1e-6, 100),
        ModelParameter.Positive("alpha", 0.01, 100),
        ModelParameter.Between("kappa", -200, 200),
    ];

    /// <summary>σf, the amplitude up to which a new part has an unlimited life at a mean stress; 0 from the tensile strength on.</summary>
    internal double FatigueLimitAt(double meanStress, double tensileStrength)
    {
        if (meanStress <= RoundingShare * tensileStrength)
        {
            return FatigueLimit;
        }

        var s = FatigueLimit * Math.Max(0, 1 - Math.Pow(meanStress / tensileStrength, Alpha));
        var product = Eta * s * meanStress;
        var half = (s - meanStress) / 2;
        var root = Math.Sqrt((half * half) + product);

        // The second form is the same root, without the cancellation under a large mean.
        return half >= 0 ? half + root : product / (root - half);
    }

    /// <summary>The σ₋₁ that, with this η and α, would put a cycle exactly on its fatigue limit.</summary>
    internal double ReversedLimitThrough(Cycle cycle, double tensileStrength)
    {
        var (amplitude, mean) = (cycle.Amplitude, cycle.Mean > RoundingShare * tensileStrength ? cycle.Mean : 0);
        return amplitude * (amplitude + mean) / (amplitude + (Eta * mean)) / (1 - Math.Pow(mean / tensileStrength, Alpha));
    }

    internal static ContinuumConstants FromArray(ReadOnlySpan<double> values) =>
        new(values[0], values[1], values[2], values[3], values[4], values[5], values[6]);

    internal double[] ToArray() => [FatigueLimit, Log10C, Beta, Gamma, Eta, Alpha, Kappa];

    internal ContinuumConstants Checked()
    {
        foreach (var (value, parameter) in ToArray().Zip(Parameters))
        {
            Guard.InRange(value, parameter.Lowest, parameter.Highest, parameter.Name);
        }

        return this;
    }
}
