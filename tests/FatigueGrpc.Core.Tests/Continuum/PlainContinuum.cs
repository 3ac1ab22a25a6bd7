using FatigueGrpc.Core.Continuum;

namespace FatigueGrpc.Core.Tests.Continuum;

/// <summary>The published equations, written as they stand and integrated by brute force.</summary>
internal static class PlainContinuum
{
    public const double Strength = 508;

    // Hou and Xu's LC9 alloy, but for the exponent of C.
    public static readonly ContinuumConstants Alloy = new(87, Math.Log10(1.41e13), 2.3, 20, 0.408, 2.3, -1);

    public static Cycle At(double amplitude, double mean) => new(mean + amplitude, mean - amplitude);

    public static double Limit(ContinuumConstants c, double mean)
    {
        var m = Math.Max(0, mean);
        var s = c.FatigueLimit * (1 - Math.Pow(m / Strength, c.Alpha));
        return (s - m + Math.Sqrt(((s - m) * (s - m)) + (4 * c.Eta * s * m))) / 2;
    }

    public static double Rate(ContinuumConstants c, Cycle cycle, double damage)
    {
        var limit = Limit(c, cycle.Mean);
        var b = c.Beta + 1;
        var x = (1 - damage) * limit / cycle.Amplitude;
        var t = x >= 1 ? 0 : 4 * (((1 - Math.Pow(x, b)) / b) - ((Math.Pow(x, c.Gamma) - Math.Pow(x, b)) / (b - c.Gamma)));
        return Math.Pow(cycle.Amplitude / (1 - damage), b) * t / (Math.Pow(10, c.Log10C) * Math.Pow(limit / c.FatigueLimit, c.Kappa + b));
    }

    public static double CyclesBetween(ContinuumConstants c, Cycle cycle, double from, double to = 0.5) =>
        MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(damage => 1 / Rate(c, cycle, damage), from, to, 4000);
}
