using System.Globalization;

namespace FatigueGrpc.Cli.Output;

/// <summary>Numbers as people read them. JSON and CSV keep every digit instead.</summary>
internal static class Format
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>A life: whole cycles, but with fractions where it is short and a power of ten where it is very long.</summary>
    public static string Cycles(double value) => Math.Abs(value) is >= 100 and < 1e10 ? value.ToString("N0", Invariant) : Short(value);

    /// <summary>Things counted, where a half must show.</summary>
    public static string Count(double value) =>
        Math.Abs(value) is >= 1 and < 1e15 ? value.ToString("#,0.##", Invariant) : Short(value);

    /// <summary>A count with its noun: "1 test", "1,200 tests".</summary>
    public static string Count(double value, string noun) => $"{Count(value)} {noun}{(value == 1 ? "" : "s")}";

    /// <summary>Three significant digits with their noun: "64,800 cycles".</summary>
    public static string Rounded(double value, string noun, string? plural = null) =>
        $"{Short(value)} {(Short(value) == "1" ? noun : plural ?? $"{noun}s")}";

    /// <summary>Two numbers to three digits, or to as many more as it takes to show that they differ.</summary>
    public static (string First, string Second) Apart(double first, double second) =>
        Enumerable.Range(3, 10).Select(digits => (First: Significant(first, digits), Second: Significant(second, digits)))
            .FirstOrDefault(pair => pair.First != pair.Second, (First: Short(first), Second: Short(second)));

    /// <summary>The share of a life as a percentage to three digits, which reads 100 % only at the end of the life.</summary>
    public static string LifeUsed(double share) => share is >= 0.9995 and < 1 ? ">99.9 %" : $"{Short(100 * share)} %";

    /// <summary>Three significant digits.</summary>
    public static string Short(double value) => Significant(value, 3);

    /// <summary>Four significant digits: stresses, damage, exponents.</summary>
    public static string Number(double value) => Significant(value, 4);

    /// <summary>Five significant digits, for parameters that people copy.</summary>
    public static string Parameter(double value) => Significant(value, 5);

    /// <summary>Every digit, for programs.</summary>
    public static string Exact(double value) => value.ToString("R", Invariant);

    public static string Fixed(double value, int decimals) =>
        Math.Abs(value) < 1e6 ? (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", Invariant) : Short(value);

    /// <summary>A share as a percentage that reads 0 % or 100 % only where it is.</summary>
    public static string Percent(double share) => share switch
    {
        > 0 and < 0.005 => "<1 %",
        >= 0.995 and < 1 - 1e-9 => ">99 %",
        _ => $"{Fixed(100 * share, 0)} %",
    };

    /// <summary>A probability that the user chose, with all its digits: 99.9 %.</summary>
    public static string Probability(double share) => $"{Significant(100 * share, 8)} %";

    public static string Duration(double seconds) => seconds switch
    {
        < 120 => $"{Short(seconds)} s",
        < 2 * 3600 => $"{Short(seconds / 60)} min",
        < 2 * 86400 => $"{Short(seconds / 3600)} h",
        < 365 * 86400 => $"{Short(seconds / 86400)} days",
        _ => Rounded(seconds / (365.25 * 86400), "year"),
    };

    private static string Significant(double value, int digits)
    {
        var rounded = double.Parse(value.ToString($"E{digits - 1}", Invariant), Invariant);
        return Math.Abs(rounded) switch
        {
            0 => "0",
            >= 1e-4 and < 1e6 => rounded.ToString("#,0.############", Invariant),
            _ => value.ToString($"0.{new string('#', digits - 1)}e0", Invariant),
        };
    }
}
