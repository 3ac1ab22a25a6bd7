using FatigueGrpc.Core.EquivalentLoads;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>Accumulates the load's damage-equivalent loads.</summary>
internal sealed class EquivalentLoadConsumer(EquivalentLoadAccumulator accumulator) : ICycleConsumer
{
    public void Add(in CycleBatch batch)
    {
        if (batch.IsResidue)
        {
            accumulator.EndSignal(batch.Cycles);
        }
        else
        {
            accumulator.Add(batch.Cycles);
        }
    }

    public void Add(in Level level, double cycles, double cyclesBefore) => accumulator.Add(level.Cycle, cycles);
}
