using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tables;

/// <summary>
/// A material's levels, tabulated for signals, where a root search for every cycle would cost a hundred times the counting.
/// Cells are built when a cycle first falls in them and never change, so an answer does not depend on what was asked before.
/// </summary>
internal sealed class LifeTable
{
    // Closer to the strength than this, cycles are too rare to tabulate.
    private const double LeastReserve = 1.0 / (1 << 16);

    private readonly Material _material;
    private readonly CyclePlane _plane;
    private readonly LifeCellBuilder _builder;
    private readonly double[] _kinks;
    private readonly double _ripple;
    private readonly ConcurrentDictionary<(double Ray, double Reserve), LifeCell> _roots = new();
    private readonly PatchIndex _recent;

    public LifeTable(Material material)
    {
        _material = material;
        _plane = new CyclePlane(material.Strengths!.Value);
        _builder = new LifeCellBuilder(material, _plane);
        _kinks = [.. material.KinkRatios.Select(_plane.RayOf)];
        _ripple = Material.RippleShare * material.Strengths.Value.Tensile;
        _recent = new PatchIndex(BandOf);
    }

    /// <summary>Replaces the batch by the levels of these cycles.</summary>
    public LevelBatch Fill(ReadOnlySpan<CountedCycle> cycles, LevelBatch batch)
    {
        batch.Reset(cycles.Length);
        var (max, min, count) = (batch.Max, batch.Min, batch.Count);
        for (var i = 0; i < cycles.Length; i++)
        {
            (max[i], min[i], count[i]) = (cycles[i].Max, cycles[i].Min, cycles[i].Count);
        }

        Complete(batch, 0);
        return batch.Seal();
    }

    /// <summary>Completes the levels from <paramref name="start"/> on, of which only the two ends and the count are set.</summary>
    public void Complete(LevelBatch batch, int start)
    {
        Locate(batch, start);
        LookUp(batch, start);
    }

    /// <summary>A ripple is put on the ray 0, which no patch contains.</summary>
    private void Locate(LevelBatch batch, int start)
    {
        var (plane, ripple) = (_plane, Vector.Create(_ripple));
        for (var i = start; i < batch.Length; i += Vector<double>.Count)
        {
            var (max, min) = (new Vector<double>(batch.Max, i), new Vector<double>(batch.Min, i));
            var (ray, reserve, share) = plane.Locate(max, min);
            (ray & Vector.GreaterThan<double>(max - min, ripple)).CopyTo(batch.Ray, i);
            reserve.CopyTo(batch.Reserve, i);
            share.CopyTo(batch.StressShare, i);
        }
    }

    private void LookUp(LevelBatch batch, int start)
    {
        for (var i = LookUpRecent(batch, start); i < batch.Length; i = LookUpRecent(batch, i))
        {
            var (ray, reserve) = (batch.Ray[i], batch.Reserve[i]);
            if (ray != 0 && reserve >= LeastReserve && Find(ray, reserve) is { } patch)
            {
                _recent[ray, reserve] = patch;
                continue;
            }

            batch.Set(i, _material.WithExponent(_material.LevelOf(Cycle.Unchecked(batch.Max[i], batch.Min[i]))), batch.Count[i]);
            i++;
        }
    }

    /// <summary>Goes on until a cycle is not in the patch that the index names, and returns its place. It makes no calls, for speed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int LookUpRecent(LevelBatch batch, int start)
    {
        var rays = batch.Ray.AsSpan(0, batch.Length);
        var (reserves, logLives, exponents) = (batch.Reserve, batch.LogLife, batch.DamageExponent);
        var (scatters, extrapolated, recent) = (batch.ScatterLog10, batch.Extrapolated, _recent);
        var (i, doubts) = (start, LevelDoubts.None);
        for (; i < rays.Length; i++)
        {
            var patch = recent[rays[i], reserves[i]];
            var point = Vector128.Create(rays[i], reserves[i]);
            if (!patch.Contains(point))
            {
                break;
            }

            var logLife = patch.Evaluate(point, out var alongRay);
            var tested = (patch.Doubts & LevelDoubts.UntestedRatio) == 0
                & (float)logLife >= alongRay[LevelPatch.TestedFrom]
                & (float)logLife <= alongRay[LevelPatch.TestedTo];
            logLives[i] = double.MinNative(logLife, LevelBatch.LongestLogLife);
            (exponents[i], scatters[i]) = (alongRay[LevelPatch.Exponent], alongRay[LevelPatch.Scatter]);
            extrapolated[i] = Unsafe.BitCast<bool, byte>(!tested);
            doubts |= patch.Doubts;
        }

        batch.Doubts |= doubts;
        return i;
    }

    /// <summary>The ray's octave, cut at every kink.</summary>
    private Band BandOf(double ray)
    {
        var band = Band.OctaveOf(ray);
        foreach (var kink in _kinks)
        {
            band = !band.Contains(kink) ? band : kink <= ray ? band with { From = kink } : band with { To = kink };
        }

        return band;
    }

    private LevelPatch? Find(double ray, double reserve)
    {
        var (rays, reserves) = (BandOf(ray), Band.OctaveOf(reserve));
        if (!_roots.TryGetValue((rays.From, reserves.From), out var root))
        {
            root = _roots.GetOrAdd((rays.From, reserves.From), _builder.Build(rays, reserves));
        }

        return root.PatchAt(ray, reserve);
    }
}
