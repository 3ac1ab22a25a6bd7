using System.Collections.Concurrent;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tables;

/// <summary>
/// A material's levels, tabulated for signals, where a root search for every cycle would cost a hundred times the counting.
/// Cells are built when a cycle first falls in them and never change, so an answer does not depend on what was asked before.
/// </summary>
internal sealed class LifeTable : LifeLookup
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

    public override void Complete(LevelBatch batch, int first)
    {
        var lookup = default(PatchLookup);
        for (var start = first; start < batch.Length; start += PatchLookup.Capacity)
        {
            lookup.Begin(batch, start, _plane, _ripple);
            for (var i = lookup.TakeRecent(_recent, 0); i < lookup.Length; i = lookup.TakeRecent(_recent, i + 1))
            {
                LongWork.Check(default);
                var (ray, reserve) = lookup[i];
                var patch = ray != 0 && reserve >= LeastReserve ? Find(ray, reserve) : null;
                lookup.Take(i, patch);
                _recent.Remember(ray, reserve, patch);
            }

            lookup.WriteTo(batch, start);
            for (var next = 0; next < lookup.WithoutPatchCount; next++)
            {
                var i = lookup.WithoutPatch(next);
                var level = _material.LevelOf(Cycle.Unchecked(batch.Max[start + i], batch.Min[start + i]));
                batch.Set(start + i, _material.WithExponent(level), batch.Count[start + i]);
            }
        }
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
