using System.Collections.Frozen;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>The units of everything but loads: times, counts, and those that only need to be known as units.</summary>
internal static class Units
{
    private static readonly FrozenSet<string> Others = FrozenSet.Create(
        "%", "mm", "m", "cm", "um", "µm", "μm", "in", "inch", "mm/mm", "in/in", "m/m", "um/m", "µm/m", "μm/m", "µe", "µε", "με", "ue",
        "strain", "microstrain", "hz", "v", "mv", "volts", "c", "°c", "degc", "deg_c", "°f", "deg", "°", "rad", "nm", "knm", "g", "m/s",
        "m/s2", "mm/s", "mm/min", "mm2", "bar", "segments");

    public static bool IsKnown(string text) =>
        LoadUnit.Find(text) is not null || Seconds(text) is not null || Cycles(text) is not null || Others.Contains(Plain(text));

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
        var plain = Plain(text);
        var multiple = plain.Replace("cycles", "", StringComparison.Ordinal).TrimStart('x', '*');
        return (multiple.Length == 0 ? plain : multiple) switch
        {
            "-" or "1" or "#" or "n" or "cycles" or "cycle" or "cyc" or "count" or "counts" or "zyklen" or "lw" => 1,
            "103" when text.Contains('^') || text.Contains('³') => 1e3,
            "106" when text.Contains('^') || text.Contains('⁶') => 1e6,
            "k" or "kilo" or "1000" or "1e3" or "thousand" or "thousands" => 1e3,
            "1e6" or "million" or "millions" or "mio" or "mio." => 1e6,
            _ => null,
        };
    }

    /// <summary>In lower case, without brackets, spaces or the signs of powers.</summary>
    public static string Plain(string text) =>
        string.Concat(NumberText.Fold(text).Where(letter => !"[]() ^".Contains(letter)).Select(char.ToLowerInvariant));
}
