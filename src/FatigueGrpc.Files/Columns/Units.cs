using System.Collections.Frozen;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>The units of everything but loads: times, counts, and those that only need to be known as units.</summary>
internal static class Units
{
    private static readonly FrozenSet<string> Others = FrozenSet.Create(
        "hz", "khz", "rad/s",
        "v", "mv", "volts", "c", "°c", "degc", "deg_c", "°f", "deg", "°", "rad", "nm", "knm", "g", "m/s",
        "m/s2", "mm/s", "mm/min", "mm2", "bar", "segments");

    public static bool IsKnown(string text) =>
        LoadUnit.FindAny(text) is not null || Seconds(text) is not null || Others.Contains(Plain(text)) || IsLength(text)
        || Cycles(text) is not null;

    public static bool IsLength(string text) => Millimetres(text) is not null;

    /// <summary>The millimetres in one of this unit.</summary>
    public static double? Millimetres(string text) => Plain(text) switch
    {
        "mm" => 1,
        "cm" => 10,
        "m" => 1e3,
        "um" or "µm" or "μm" => 1e-3,
        "in" or "inch" => 25.4,
        _ => null,
    };

    /// <summary>Units of load that are not converted, being rare or of several sizes. They must not pass for MPa.</summary>
    public static bool IsOtherLoad(string text) =>
        Plain(text) is "tsi" or "ton" or "tons" or "tonf" or "tonnes" or "hbar" or "kgf/cm2" or "kg/cm2" or "kp/cm2" or "kn/cm2" or "psf";

    /// <summary>The hertz in one of this unit.</summary>
    public static double? Hertz(string text) => Plain(text) switch
    {
        "hz" or "1/s" or "hzormm/s" => 1,
        "khz" => 1e3,
        "rad/s" => 1 / (2 * Math.PI),
        "rpm" or "1/min" or "cpm" => 1.0 / 60,
        _ => null,
    };

    /// <summary>The seconds in one of this unit.</summary>
    public static double? Seconds(string text) => Plain(text) switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" or "sek" => 1,
        "ms" or "msec" => 1e-3,
        "us" or "µs" or "μs" => 1e-6,
        "min" or "minutes" => 60,
        "h" or "hr" or "hrs" or "hours" => 3600,
        _ => null,
    };

    /// <summary>The cycles in one of this unit.</summary>
    public static double? Cycles(string text)
    {
        var (rest, factor) = CycleMultiple.Split(NumberText.Fold(text));
        var isCount = Plain(rest) is "-" or "1" or "#" or "n" or "lw" or "cycles" or "ofcycles" or "cycle" or "cyc" or "count" or "counts"
            or "zyklen" or "lastspiele" or "ciclos" or "cicli" or "次" or "回";
        return (isCount || (factor > 1 && Plain(rest).Length == 0)) && !double.IsNaN(factor) ? factor : null;
    }

    /// <summary>In lower case, without brackets, spaces or the signs of powers.</summary>
    public static string Plain(string text) =>
        string.Concat(NumberText.Fold(text).Where(letter => !"[]() ^".Contains(letter)).Select(char.ToLowerInvariant));
}
