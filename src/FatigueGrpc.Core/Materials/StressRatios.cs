namespace FatigueGrpc.Core.Materials;

/// <summary>Comparisons of stress ratios.</summary>
internal static class StressRatios
{
    /// <summary>0.02, or 2 % beyond ±1.</summary>
    public static double Tolerance(double ratio) => 0.02 * Math.Max(1, Math.Abs(ratio));

    /// <summary>z = mean / (|mean| + amplitude), which runs without a jump from −1 in static compression to 1 in static tension.</summary>
    public static double MeanShare(Cycle cycle) => cycle.Mean == 0 ? 0 : cycle.Mean / (Math.Abs(cycle.Mean) + cycle.Amplitude);

    public static double MeanShare(double ratio) => MeanShare(ratio > 1 ? Cycle.Unchecked(-1, -ratio) : Cycle.Unchecked(1, ratio));

    /// <summary>Whether two measured ratios are the same nominal one.</summary>
    public static bool AreAlike(double tested, double ratio) => Math.Abs(ratio - tested) <= Tolerance(tested) * (1 + 1e-9);
}
