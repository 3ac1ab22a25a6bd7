using System.Globalization;
using System.Text.RegularExpressions;

namespace FatigueGrpc.Files.Signals.Time;

/// <summary>
/// Turns a column's time stamps, in their order, into seconds since the first day. The date may be absent, or in any order of
/// day and month: only the step from one date to the next is needed, and the shortest step forward is taken.
/// </summary>
internal sealed partial class TimeStamps
{
    private string _date = "";
    private long _days;
    private double _last;

    public static bool IsStamp(string text) => Stamp().IsMatch(text);

    public static bool IsDate(string text) => DateOnly().IsMatch(text);

    /// <summary>Empty if the stamp has no date.</summary>
    public static string DateOf(string stamp) => Stamp().Match(stamp).Groups["date"].Value;

    /// <summary>The days from one date to another, for each order of day and month in which both can be read.</summary>
    public static IEnumerable<int> DaysBetween(string from, string to) =>
        DayNumbers(from).Zip(DayNumbers(to)).Where(pair => pair is ( >= 0, >= 0)).Select(pair => pair.Second - pair.First);

    /// <summary>Null if the text is no time stamp.</summary>
    public double? Seconds(string text)
    {
        if (Stamp().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var hour = parts["half"].Success
            ? (Number(parts["hour"]) % 12) + (parts["half"].Value is "p" or "P" ? 12 : 0)
            : Number(parts["hour"]);
        var zone = (parts["sign"].Value == "-" ? -60 : 60) * ((60 * Number(parts["zoneHour"])) + Number(parts["zoneMinute"]));
        var ofDay = (3600 * hour) + (60 * Number(parts["minute"])) + Number(parts["second"]) - zone;
        if (!parts["date"].Success)
        {
            // Without a date, a clock that falls by most of its turn has passed midnight, or the full hour if it shows no hours.
            var turn = parts["hour"].Success ? TimeUnit.SecondsPerDay : 3600;
            _days += ofDay < _last - (0.75 * turn) ? 1 : 0;
            _last = ofDay;
            return (_days * turn) + ofDay;
        }

        if (!parts["date"].ValueSpan.SequenceEqual(_date))
        {
            MoveTo(parts["date"].Value);
        }

        return (_days * TimeUnit.SecondsPerDay) + ofDay;
    }

    private static double Number(Group digits) =>
        digits.Success ? double.Parse(digits.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    private static int DayNumber(string date, string order) =>
        DateTime.TryParseExact(date, order, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            ? (day - default(DateTime)).Days
            : -1;

    private static int[] DayNumbers(string date)
    {
        var plain = date.Replace('/', '-').Replace('.', '-').Replace(' ', '-').Replace(",", "", StringComparison.Ordinal);
        string[] orders = ["yyyy-M-d", "d-M-yyyy", "M-d-yyyy", "d-M-yy", "M-d-yy", "d-MMM-yyyy", "d-MMM-yy", "MMM-d-yyyy"];
        return Array.ConvertAll(orders, order => DayNumber(plain, order));
    }

    private void MoveTo(string date) => (_days, _date) = (_days + DaysBetween(_date, date).OrderBy(Math.Abs).FirstOrDefault(), date);

    [GeneratedRegex(
        @"^((?<date>[0-9]{1,4}[-/.]([0-9]{1,2}|[A-Za-z]{3})[-/.][0-9]{1,4}"
        + @"|([0-9]{1,2} [A-Za-z]{3}|[A-Za-z]{3} [0-9]{1,2},?) [0-9]{4})(T|_|,? +))?"
        + @"((?<hour>[0-9]{1,4}):(?<minute>[0-5][0-9])(:(?<second>[0-6][0-9]([.,][0-9]{1,20})?))?"
        + @"|(?<minute>[0-5]?[0-9]):(?<second>[0-5][0-9][.,][0-9]{1,9}))"
        + @"( ?(?<half>[AaPp])[Mm])? ?(Z|UTC|GMT|(?<sign>[-+])(?<zoneHour>[0-9]{2}):?(?<zoneMinute>[0-9]{2})?)?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Stamp();

    [GeneratedRegex(@"^[0-9]{1,4}([-/.])([0-9]{1,2}|[A-Za-z]{3})\1[0-9]{1,4}$")]
    private static partial Regex DateOnly();
}
