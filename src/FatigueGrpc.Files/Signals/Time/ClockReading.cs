namespace FatigueGrpc.Files.Signals.Time;

/// <summary>What is known of a file's times, so that the next file can be checked against them.</summary>
/// <param name="Date">The first sample's date as it is written. Empty for times of day without a date, and null for numbers.</param>
/// <param name="First">The first sample's time in seconds, since the start of the date if there is one.</param>
/// <param name="Origin">The time from which even steps lead to the latest time that was read.</param>
/// <param name="Step">The time between samples; null if they are not evenly spaced.</param>
/// <param name="Tick">The usual step of the times as they are written, which is longer if the clock shows only whole seconds.</param>
internal sealed record ClockReading(string? Date, double First, double Origin, double? Step, double Tick)
{
    /// <summary>Whether the clock was started with the file. A logger may take its first sample a little later.</summary>
    public bool StartsAtZero() => Date is null or "" && Math.Abs(First) <= Math.Max(1, 2 * Tick);

    public bool StartsWith(ClockReading? other) => (Date, First) == (other?.Date, other?.First);

    /// <summary>
    /// The seconds that are missing between the end of an earlier file and the start of this one. It is negative if the time goes back,
    /// 0 if it goes on, and null if the two clocks cannot be compared.
    /// </summary>
    public double? GapAfter(ClockReading earlier, long samples)
    {
        var last = earlier.Origin + ((samples - 1) * (earlier.Step ?? 0));
        var seconds = (earlier.Date, Date) switch
        {
            (null, null) => First - last,
            ("", "") => Math.IEEERemainder(First - last, TimeUnit.SecondsPerDay),
            ([_, ..], [_, ..]) => TimeStamps.DaysBetween(earlier.Date, Date)
                .Select(days => (double?)((days * TimeUnit.SecondsPerDay) + First - last)).MinBy(each => Math.Abs(each!.Value)),
            _ => null,
        };

        // Times are often written with six digits, so their rounding grows with them.
        var tolerance = (1.5 * Math.Max(earlier.Step ?? 0, Math.Max(Tick, earlier.Tick))) + (1e-5 * Math.Abs(last - earlier.First));
        var gap = seconds - (earlier.Step ?? 0);
        return gap is null ? null : gap < -tolerance || (gap > tolerance && earlier.Step is not null) ? gap : 0;
    }
}
