using System.Globalization;
using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files.Signals;

/// <summary>Takes a signal's sample rate from its column of times, if the first samples are evenly spaced.</summary>
internal static class SampleRate
{
    public static double? Find(ColumnReader columns)
    {
        var clocks = columns.Table.Columns.Where(column => column.Role == Role.Time && !columns.IsTaken(column));
        var clock = clocks.OrderByDescending(column => column.IsAssigned)
            .FirstOrDefault(column => columns.Sample.TrueForAll(row => row[column.Index].IsValue));
        if (clock is null || columns.Sample.Count < 2)
        {
            return null;
        }

        var rate = Rate(columns.PeekTimes(clock));
        if (rate is not null)
        {
            columns.Take(clock, $"the time ({Conversion.OfTime(clock, columns.Table.Source).Words}; {rate} samples a second)");
        }

        return rate;
    }

    private static double? Rate(double[]? seconds)
    {
        if (seconds is null)
        {
            return null;
        }

        // Times are rounded, so each need only lie near its place on an even grid.
        var step = (seconds[^1] - seconds[0]) / (seconds.Length - 1);
        var isEven = step > 0 && seconds.Index().All(time => Math.Abs(time.Item - seconds[0] - (time.Index * step)) <= 0.6 * step);
        return isEven && double.IsNormal(1 / step) ? double.Parse($"{1 / step:G6}", CultureInfo.InvariantCulture) : null;
    }
}
