using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>Takes every cycle of the load from the pipeline. <see cref="TrackerState.Consumers"/> lists the consumers.</summary>
internal interface ICycleConsumer
{
    /// <summary>Takes the cycles of a block of samples, or the residue of a signal that has ended.</summary>
    void Add(in CycleBatch batch);

    /// <summary>Takes a stage of more than zero cycles.</summary>
    void Add(in Level level, double cycles, double cyclesBefore);
}

/// <summary>Counted cycles with their lives. It lies in the <see cref="Workspace"/>, so a consumer must not keep any of it.</summary>
internal readonly ref struct CycleBatch
{
    public required ReadOnlySpan<CountedCycle> Cycles { get; init; }

    /// <summary>The level of each cycle.</summary>
    public required LevelBatch Levels { get; init; }

    /// <summary>How many cycles of the whole load came before these.</summary>
    public required double CyclesBefore { get; init; }

    /// <summary>The block that was counted; empty for a residue.</summary>
    public ReadOnlySpan<double> Stresses { get; init; }

    /// <summary>The turning points that the block confirmed.</summary>
    public ReadOnlySpan<TurningPoint> TurningPoints { get; init; }

    /// <summary>The extreme stresses of the block.</summary>
    public (double Highest, double Lowest) Bounds { get; init; }

    public bool IsResidue => Stresses.IsEmpty;
}
