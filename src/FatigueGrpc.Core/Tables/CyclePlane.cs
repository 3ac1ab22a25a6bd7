using System.Numerics;
using System.Runtime.CompilerServices;

namespace FatigueGrpc.Core.Tables;

/// <summary>
/// Coordinates in which a life is smooth. The <i>ray</i> is the range that the cycle's ratio has at the static envelope, over the widest
/// such range: from 0 (static) to 1, and negative where compression governs. The <i>reserve</i> is φ = 1/s − 1.
/// </summary>
internal readonly struct CyclePlane(Strengths strengths)
{
    private const double BelowOne = 1 - 1e-16;

    private readonly double _perTensile = 1 / strengths.Tensile;
    private readonly double _perCompressive = 1 / strengths.Compressive;
    private readonly double _perWidestRange = 1 / (strengths.Tensile + strengths.Compressive);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector<double> Ray, Vector<double> Reserve, Vector<double> StressShare) Locate(Vector<double> max, Vector<double> min)
    {
        var (tension, compression) = (max * _perTensile, min * -_perCompressive);
        var share = Vector.MaxNative(tension, compression);
        var perShare = Vector<double>.One / share;
        var ray = Vector.MinNative((max - min) * perShare * _perWidestRange, Vector.Create(BelowOne));
        var inTension = Vector.GreaterThan<double>(tension, compression);
        return (Vector.ConditionalSelect(inTension, ray, -ray), perShare - Vector<double>.One, share);
    }

    public double RayOf(double stressRatio)
    {
        var cycle = strengths.CycleAt(stressRatio, 1);
        return Locate(Vector.Create(cycle.Max), Vector.Create(cycle.Min)).Ray[0];
    }

    public Cycle CycleAt(double ray, double reserve)
    {
        var share = 1 / (1 + reserve);
        var range = Math.Abs(ray) * share / _perWidestRange;
        return ray > 0
            ? Cycle.Unchecked(share * strengths.Tensile, (share * strengths.Tensile) - range)
            : Cycle.Unchecked(range - (share * strengths.Compressive), -share * strengths.Compressive);
    }
}
