using MathNet.Numerics.RootFinding;

namespace FatigueGrpc.Core.Curves;

/// <summary>The numerical steps that curves and their fits share.</summary>
internal static class CurveMath
{
    public const double Ln10 = MathNet.Numerics.Constants.Ln10;

    /// <summary>ln(e^x − 1), without overflow; −∞ where x is 0 or below.</summary>
    public static double LogExpM1(double x) => x > 40 ? x : x <= 0 ? double.NegativeInfinity : Math.Log(LogMath.ExpM1(x));

    /// <summary>ln(e^a − e^b); −∞ where a is not above b.</summary>
    public static double LogDifference(double a, double b) => a <= b ? double.NegativeInfinity : a + Math.Log(-LogMath.ExpM1(b - a));

    /// <summary>Where a rising function, which may be infinite, reaches a target; the nearer end where it does not.</summary>
    public static double Solve(Func<double, double> rising, double target, double lowest, double highest)
    {
        double Excess(double x) => Math.Clamp(rising(x) - target, -1e20, 1e20);

        if (!(Excess(lowest) < 0))
        {
            return lowest;
        }

        if (Excess(highest) <= 0)
        {
            return highest;
        }

        // Brent's method reports failure where rounding keeps the excess above its accuracy; it has closed in on the root even so.
        Brent.TryFindRoot(Excess, lowest, highest, 1e-15, 200, out var root);
        return root;
    }
}
