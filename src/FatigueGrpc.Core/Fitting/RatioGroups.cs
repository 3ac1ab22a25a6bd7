using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Fitting;

/// <summary>Sorts measured stress ratios into nominal ones.</summary>
internal static class RatioGroups
{
    /// <summary>Each nominal ratio, rising, with the indices of its tests.</summary>
    public static IEnumerable<(double Ratio, int[] Tests)> Of(IEnumerable<(double Ratio, int Index)> tests)
    {
        var sorted = tests.ToArray();
        Array.Sort(sorted);
        for (var (first, next) = (0, 1); next <= sorted.Length; next++)
        {
            if (next == sorted.Length || StartsGroup(sorted[first].Ratio, sorted[next - 1].Ratio, sorted[next].Ratio))
            {
                var group = sorted[first..next];
                var nominal = Nominal(group[0].Ratio, group[group.Length / 2].Ratio, group[^1].Ratio);
                yield return (nominal, Array.ConvertAll(group, test => test.Index));
                first = next;
            }
        }
    }

    // A chain of small steps must not join distant ratios, and R = 1 separates tension from compression.
    private static bool StartsGroup(double first, double previous, double ratio) =>
        !StressRatios.AreAlike(previous, ratio) || !StressRatios.AreAlike((first + ratio) / 2, ratio) || (previous < 1 && ratio > 1);

    // Ratios that scatter were measured, and the round number among them was meant.
    private static double Nominal(double lowest, double median, double highest)
    {
        var round = Math.Round(median, Math.Abs(median) < 5 ? 2 : 0) + 0.0;
        var tolerance = StressRatios.Tolerance(median);
        var wasMeasured = highest - lowest > 1e-9 * tolerance;
        return wasMeasured && round != 1 && Math.Abs(round - median) <= tolerance / 10 ? round : Math.Round(median, 12) + 0.0;
    }
}
