using FatigueGrpc.Core;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Server.Mapping;

namespace FatigueGrpc.Server.Tracking;

/// <summary>
/// A range-mean matrix as one short pass of repeated stages. Life is so sensitive to stress that taking the middle of each bin could
/// change it by a third. So the stresses are placed within their bins where Miner's rule gives the life that the specimen's own
/// cycles gave, and in the middle only where there is no such place.
/// </summary>
internal sealed class MatrixSpectrum(V1.RangeMeanMatrix matrix, Core.Materials.Material material, LifeSettings settings)
{
    // So many passes make a life that the order within one has no effect.
    private const int Passes = 1000;
    private const int Bisections = 20;
    private const double Lowest = 1e-6;

    private readonly double _cycles = matrix.Cells.Sum(cell => cell.Count);

    public V1.StageList ToStages(V1.LifeStatus status, double life, CancellationToken cancellationToken)
    {
        var miner = status.Outcomes.FirstOrDefault(outcome => outcome.Rule == V1.Rule.Miner);
        var damagePerCycle = miner?.Failure is { } failure ? miner.Damage / failure.Cycle : miner?.Damage / _cycles;
        return Stages(damagePerCycle > 0 ? PlaceFor(damagePerCycle.Value, cancellationToken) : 0.5, life / Passes);
    }

    private double PlaceFor(double damagePerCycle, CancellationToken cancellationToken)
    {
        var (low, high) = (Lowest, 1.0);
        if (!(DamagePerCycle(low, cancellationToken) <= damagePerCycle * 1.001
            && DamagePerCycle(high, cancellationToken) >= damagePerCycle))
        {
            return 0.5;
        }

        for (var i = 0; i < Bisections; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = DamagePerCycle(middle, cancellationToken) < damagePerCycle ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    private double DamagePerCycle(double place, CancellationToken cancellationToken)
    {
        try
        {
            var tracker = new LifeTracker(material, settings with { Rules = [Rule.Miner] });
            tracker.Apply(new V1.Load { Stages = Stages(place, 1) }, report: null, cancellationToken);
            return tracker.FailedRules > 0 ? double.PositiveInfinity : tracker.Damages()[0];
        }
        catch (InvalidInputException)
        {
            // A stress at this place is one that the material cannot take.
            return double.PositiveInfinity;
        }
    }

    private V1.StageList Stages(double place, double cycles) => new()
    {
        Stages =
        {
            from cell in matrix.Cells
            let amplitude = (cell.RangeFromMpa + (place * matrix.BinWidthMpa)) / 2
            let mean = cell.MeanFromMpa + (place * matrix.BinWidthMpa)
            let share = cell.Count / _cycles
            select new V1.Stage { MaxStressMpa = mean + amplitude, MinStressMpa = mean - amplitude, Cycles = cycles * share },
        },
    };
}
