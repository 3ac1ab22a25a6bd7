namespace FatigueGrpc.Core.Damage.Estimation;

/// <summary>
/// Stress ratios in their natural order, as mean stress over the larger magnitude of a cycle's ends:
/// −1 for static compression, 0 at R = −1 and 1 for static tension. R itself jumps through infinity on the way.
/// </summary>
internal static class RatioAxis
{
    // Beyond this distance, that from R = −1 to R = 0, tests at one ratio say nothing of another.
    private const double Reach = 0.5;

    public static double PositionOf(LoadProfile profile) => PositionOf(profile.Max, profile.Min);

    public static double PositionOf(double stressRatio) => stressRatio > 1 ? PositionOf(-1, -stressRatio) : PositionOf(1, stressRatio);

    public static double RatioAt(double position) =>
        position >= 0 ? (2 * position) - 1 : Math.Abs((2 * position) + 1) < 1e-9 ? Cycle.ZeroMaxRatio : -1 / ((2 * position) + 1);

    /// <summary>
    /// How much one of the ascending <paramref name="knots"/> counts at a position: all at the knot, and nothing at its neighbour
    /// or out of reach.
    /// </summary>
    public static double Share(ReadOnlySpan<double> knots, int index, double position)
    {
        var offset = position - knots[index];
        var neighbour = offset > 0 ? index + 1 : index - 1;
        var width = neighbour >= 0 && neighbour < knots.Length ? Math.Min(Reach, Math.Abs(knots[neighbour] - knots[index])) : Reach;
        return Math.Max(0, 1 - (Math.Abs(offset) / width));
    }

    private static double PositionOf(double max, double min) => max == 0 && min == 0 ? 0 : (max + min) / (2 * Math.Max(max, -min));
}
