using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tables;

/// <summary>
/// The levels over one rectangle of the <see cref="CyclePlane"/>, in coordinates x (ray) and y (reserve) from −1 to 1: ln Nf as a
/// polynomial in both, and what depends on the ray alone as polynomials in x. Single precision keeps a signal's patches in the
/// processor's cache; ln Nf is held as its difference from the middle, so that it loses less than a millionth.
/// </summary>
internal sealed class LevelPatch
{
    /// <summary>The lanes of what depends on the ray alone.</summary>
    public const int Exponent = 0, Scatter = 1, TestedFrom = 2, TestedTo = 3, Lanes = 4;

    private const int Points = Chebyshev.Points;

    private readonly Vector128<double> _from;
    private readonly Vector128<double> _to;
    private readonly Vector128<double> _middle;
    private readonly Vector128<double> _perHalfWidth;
    private readonly double _middleLogLife;

    // Element k goes with x^k, and its lanes with y^0 to y^7.
    private readonly InlineArray8<Vector256<float>> _logLife;

    // The lower half of element k goes with x^k, and the upper with x^(k+4).
    private readonly InlineArray4<Vector256<float>> _alongRay;

    /// <param name="rays">The rectangle's rays.</param>
    /// <param name="reserves">Its reserves.</param>
    /// <param name="logLife">The coefficients of ln Nf, by power of x and then of y.</param>
    /// <param name="alongRay">The coefficients of the rest, by power of x and then by lane.</param>
    /// <param name="assumptions">What holds throughout.</param>
    public LevelPatch(Band rays, Band reserves, ReadOnlySpan<double> logLife, ReadOnlySpan<double> alongRay, LifeAssumptions assumptions)
    {
        (_from, _to) = (Vector128.Create(rays.From, reserves.From), Vector128.Create(rays.To, reserves.To));
        (_middle, _perHalfWidth) = ((_from + _to) / 2, Vector128.Create(2.0) / (_to - _from));
        (_middleLogLife, Assumptions) = (logLife[0], assumptions);
        for (var k = 0; k < Points; k++)
        {
            _logLife[k] = Vector256.Narrow(Vector256.Create(logLife[(k * Points)..]), Vector256.Create(logLife[((k * Points) + 4)..]));
        }

        _logLife[0] = _logLife[0].WithElement(0, 0);
        for (var k = 0; k < Points / 2; k++)
        {
            _alongRay[k] = Vector256.Narrow(Vector256.Create(alongRay[(k * Lanes)..]), Vector256.Create(alongRay[((k + 4) * Lanes)..]));
        }
    }

    private LevelPatch()
    {
    }

    /// <summary>A patch that contains nothing.</summary>
    public static LevelPatch None { get; } = new();

    public LifeAssumptions Assumptions { get; }

    /// <summary>A point is a ray and a reserve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(Vector128<double> point) =>
        (Vector128.GreaterThanOrEqual(point, _from) & Vector128.LessThan(point, _to)).ExtractMostSignificantBits() == 0b11;

    /// <summary>By Estrin's scheme, which has three dependent steps where Horner's has seven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Evaluate(Vector128<double> point, out Vector128<float> alongRay)
    {
        var local = (point - _middle) * _perHalfWidth;
        var xy = Vector128.Narrow(local, local);
        var x = Vector256.Create(xy[0]);
        var x2 = x * x;
        var x4 = x2 * x2;
        var halves = Cubic(_alongRay[0], _alongRay[1], _alongRay[2], _alongRay[3], x, x2);
        alongRay = Vector128.MultiplyAddEstimate(halves.GetUpper(), x4.GetLower(), halves.GetLower());

        var low = Cubic(_logLife[0], _logLife[1], _logLife[2], _logLife[3], x, x2);
        var inY = Vector256.MultiplyAddEstimate(Cubic(_logLife[4], _logLife[5], _logLife[6], _logLife[7], x, x2), x4, low);
        var y = Vector128.Shuffle(xy, Vector128.Create(1));
        var y2 = y * y;
        var four = Vector128.MultiplyAddEstimate(inY.GetUpper(), y2 * y2, inY.GetLower());
        var two = Vector128.MultiplyAddEstimate(Vector128.Shuffle(four, Vector128.Create(2, 3, 2, 3)), y2, four);
        return _middleLogLife + Vector128.MultiplyAddEstimate(Vector128.Shuffle(two, Vector128.Create(1)), y, two)[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Cubic(
        Vector256<float> c0, Vector256<float> c1, Vector256<float> c2, Vector256<float> c3, Vector256<float> x, Vector256<float> x2) =>
        Vector256.MultiplyAddEstimate(Vector256.MultiplyAddEstimate(c3, x, c2), x2, Vector256.MultiplyAddEstimate(c1, x, c0));
}
