using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>Counts the load in a range-mean matrix.</summary>
internal sealed class MatrixConsumer(RangeMeanMatrix matrix) : ICycleConsumer
{
    public void Add(in CycleBatch batch) => matrix.Add(batch.Cycles);

    public void Add(in Level level, double cycles, double cyclesBefore) => matrix.Add(level.Cycle.Range, level.Cycle.Mean, cycles);
}
