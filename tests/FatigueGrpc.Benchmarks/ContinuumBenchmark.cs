using FatigueGrpc.Core;
using FatigueGrpc.Core.Continuum;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Benchmarks;

/// <summary>The continuum rule on a signal, and the fit of its seven constants.</summary>
internal sealed class ContinuumBenchmark : IBenchmark
{
    private static readonly ContinuumMaterial Alloy = new(new Strengths(508), new(87, 13.149, 2.3, 20, 0.408, 2.3, -1));

    public string Name => "continuum";

    public bool IsRatio => false;

    public Task RunAsync(Action<string, double> report)
    {
        // About a third of these cycles pass the fatigue limit, and the part survives them.
        var signal = Signals.White(1_000_000, mean: 60, deviation: 45);
        var cycles = 0.0;
        var seconds = Timing.BestSeconds(10, () =>
        {
            var tracker = new LifeTracker(Alloy);
            tracker.Apply(new Samples(signal));
            cycles = tracker.FailedRules == 0 ? tracker.CyclesApplied : throw new InvalidOperationException(
                "A failed rule would do no work.");
        });
        report("continuum_signal_ns_per_cycle", 1e9 * seconds[0] / cycles);
        foreach (var count in (int[])[60, 10_000, 100_000])
        {
            var table = Table(count);
            report($"continuum_fit_{count}_tests_ms", 1000 * Timing.BestSeconds(2, () => ContinuumFit.Of(table))[0]);
        }

        return Task.CompletedTask;
    }

    private static TestTable Table(int count)
    {
        var random = new Random(1);
        var tests =
            from index in Enumerable.Range(0, count)
            let mean = 100.0 * (index % 3)
            let amplitude = Alloy.Curve.FatigueLimit(mean) * (1.02 + (2 * Math.Pow(random.NextDouble(), 2)))
            let cycle = new Cycle(mean + amplitude, mean - amplitude)
            select new FatigueTest(cycle.Max, cycle.Min, Math.Exp(Alloy.Curve.LogLife(cycle) + random.NextDouble() - 0.5));
        return new TestTable([.. tests], 508);
    }
}
