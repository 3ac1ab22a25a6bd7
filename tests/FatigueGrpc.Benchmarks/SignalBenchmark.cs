using FatigueGrpc.Core;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Benchmarks;

/// <summary>
/// Counting, and counting with iso-damage and Miner on the DD16 laminate, on one core, against straightforward scalar loops.
/// </summary>
internal sealed class SignalBenchmark : IBenchmark
{
    private const int Length = 10_000_000;
    private const int Chunk = 65_536;

    // The plain loop searches for every cycle's life and exponent, so it is given only the start of the signal.
    private const int PlainDamageLength = 200_000;

    private readonly CurveMaterial _material = PlainMaterial.Dd16.ToCore();

    public string Name => "signals";

    public bool IsRatio => true;

    public Task RunAsync(Action<string, double> report)
    {
        Measure("white", Signals.White(Length), report);
        Measure("narrow", Signals.NarrowBand(Length), report);
        return Task.CompletedTask;
    }

    private static double Count(double[] signal)
    {
        var counter = new RainflowCounter();
        for (var start = 0; start < signal.Length; start += Chunk)
        {
            counter.Add(new Samples(signal.AsSpan(start, Math.Min(Chunk, signal.Length - start))));
        }

        return counter.TotalCycles;
    }

    private static void CountPlainly(ReadOnlySpan<double> signal, Action<PlainCycle> onCycle)
    {
        var counter = new PlainRainflow(onCycle);
        foreach (var sample in signal)
        {
            counter.Add(sample);
        }

        counter.Finish();
    }

    private static LifeStatus Damage(Material material, double[] signal)
    {
        var tracker = new LifeTracker(material);
        for (var start = 0; start < signal.Length; start += Chunk)
        {
            tracker.Apply(new Samples(signal.AsSpan(start, Math.Min(Chunk, signal.Length - start))));
        }

        var status = tracker.Status();
        return status.Outcomes.All(outcome => outcome.Failure is null)
            ? status
            : throw new InvalidOperationException("The part must survive.");
    }

    private void DamagePlainly(double[] signal)
    {
        var rules = new PlainRules();
        CountPlainly(signal.AsSpan(0, PlainDamageLength), counted =>
        {
            var cycle = new Cycle(counted.Max, counted.Min);
            var level = _material.LevelOf(cycle);
            rules.ApplyIsoDamageAndMiner(
                new PlainLevel(level.CyclesToFailure, 1 - level.StressShare, _material.DamageExponentOf(cycle)), counted.Count);
        });
    }

    private void Measure(string kind, double[] signal, Action<string, double> report)
    {
        var seconds = Timing.BestSeconds(
            9, () => Count(signal), () => CountPlainly(signal, _ => { }), () => Damage(_material, signal), () => DamagePlainly(signal));
        var cold = Timing.BestSeconds(3, () => Damage(PlainMaterial.Dd16.ToCore(), signal))[0];
        var outcomes = Damage(_material, signal).Outcomes;
        report($"count_over_plain_{kind}", seconds[1] / seconds[0]);
        report($"damage_over_plain_{kind}", seconds[3] / PlainDamageLength * Length / seconds[2]);
        report($"count_million_samples_per_second_{kind}", Length / seconds[0] / 1e6);
        report($"damage_million_samples_per_second_{kind}", Length / seconds[2] / 1e6);
        report($"table_build_ms_{kind}", 1000 * (cold - seconds[2]));
        report($"iso_damage_reached_{kind}", outcomes[0].Damage);
        report($"miner_sum_reached_{kind}", outcomes[1].Damage);
    }
}
