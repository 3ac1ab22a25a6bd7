namespace FatigueGrpc.Core.Continuum;

/// <summary>The seven constants of Hou and Xu's curve.</summary>
/// <param name="FatigueLimit">σ₋₁, the fatigue limit at R = −1, as an amplitude in MPa.</param>
/// <param name="Log10C">The base-10 logarithm of C, which scales every life.</param>
/// <param name="Beta">β: well above the fatigue limit, life falls as the amplitude to the power β + 1.</param>
/// <param name="Gamma">γ: how sharply the curve bends towards the fatigue limit.</param>
/// <param name="Eta">η: how much of the fatigue limit survives a small mean stress.</param>
/// <param name="Alpha">α: how the fatigue limit falls as the mean stress nears the strength.</param>
/// <param name="Kappa">κ: how the mean stress shifts the curve along the life axis.</param>
public sealed record ContinuumConstants(double FatigueLimit, double Log10C, double Beta, double Gamma, double Eta, double Alpha, double Kappa)
{
    /// <summary>The name and the range of each constant, in the order of <see cref="ToArray"/>.</summary>
    internal static readonly (string Name, double Lowest, double Highest)[] Ranges =
    [
        ("fatigue_limit_mpa", 1 / Cycle.StressLimit, Cycle.StressLimit),
        ("log10_c", -1000, 5000),
        ("beta", -0.99, 200),
        ("gamma", 0.01, 1000),
        ("eta", 1e-6, 100),
        ("alpha", 0.01, 100),
        ("kappa", -200, 200),
    ];

    internal static ContinuumConstants FromArray(ReadOnlySpan<double> values) =>
        new(values[0], values[1], values[2], values[3], values[4], values[5], values[6]);

    internal double[] ToArray() => [FatigueLimit, Log10C, Beta, Gamma, Eta, Alpha, Kappa];

    internal ContinuumConstants Checked()
    {
        foreach (var (value, range) in ToArray().Zip(Ranges))
        {
            Guard.InRange(value, range.Lowest, range.Highest, range.Name);
        }

        return this;
    }
}
