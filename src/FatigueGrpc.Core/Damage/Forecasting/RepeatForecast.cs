using System.Numerics.Tensors;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>
/// What remains if the whole load so far comes again and again. Repeating closes a signal's residue. Miner's sum for a pass is exact;
/// the other rules take the pass as a steady rate, and fail when its highest peak reaches the residual strength.
/// </summary>
internal sealed class RepeatForecast : SpectrumLoad
{
    private readonly double _peakShare;

    private RepeatForecast(
        LoadPipeline pipeline, LoadStatistics statistics, (LevelBatch Closed, LevelBatch Replaced) residue, double cycles)
    {
        var state = pipeline.State;
        DamagePerPass = Math.Max(0, state.Totals.MinerSum + SumOf(residue.Closed) - SumOf(residue.Replaced));
        (CyclesPerPass, SecondsPerCycle) = (cycles, state.Totals.DurationSeconds(state.Samples) / cycles);
        ChangesPerCycle = state.Samples > 0 ? 1 : statistics.LevelChanges > 0 ? (statistics.LevelChanges + 1) / cycles : 0;
        state.WholeLoad?.AddPassTo(Spectrum, residue.Closed, residue.Replaced);
        _peakShare = state.WholeLoad?.PeakShare ?? 0;

        // The bins lack any load before a checkpoint that was made without them, so they give only the shape of the spectrum.
        var binned = SumOf(Spectrum.Seal());
        var counts = Spectrum.Count.AsSpan(0, Spectrum.Length);
        TensorPrimitives.Multiply(counts, CyclesPerStep / cycles * (binned > 0 ? DamagePerPass / binned : 1), counts);
        ServesEveryRule = state.WholeLoad is not null && (binned > 0 || DamagePerPass == 0);
        ProfilePerCycle = ProfileWith(DamagePerPass / cycles, statistics);
    }

    public override Continuation Kind => Continuation.Repeat;

    public override double ChangesPerCycle { get; }

    /// <summary>Miner's sum of each further pass.</summary>
    public double DamagePerPass { get; }

    /// <summary>Whether it has the bins that rules other than Miner's need.</summary>
    public bool ServesEveryRule { get; }

    /// <summary>Null until the load has a cycle to repeat.</summary>
    public static RepeatForecast? Of(LoadPipeline pipeline, LoadStatistics statistics)
    {
        var (closed, replaced) = (LevelBatch.Empty, LevelBatch.Empty);
        if (pipeline.State.Counter?.ResidueClosedByRepeating(pipeline.Workspace.Counting) is var (closedCycles, replacedCycles))
        {
            (closed, replaced) = (pipeline.Setup.Lives.Fill(closedCycles, new(0)), pipeline.Setup.Lives.Fill(replacedCycles, new(0)));
        }

        var cycles = pipeline.State.CountedCycles + closed.TotalCount - replaced.TotalCount;
        return cycles > 0 ? new RepeatForecast(pipeline, statistics, (closed, replaced), cycles) : null;
    }

    public override double RemainingCycles(DamageAccumulator run) =>
        Limited(CyclesTo(run.Rule.ProgressAtFailure(Math.Min(_peakShare, 1)), run));

    private static double SumOf(LevelBatch levels) => TensorPrimitives.Sum<double>(levels.LifeShare.AsSpan(0, levels.Length));
}
