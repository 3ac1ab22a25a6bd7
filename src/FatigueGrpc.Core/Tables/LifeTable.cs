using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tables;

/// <summary>
/// A material's levels, tabulated for signals, where a root search for every cycle would cost a hundred times the counting.
/// Cells are built when a cycle first falls in them and never change, so an answer does not depend on what was asked before.
/// </summary>
internal sealed class LifeTable
{
    private const int RayBuckets = 256;
    private const int ReserveBuckets = 64;

    // Closer to the strength than this, cycles are too rare to tabulate.
    private const double LeastReserve = 1.0 / (1 << 16);

    private readonly Material _material;
    private readonly CyclePlane _plane;
    private readonly LifeCellBuilder _builder;
    private readonly double[] _kinks;
    private readonly double _ripple;
    private readonly ConcurrentDictionary<(double Ray, double Reserve), LifeCell> _roots = new();

    // The cell last used in each bucket of the plane. Nearly every cycle finds its own here, and skips the search.
    private readonly LifeCell[] _recent = new LifeCell[2 * RayBuckets * ReserveBuckets];

    public LifeTable(Material material)
    {
        _material = material;
        _plane = new CyclePlane(material.Strengths!.Value);
        _builder = new LifeCellBuilder(material, _plane);
        _kinks = [.. material.KinkRatios.Select(_plane.RayOf)];
        _ripple = Material.RippleShare * material.Strengths.Value.Tensile;
        Array.Fill(_recent, LifeCell.None);
    }

    /// <summary>Replaces the batch by the levels of these cycles.</summary>
    public LevelBatch Fill(ReadOnlySpan<CountedCycle> cycles, LevelBatch batch)
    {
        batch.Reset(cycles.Length);
        for (var i = 0; i < cycles.Length; i++)
        {
            Set(batch, i, cycles[i].Max, cycles[i].Min, cycles[i].Count);
        }

        return batch.Seal();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(LevelBatch batch, int index, double max, double min, double count)
    {
        var (ray, reserve, share) = _plane.Locate(max, min);
        var bucket = BucketOf(ray, reserve);
        var cell = _recent[bucket];
        if (!cell.Contains(ray, reserve) || max - min <= _ripple)
        {
            cell = max - min <= _ripple || reserve < LeastReserve ? LifeCell.None : _recent[bucket] = Find(ray, reserve);
        }

        if (cell.Polynomial is not { } polynomial)
        {
            SetExactly(batch, index, max, min, count);
            return;
        }

        var (logLife, alongRay) = cell.Evaluate(ray, reserve);
        var tested = (polynomial.Doubts & LevelDoubts.UntestedRatio) == 0 & logLife >= alongRay[2] & logLife <= alongRay[3];
        (batch.Max[index], batch.Min[index], batch.Count[index], batch.StressShare[index]) = (max, min, count, share);
        batch.LogLife[index] = double.MinNative(logLife, LevelBatch.LongestLogLife);
        (batch.DamageExponent[index], batch.ScatterLog10[index]) = (alongRay[0], alongRay[1]);
        batch.Extrapolated[index] = Unsafe.BitCast<bool, byte>(!tested);
        batch.Doubts |= polynomial.Doubts;
    }

    /// <summary>The leading bits of a double are its logarithm, roughly: 32 buckets an octave of rays, and 4 an octave of reserves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BucketOf(double ray, double reserve)
    {
        var (rayBits, reserveBits) = (BitConverter.DoubleToUInt64Bits(ray), BitConverter.DoubleToUInt64Bits(reserve));
        var side = (int)(rayBits >> 63);
        return (((side * RayBuckets) + ((int)(rayBits >> 47) & (RayBuckets - 1))) * ReserveBuckets) + ((int)(reserveBits >> 50) & (ReserveBuckets - 1));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SetExactly(LevelBatch batch, int index, double max, double min, double count) =>
        batch.Set(index, _material.WithExponent(_material.LevelOf(Cycle.Unchecked(max, min))), count);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private LifeCell Find(double ray, double reserve)
    {
        var (rays, reserves) = (Interval.OctaveOf(ray), Interval.OctaveOf(reserve));
        foreach (var kink in _kinks)
        {
            rays = !rays.Contains(kink) ? rays : kink <= ray ? rays with { From = kink } : rays with { To = kink };
        }

        if (!_roots.TryGetValue((rays.From, reserves.From), out var root))
        {
            root = _roots.GetOrAdd((rays.From, reserves.From), _builder.Build(rays, reserves));
        }

        return root.Leaf(ray, reserve);
    }
}
