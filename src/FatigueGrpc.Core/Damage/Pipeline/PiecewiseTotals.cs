using System.Numerics;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>What a design check needs besides Miner's sum, in the ranges that are read from the piecewise curve.</summary>
internal sealed class PiecewiseTotals(PiecewiseMaterial material, bool keepsPowerSum) : ICycleConsumer
{
    private const double LeastFkmSum = 0.3;

    private double _cycles;

    // Σ n·(S/LargestRange)^m.
    private double _powerSum;

    public double LargestRange { get; private set; }

    /// <summary>The cycles that do no damage only because the correction needs tension.</summary>
    public double CyclesWithoutTension { get; private set; }

    /// <summary>
    /// The FKM guideline's effective damage sum: 1 at constant amplitude, and less for a spectrum with many small cycles.
    /// </summary>
    public double FkmAllowedSum => _powerSum > 0 ? Math.Clamp(2 / Math.Pow(_cycles / _powerSum, 0.25), LeastFkmSum, 1) : 1;

    /// <summary>
    /// The cycles of stages and spectra, and the sum of their <see cref="FatigueLimitScatter.DamageSpread"/>. No checkpoint holds them.
    /// </summary>
    public (double Cycles, double DamageSpread) NearLimit { get; private set; }

    public PiecewiseTotals Copy() => (PiecewiseTotals)MemberwiseClone();

    public void Read(BinaryReader reader) => (LargestRange, CyclesWithoutTension, _cycles, _powerSum) =
        (reader.ReadNumber(0), reader.ReadNumber(0), reader.ReadNumber(0), reader.ReadNumber(0));

    public void Write(BinaryWriter writer)
    {
        foreach (var total in (ReadOnlySpan<double>)[LargestRange, CyclesWithoutTension, _cycles, _powerSum])
        {
            writer.Write(total);
        }
    }

    public void Add(in CycleBatch batch)
    {
        var (levels, i) = (batch.Levels, 0);
        if (material.Curve.MeanStress is null && !keepsPowerSum)
        {
            var largest = Vector<double>.Zero;
            for (; i + Vector<double>.Count <= levels.Length; i += Vector<double>.Count)
            {
                largest = Vector.MaxNative(largest, new Vector<double>(levels.Max, i) - new Vector<double>(levels.Min, i));
            }

            for (var lane = 0; lane < Vector<double>.Count; lane++)
            {
                LargestRange = Math.Max(LargestRange, material.RangeFactor * largest[lane]);
            }
        }

        for (; i < levels.Length; i++)
        {
            Add(Cycle.Unchecked(levels.Max[i], levels.Min[i]), levels.Count[i]);
        }
    }

    public void Add(in Level level, double cycles, double cyclesBefore)
    {
        if (material.LimitScatter is { } scatter)
        {
            var spread = level.Overload ? 0 : scatter.DamageSpread(material.EffectiveRange(level.Cycle.Range, level.Cycle.Mean));
            NearLimit = (NearLimit.Cycles + cycles, NearLimit.DamageSpread + (cycles * spread));
        }

        // A range that a distribution reaches less than once is not the spectrum's largest.
        if (!level.IsStatistical || cycles >= 1)
        {
            Add(level.Cycle, cycles);
        }
    }

    private void Add(Cycle cycle, double count)
    {
        var range = material.EffectiveRange(cycle.Range, cycle.Mean) is var effective && double.IsFinite(effective) ? effective : 0;
        CyclesWithoutTension += material.Curve.MeanStress is { NeedsTension: true } && cycle.Max <= 0 && cycle.Range > 0 ? count : 0;
        if (keepsPowerSum && range > 0)
        {
            var shrink = Math.Pow(Math.Min(range, LargestRange) / Math.Max(range, LargestRange), material.Curve.Slope);
            _powerSum = range > LargestRange ? (_powerSum * shrink) + count : _powerSum + (count * shrink);
            _cycles += count;
        }

        LargestRange = Math.Max(LargestRange, range);
    }
}
