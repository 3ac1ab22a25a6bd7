using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files.Signals.Time;

/// <summary>Finds the unit of a table's times where their heading names none, and the table gives another sign of it.</summary>
internal static partial class TableTimeUnit
{
    public static TimeScale Of(Table table, Column column, double[] first)
    {
        var scale = TimeUnit.Of(column, first, table.Source);
        if (column.Heading.Unit is not "" || scale.Words != Conversion.OfTime(column, table.Source).Words)
        {
            return scale;
        }

        // Beside a number, as in "Time step: 10 ms", a unit is that number's own.
        foreach (var row in table.Header.Above.Where(row => !row.Text.Any(char.IsAsciiDigit)))
        {
            if (NamedUnit().Match(row.Text) is { Success: true, Groups: var parts })
            {
                var seconds = parts["milli"].Success ? 1e-3 : parts["micro"].Success ? 1e-6 : parts["minute"].Success ? 60
                    : parts["hour"].Success ? 3600 : parts["day"].Success ? TimeUnit.SecondsPerDay : 1;
                return TimeScale.Of(new($"{parts["unit"].Value}, as row {row.Number} says", seconds));
            }
        }

        if (!TimeUnit.MayBeElapsedDays(first))
        {
            return scale;
        }

        // A workbook stores a duration in days, and pandas writes it without a format that would show this.
        var isWorkbook = table.Separator is null;
        table.Warn($"{column.Label} names no unit, and its step is a round time only in days, as a spreadsheet stores a duration. "
            + (isWorkbook
                ? "It is read as days. If it is in seconds, end its heading with (s)."
                : "It is read as seconds. If it is in days, give --sample-rate."));
        return isWorkbook ? TimeScale.Of(new("a spreadsheet's durations, in days", TimeUnit.SecondsPerDay)) : scale;
    }

    [GeneratedRegex(
        @"\b(times?|time ?stamps?|time ?units?|zeit(einheit)?)( (values|column|is|are|given|in)\b|[ :=,;(\[])+"
        + @"(?<unit>(?<milli>ms|msecs?|millise[ck]\p{L}*)|(?<micro>[uµμ]s|mi[ck]rose[ck]\p{L}*)|(?<minute>min|minute[sn]?)"
        + @"|(?<hour>h|hrs?|hours?|stunden)|(?<day>days?)|s|secs?|seconds?|sekunden)\b(?![:/])",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex NamedUnit();
}
