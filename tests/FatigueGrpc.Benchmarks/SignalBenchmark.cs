using FatigueGrpc.Core;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.EquivalentLoads;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Benchmarks;

/// <summary>Counting, equivalent loads and damage on one core, with and without a gate, beside straightforward scalar loops.</summary>
internal sealed class SignalBenchmark : IBenchmark
{
    private const int Length = 10_000_000;
    private const int Chunk = 65_536;

    // The plain loop searches for every cycle's life and exponent, so it is given only the start of the signal.
    private const int PlainDamageLength = 200_000;

    private static readonly SignalSettings Gated = new(gate: 5);

    private readonly CurveMaterial _laminate = PlainMaterial.Dd16.ToCore();
    private readonly PiecewiseMaterial _weld = new(BuiltInCurves.Find("en1993-2005:160")!);

    public string Name => "signals";

    public bool IsRatio => true;

    public Task RunAsync(Action<string, double> report)
    {
        Measure("white", Signals.White(Length), report);
        Measure("narrow", Signals.NarrowBand(Length), report);
        Measure("rig", Signals.Rig(Length), report);
        return Task.CompletedTask;
    }

    private static RainflowCounter Count(double[] signal, SignalSettings settings, Action<ReadOnlySpan<CountedCycle>>? onCycles = null)
    {
        var counter = new RainflowCounter(settings);
        for (var start = 0; start < signal.Length; start += Chunk)
        {
            counter.Add(new Samples(signal.AsSpan(start, Math.Min(Chunk, signal.Length - start))), onCycles);
        }

        return counter;
    }

    private static void EquivalentLoads(double[] signal)
    {
        var loads = new EquivalentLoadAccumulator(new([4, 10], EquivalentCycles.Fixed(1e7)), Gated);
        loads.Result([.. Count(signal, Gated, loads.Add).OpenCycles()], null);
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

    private static LifeStatus Damage(Material material, double[] signal, SignalSettings settings)
    {
        var tracker = new LifeTracker(material, new LifeSettings { Signal = settings });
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
            var level = _laminate.LevelOf(cycle);
            rules.ApplyIsoDamageAndMiner(
                new PlainLevel(level.CyclesToFailure, 1 - level.StressShare, _laminate.DamageExponentOf(cycle)), counted.Count);
        });
    }

    private void Measure(string kind, double[] signal, Action<string, double> report)
    {
        (string Name, Action Run)[] jobs =
        [
            ("count", () => Count(signal, SignalSettings.Default)),
            ("gated_count", () => Count(signal, Gated)),
            ("gated_equivalent_loads", () => EquivalentLoads(signal)),
            ("gated_piecewise_miner", () => Damage(_weld, signal, Gated)),
            ("damage", () => Damage(_laminate, signal, SignalSettings.Default)),
            ("gated_damage", () => Damage(_laminate, signal, Gated)),
            ("plain_count", () => CountPlainly(signal, _ => { })),
        ];
        void DamageWithNewTable() => Damage(PlainMaterial.Dd16.ToCore(), signal, SignalSettings.Default);
        var best = Timing.BestSeconds(9, [.. jobs.Select(job => job.Run), () => DamagePlainly(signal), DamageWithNewTable]);
        var seconds = jobs.Select(job => job.Name).Zip(best).ToDictionary();
        report($"count_over_plain_{kind}", seconds["plain_count"] / seconds["count"]);
        report($"gated_over_ungated_count_{kind}", seconds["count"] / seconds["gated_count"]);
        report($"damage_over_plain_{kind}", best[^2] / PlainDamageLength * Length / seconds["damage"]);
        foreach (var (name, time) in seconds)
        {
            report($"{name}_million_samples_per_second_{kind}", Length / time / 1e6);
        }

        var outcomes = Damage(_laminate, signal, SignalSettings.Default).Outcomes;
        report($"table_build_ms_{kind}", 1000 * (best[^1] - seconds["damage"]));
        report($"iso_damage_reached_{kind}", outcomes[0].Damage);
        report($"miner_sum_reached_{kind}", outcomes[1].Damage);
    }
}
