using FatigueGrpc.Core;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Benchmarks;

/// <summary>How time and memory grow with the load, in-process.</summary>
internal sealed class LoadBenchmark : IBenchmark
{
    public string Name => "loads";

    public bool IsRatio => true;

    public Task RunAsync(Action<string, double> report)
    {
        MeasureStages(report);
        MeasureRepeat(report);
        MeasureMemory(report);
        MeasureOpenPoints(report);
        return Task.CompletedTask;
    }

    private static void MeasureStages(Action<string, double> report)
    {
        var (material, random) = (PlainMaterial.Alclad.ToCore(), new Random(1));
        Stage AnyStage() => new(Cycle.FromRatio(100 + random.Next(100), random.NextDouble() - 0.5), 0.1);
        Stage[] stages = [.. Enumerable.Range(0, 1_000_000).Select(_ => AnyStage())];
        var seconds = Timing.BestSeconds(
            2, () => new LifeTracker(material).Apply(stages), () => new LifeTracker(material).Apply(stages.AsSpan(0, 100_000)));
        report("million_over_hundred_thousand_stages", seconds[0] / seconds[1]);
        report("million_stages_seconds", seconds[0]);
    }

    private static void MeasureRepeat(Action<string, double> report)
    {
        var tracker = new LifeTracker(PlainMaterial.Dd16.ToCore());
        Load[] blocks = [new(new Stage[] { new(Cycle.FromRatio(100, 0.1), 10), new(Cycle.FromRatio(60, 0.1), 1000) })];
        report("repeat_ms", 1000 * Timing.BestSeconds(200, () => tracker.Repeat(blocks))[0]);
        report("repeat_log10_cycles", Math.Log10(tracker.Repeat(blocks).Outcomes.Min(outcome => outcome.Failure!.Cycle)));
    }

    private static void MeasureMemory(Action<string, double> report)
    {
        var signal = Signals.NarrowBand(1_000_000, deviation: 20);
        var tracker = new LifeTracker(PlainMaterial.Dd16.ToCore());
        tracker.Apply(new Samples(signal));
        var (heapAtOneMillion, allocated) = (GC.GetTotalMemory(forceFullCollection: true), GC.GetAllocatedBytesForCurrentThread());
        for (var million = 1; million < 100; million++)
        {
            tracker.Apply(new Samples(signal));
        }

        report("bytes_allocated_per_million_samples", (GC.GetAllocatedBytesForCurrentThread() - allocated) / 99.0);
        report("heap_100_million_over_1_million_samples", (double)GC.GetTotalMemory(forceFullCollection: true) / heapAtOneMillion);
        report("signal_checkpoint_bytes", tracker.Checkpoint().Length);
        report("signal_status_us", 1e6 * Timing.BestSeconds(2000, () => tracker.Status())[0]);
        GC.KeepAlive(signal);
    }

    private static void MeasureOpenPoints(Action<string, double> report)
    {
        static double[] Swing(Func<double, double> amplitude) =>
            [.. Enumerable.Range(0, 4_000_000).Select(i => (i % 2 * 2 - 1) * amplitude(i / 4e6))];
        double[] steady = Swing(_ => 100), growing = Swing(time => 1 + (100 * time)), decaying = Swing(time => 101 - (100 * time));
        var seconds = Timing.BestSeconds(
            5, [.. new[] { steady, growing, decaying }.Select(signal => new Action(() => new RainflowCounter().Add(new Samples(signal))))]);
        report("growing_over_steady_time", seconds[1] / seconds[0]);
        report("decaying_over_steady_time", seconds[2] / seconds[0]);
    }
}
