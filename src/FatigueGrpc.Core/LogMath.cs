namespace FatigueGrpc.Core;

/// <summary>Arithmetic near 0 and in logarithms. The framework's own LogP1 and ExpM1 are the naive formulas, and lose small arguments.</summary>
internal static class LogMath
{
    /// <summary>ln(1 + x), by Kahan's correction for the rounding of 1 + x.</summary>
    public static double Log1P(double x)
    {
        var sum = 1 + x;
        return sum == 1 || double.IsPositiveInfinity(x) ? x : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>e^x − 1, by the same correction.</summary>
    public static double ExpM1(double x)
    {
        var power = Math.Exp(x);
        return power == 1 ? x : Math.Abs(x) > 0.5 ? power - 1 : (power - 1) * (x / Math.Log(power));
    }

    /// <summary>ln(e^a + e^b).</summary>
    public static double LogSum(double a, double b)
    {
        var larger = Math.Max(a, b);
        return double.IsInfinity(larger) ? larger : larger + Log1P(Math.Exp(-Math.Abs(a - b)));
    }
}
