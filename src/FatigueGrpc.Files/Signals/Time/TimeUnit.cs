using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files.Signals.Time;

/// <summary>Finds the unit of a column of numeric times. Without one in the heading, they are seconds unless they are dates.</summary>
internal static class TimeUnit
{
    public const double SecondsPerDay = 86_400;

    /// <summary>
    /// Whether a column holds times. A heading that only hints at it is believed if the first numbers rise:
    /// T1 is as often a temperature or a gauge.
    /// </summary>
    public static bool IsTime(Column column, Func<double[]> first) => column switch
    {
        _ when IsCalledTime(column) => true,
        { Role: Role.Time } => Rises(first()),
        { Role: Role.None, Heading: var heading } =>
            (IsDate(column) || heading.Terms.HasFlag(Terms.Time) || Units.Seconds(heading.Unit) is not null) && Rises(first()),
        _ => false,
    };

    public static bool IsCalledTime(Column column) => column.Role == Role.Time && (column.IsAssigned || column.Heading.Name.Length > 2);

    /// <param name="column">The column of times.</param>
    /// <param name="first">Its first numbers, as the file has them.</param>
    /// <param name="source">The file.</param>
    public static TimeScale Of(Column column, double[] first, string source) =>
        (column.Heading.Unit is "" ? PackedTimes.Of(first) : null) ?? TimeScale.Of(UnitOf(column, first, source));

    /// <summary>Whether the step is exactly a usual one, such as 0.1 s or 15 min, if the numbers are days, and odd otherwise.</summary>
    public static bool MayBeElapsedDays(double[] first)
    {
        var step = (first[^1] - first[0]) / (first.Length - 1);
        double[] usual = [1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.025, 0.04, 0.05, 0.1, 0.2, 0.25, 0.5, 1, 2, 5, 10, 15, 20, 30, 60, 300, 600];
        return usual.Any(seconds => Math.Abs((step * SecondsPerDay / seconds) - 1) < 1e-4) && !IsRound(step) && !IsRound(1 / step);
    }

    private static Conversion UnitOf(Column column, double[] first, string source) => (column.Heading.Unit, first) switch
    {
        ("", [> 1e12 and < 5e12, ..]) => new("milliseconds since 1970", 1e-3),
        ("", [> 1e15 and < 5e15, ..]) => new("microseconds since 1970", 1e-6),
        ("", [> 1e18 and < 5e18, ..]) => new("nanoseconds since 1970", 1e-9),
        ("", [> 32_874 and < 73_051, _, ..]) when AreDays(column, first) => new("a spreadsheet's dates, in days", SecondsPerDay),
        ("", [> 726_834 and < 767_011, _, ..]) when AreDays(column, first) => new("MATLAB's date numbers, in days", SecondsPerDay),
        _ => Conversion.OfTime(column, source),
    };

    private static bool Rises(double[] numbers) => numbers.Length > 0 && (numbers.Length == 1 || numbers.Max() > numbers[0])
        && 20 * numbers.Zip(numbers.Skip(1)).Count(pair => !(pair.Second >= pair.First)) < numbers.Length;

    private static bool IsDate(Column column) => column.Heading.IsCalled("datetime") || column.Heading.IsCalled("date")
        || column.Heading.IsCalled("datum") || column.Heading.IsCalled("datenum");

    // These are the years 1990 to 2100, but a long test reaches as many seconds. A logger's step is a round number of the true unit.
    private static bool AreDays(Column column, double[] first)
    {
        var step = (first[^1] - first[0]) / (first.Length - 1);
        return IsDate(column) || (step > 0 && IsRound(step * SecondsPerDay) && !IsRound(step) && !IsRound(1 / step));
    }

    private static bool IsRound(double number)
    {
        var twoDigits = number / Math.Pow(10, Math.Floor(Math.Log10(number)) - 1);
        return Math.Abs(twoDigits - Math.Round(twoDigits)) < 0.001 * twoDigits;
    }
}
