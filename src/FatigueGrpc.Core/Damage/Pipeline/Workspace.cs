using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>
/// The buffers of one call of a <see cref="LifeTracker"/>. The tracker rents it for the call and returns it afterwards,
/// so that a thousand idle trackers hold none. Each buffer is allocated when it is first needed.
/// </summary>
internal sealed class Workspace : IDisposable
{
    private static readonly Workspace?[] Pool = new Workspace?[2 * Environment.ProcessorCount];

    private Workspace()
    {
    }

    /// <summary>The samples, turning points and cycles of the block that is being applied.</summary>
    public CountingScratch Counting => field ??= new();

    /// <summary>The levels of that block's cycles.</summary>
    public LevelBatch Levels => field ??= new(CountingScratch.BlockSamples);

    /// <summary>The counter as it was before that block, from which a <see cref="FailureSearch"/> counts it again.</summary>
    public RainflowCounter CounterBeforeBlock => field ??= new();

    /// <summary>For that second count, while the other rules still need the first.</summary>
    public CountingScratch Recounting => field ??= new();

    /// <summary>The levels of the open half cycles.</summary>
    public LevelBatch OpenLevels => field ??= new(0);

    /// <summary>Writes to a <see cref="MemoryStream"/>. A tracked specimen writes a checkpoint with nearly every message.</summary>
    public BinaryWriter CheckpointWriter => field ??= new(new MemoryStream());

    public static Workspace Rent()
    {
        foreach (ref var slot in Pool.AsSpan())
        {
            if (slot is not null && Interlocked.Exchange(ref slot, null) is { } workspace)
            {
                return workspace;
            }
        }

        return new Workspace();
    }

    /// <summary>Returns the workspace to the pool.</summary>
    public void Dispose()
    {
        foreach (ref var slot in Pool.AsSpan())
        {
            if (slot is null && Interlocked.CompareExchange(ref slot, this, null) is null)
            {
                return;
            }
        }
    }
}
