using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Repetition;

/// <summary>Keeps the levels of one pass of a repeated load.</summary>
internal sealed class PassRecorder : ICycleConsumer
{
    public LevelBatch Levels { get; } = new(0);

    public void Add(in CycleBatch batch)
    {
        for (var i = 0; i < batch.Levels.Length; i++)
        {
            Levels.Add(batch.Levels[i], batch.Levels.Count[i]);
        }
    }

    public void Add(in Level level, double cycles, double cyclesBefore) =>
        Levels.Add(level is { IsStatistical: true, Overload: true } ? level with { StressShare = 0, LogLife = 0 } : level, cycles);
}
