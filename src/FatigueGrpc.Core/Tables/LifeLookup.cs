using System.Runtime.CompilerServices;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tables;

/// <summary>Gives the levels of many cycles at once, far faster than the material does one by one.</summary>
internal abstract class LifeLookup
{
    private static readonly ConditionalWeakTable<Material, LifeLookup> OfMaterials = [];

    /// <summary>The material's lookup. A table is made on first use, and lives as long as the material.</summary>
    public static LifeLookup Of(Material material) => material is PiecewiseMaterial piecewise
        ? new PiecewiseLookup(piecewise)
        : OfMaterials.GetValue(material, static material => new LifeTable(material));

    /// <summary>Replaces the batch by the levels of these cycles.</summary>
    public LevelBatch Fill(ReadOnlySpan<CountedCycle> cycles, LevelBatch batch)
    {
        batch.Reset(cycles.Length);
        CycleColumns.Split(cycles, batch.Max, batch.Min, batch.Count);
        Complete(batch, 0);
        return batch.Seal();
    }

    /// <summary>Completes the levels from <paramref name="first"/> on, of which only the two ends and the count are set.</summary>
    public abstract void Complete(LevelBatch batch, int first);
}
