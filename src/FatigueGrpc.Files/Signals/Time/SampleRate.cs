using System.Globalization;

namespace FatigueGrpc.Files.Signals.Time;

/// <summary>Finds the sample rate from a signal's first times.</summary>
internal static class SampleRate
{
    /// <summary>Null unless the times are evenly spaced.</summary>
    public static double? Of(double[] seconds) => OfGrid([.. seconds.Index()]) ?? OfGrid(Ticks(seconds), leastPoints: 4);

    /// <summary>Whether the numbers rise in even steps, as times and row numbers do and measurements do not.</summary>
    public static bool IsRamp(double[] numbers) => OfGrid([.. numbers.Index()], leastPoints: 8) is not null;

    // A clock that shows whole seconds stands still for several samples, and is exact where it moves on.
    private static (int Index, double Item)[] Ticks(double[] seconds) =>
        [.. seconds.Index().Where(time => time.Index > 0 && time.Item != seconds[time.Index - 1])];

    private static double? OfGrid((int Index, double Item)[] times, int leastPoints = 2)
    {
        if (times.Length < leastPoints)
        {
            return null;
        }

        // Times are rounded, so each need only lie near its place on an even grid.
        var (first, last) = (times[0], times[^1]);
        var step = (last.Item - first.Item) / (last.Index - first.Index);
        var isEven = step > 0 && times.All(time => Math.Abs(time.Item - first.Item - ((time.Index - first.Index) * step)) <= 0.6 * step);
        if (!isEven || !double.IsNormal(1 / step))
        {
            return null;
        }

        // Seconds since 1970 leave a double few digits for the step.
        var precision = (Math.BitIncrement(Math.Abs(last.Item)) - Math.Abs(last.Item)) / (last.Item - first.Item);
        var digits = (int)Math.Clamp(-Math.Log10(2 * precision), 3, 6);
        return double.Parse((1 / step).ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }
}
