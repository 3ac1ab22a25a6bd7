namespace FatigueGrpc.Core.Materials;

/// <summary>When two measured stress ratios are the same nominal one.</summary>
internal static class StressRatios
{
    /// <summary>0.02, or 2 % beyond ±1.</summary>
    public static double Tolerance(double ratio) => 0.02 * Math.Max(1, Math.Abs(ratio));

    public static bool AreAlike(double tested, double ratio) => Math.Abs(ratio - tested) <= Tolerance(tested) * (1 + 1e-9);
}
