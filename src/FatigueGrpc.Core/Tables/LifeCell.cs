using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tables;

/// <summary>A rectangle of the <see cref="CyclePlane"/>, over which a level is a polynomial, or is split further, or must be computed exactly.</summary>
internal sealed class LifeCell(Interval rays, Interval reserves)
{
    private readonly double _middleRay = rays.Middle;
    private readonly double _middleReserve = reserves.Middle;
    private readonly double _perHalfRay = 2 / (rays.To - rays.From);
    private readonly double _perHalfReserve = 2 / (reserves.To - reserves.From);

    /// <summary>A cell that holds nothing.</summary>
    public static LifeCell None { get; } = new(default, default);

    public Interval Rays { get; } = rays;

    public Interval Reserves { get; } = reserves;

    /// <summary>Null where no polynomial is accurate enough.</summary>
    public LevelPolynomial? Polynomial { get; init; }

    /// <summary>The two cells that this one is split into, each built when first needed.</summary>
    public Lazy<LifeCell>[]? Halves { get; init; }

    public bool SplitsRays { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(double ray, double reserve) => Rays.Contains(ray) && Reserves.Contains(reserve);

    public LifeCell Leaf(double ray, double reserve) =>
        Halves is null ? this : Halves[(SplitsRays ? ray < _middleRay : reserve < _middleReserve) ? 0 : 1].Value.Leaf(ray, reserve);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double LogLife, Vector256<double> AlongRay) Evaluate(double ray, double reserve) =>
        Polynomial!.Evaluate((ray - _middleRay) * _perHalfRay, (reserve - _middleReserve) * _perHalfReserve);
}
