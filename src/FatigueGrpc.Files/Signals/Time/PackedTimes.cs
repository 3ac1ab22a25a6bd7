using System.Globalization;

namespace FatigueGrpc.Files.Signals.Time;

/// <summary>Time stamps that are written as one number, such as 20240301100000 or 100000 for ten o'clock.</summary>
internal static class PackedTimes
{
    /// <summary>Null unless the first numbers are such stamps.</summary>
    public static TimeScale? Of(double[] first)
    {
        // Stamps end in minutes, in seconds or in milliseconds.
        double[] factors = [100, 1, 1e-3];
        foreach (var factor in factors.Where(factor => first.Length > 0 && first.All(number => double.IsFinite(OfDate(number * factor)))))
        {
            return new("dates and times without separators", number => OfDate(number * factor));
        }

        // Only the jump from 59 to 100 tells a time of day from a count of seconds.
        var ofDay = new TimeScale("times of day as hhmmss", PastMidnight(), IsTimeOfDay: true);
        return first.All(number => double.IsFinite(OfDay(number))) && SampleRate.Of(first) is null
            && SampleRate.Of(Array.ConvertAll(first, ofDay.Seconds.Invoke)) is not null && first.Length > 3 ? ofDay : null;
    }

    private static double OfDay(double number) => (Math.Floor(number / 10_000), Math.Floor(number / 100) % 100, number % 100)
        is ( >= 0 and < 24 and var hours, < 60 and var minutes, < 60 and var seconds)
        ? (3600 * hours) + (60 * minutes) + seconds
        : double.NaN;

    private static double OfDate(double number) => number is > 1.97e13 and < 2.2e13
        && DateOnly.TryParseExact($"{(long)number / 1_000_000}", "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
        ? (day.DayNumber * TimeUnit.SecondsPerDay) + OfDay(number % 1e6)
        : double.NaN;

    // Each time is taken on the day that puts it nearest to the one before, so the first times can be read again.
    private static Func<double, double> PastMidnight()
    {
        double? last = null;
        return number =>
        {
            var seconds = OfDay(number);
            seconds += Math.Round(((last ?? seconds) - seconds) / TimeUnit.SecondsPerDay) * TimeUnit.SecondsPerDay;
            last = double.IsFinite(seconds) ? seconds : last;
            return seconds;
        };
    }
}
