using System.Numerics;
using System.Runtime.CompilerServices;

namespace FatigueGrpc.Core;

/// <summary>
/// Arithmetic near 0 and in logarithms. The framework's own LogP1 and ExpM1 are the naive formulas, and lose small arguments.
/// </summary>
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

    /// <summary>
    /// e^x to eleven digits, for x within ±700. Unlike the framework's it has no special cases, so it inlines, at a third of the cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // Adding 1.5·2^52 rounds to a whole number k, and leaves it in the low bits. Then e^x = 2^k·e^r, with a small r.
        var rounder = Vector.Create(6755399441055744.0);
        var k = Vector.MultiplyAddEstimate(x, Vector.Create(1.4426950408889634), rounder);
        var r = Vector.MultiplyAddEstimate(k - rounder, Vector.Create(-0.6931471805599453), x);
        var (r2, r4) = (r * r, r * r * (r * r));
        var low = Vector.MultiplyAddEstimate(Line(1.0 / 2, 1.0 / 6, r), r2, r + Vector<double>.One);
        var high = Vector.MultiplyAddEstimate(Line(1.0 / 720, 1.0 / 5040, r), r2, Line(1.0 / 24, 1.0 / 120, r));
        var series = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(Line(1.0 / 40320, 1.0 / 362880, r), r4, high), r4, low);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(series) + (Vector.AsVectorInt64(k) << 52));
    }

    /// <summary>ln x to within 1e-15 of its own size, for a finite x above 1e-300. It has no special cases either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        // x = 2^k·m with m between √½ and √2. Then ln m = 2·artanh(s), with s = (m − 1)/(m + 1) below 0.18.
        var (bits, rounder, one) = (Vector.AsVectorInt64(x), Vector.Create(6755399441055744.0), Vector<double>.One);
        var k = ((bits + Vector.Create(0x3FF0000000000000 - 0x3FE6A09E667F3BCD)) >>> 52) - Vector.Create(1023L);
        var m = Vector.AsVectorDouble(bits - (k << 52));
        var s = (m - one) / (m + one);
        var z = s * s;
        var (z2, z4) = (z * z, z * z * (z * z));
        var low = Vector.MultiplyAddEstimate(Line(2.0 / 5, 2.0 / 7, z), z2, Line(2, 2.0 / 3, z));
        var high = Vector.MultiplyAddEstimate(Line(2.0 / 13, 2.0 / 15, z), z2, Line(2.0 / 9, 2.0 / 11, z));
        var series = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(Line(2.0 / 17, 2.0 / 19, z), z4, high), z4, low);
        var octaves = Vector.AsVectorDouble(k + Vector.AsVectorInt64(rounder)) - rounder;
        return Vector.MultiplyAddEstimate(octaves, Vector.Create(0.6931471805599453), s * series);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Line(double constant, double slope, Vector<double> x) =>
        Vector.MultiplyAddEstimate(x, Vector.Create(slope), Vector.Create(constant));
}
