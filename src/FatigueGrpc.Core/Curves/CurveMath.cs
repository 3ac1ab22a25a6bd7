namespace FatigueGrpc.Core.Curves;

/// <summary>The numerical steps that curves and their fits share.</summary>
internal static class CurveMath
{
    public const double Ln10 = MathNet.Numerics.Constants.Ln10;

    /// <summary>ln(e^x − 1), without overflow; −∞ where x is 0 or below.</summary>
    public static double LogExpM1(double x) => x > 40 ? x : x <= 0 ? double.NegativeInfinity : Math.Log(LogMath.ExpM1(x));

    /// <summary>ln(e^a − e^b); −∞ where a is not above b.</summary>
    public static double LogDifference(double a, double b) => a <= b ? double.NegativeInfinity : a + Math.Log(-LogMath.ExpM1(b - a));

    /// <summary>
    /// Where a rising function reaches a target; the nearer end where it does not. This is Chandrupatla's method, which bisects
    /// wherever interpolation is unsafe: the numerics library's Brent stops far from the root when a life is infinite at one end.
    /// </summary>
    public static double Solve(Func<double, double> rising, double target, double lowest, double highest)
    {
        (double X, double F) At(double x) => (x, rising(x) - target);

        var (newest, opposite) = (At(lowest), At(highest));
        if (!(newest.F < 0 && opposite.F > 0))
        {
            return newest.F < 0 ? highest : lowest;
        }

        for (var (step, share) = (0, 0.5); ; step++)
        {
            var (next, dropped) = (At(newest.X + (share * (opposite.X - newest.X))), newest);
            if (next.F < 0 != newest.F < 0)
            {
                (dropped, opposite) = (opposite, newest);
            }

            newest = next;
            var least = 4e-16 * Math.Max(1, Math.Abs(newest.X)) / Math.Abs(opposite.X - newest.X);
            if (newest.F == 0 || !(least < 0.5) || step == 200)
            {
                return Math.Abs(opposite.F) < Math.Abs(newest.F) ? opposite.X : newest.X;
            }

            share = Math.Clamp(NextShare(newest, opposite, dropped), least, 1 - least);
        }
    }

    // How far from a towards b the inverse parabola through three points has its root, if that parabola is monotone.
    private static double NextShare((double X, double F) a, (double X, double F) b, (double X, double F) c)
    {
        var (along, rise) = ((a.X - b.X) / (c.X - b.X), (a.F - b.F) / (c.F - b.F));
        return rise * rise < along && (1 - rise) * (1 - rise) < 1 - along
            ? (a.F / (b.F - a.F) * c.F / (b.F - c.F)) + ((c.X - a.X) / (b.X - a.X) * a.F / (c.F - a.F) * b.F / (c.F - b.F))
            : 0.5;
    }
}
