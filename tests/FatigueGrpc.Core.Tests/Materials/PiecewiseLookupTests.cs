using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Core.Tests.Materials;

public class PiecewiseLookupTests
{
    private static readonly MeanStressCorrection?[] Corrections =
    [
        null, null, MeanStressCorrection.Goodman(900), MeanStressCorrection.Gerber(900), MeanStressCorrection.Walker(0.6),
        MeanStressCorrection.Fkm(0.2), MeanStressCorrection.ReducedCompression(), MeanStressCorrection.SmithWatsonTopper,
    ];

    [Fact]
    public void A_signal_cut_anywhere_does_the_damage_of_its_cycles_as_stages()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var material = new PiecewiseMaterial(RandomCurve(random), seed % 2 == 0 ? null : new Strengths(900));
            var settings =
                new LifeSettings { DesignFactors = new() { StressConcentration = 1.25, SafetyFactor = 1 + random.NextDouble() } };

            // Whole numbers give ties and plateaus.
            var signal = Array.ConvertAll(Signals.White(2_000, seed, mean: random.Next(-50, 50)), Math.Round);
            LifeTracker counted = new(material, settings), staged = new(material, settings);
            foreach (var chunk in signal.Chunk(random.Next(1, 700)))
            {
                counted.Apply(new Samples(chunk));
            }

            staged.Apply([.. PlainRainflow.Count(signal).Select(cycle => new Stage(new Cycle(cycle.Max, cycle.Min), cycle.Count))]);

            var (expected, actual) = (staged.Status().DesignCheck!, counted.Status().DesignCheck!);
            Close.To(expected.DamageSum, actual.DamageSum, 1e-9);
            Close.To(expected.LargestRange!.Value, actual.LargestRange, 1e-12);
        }
    }

    private static PiecewiseCurve RandomCurve(Random random) =>
        new((StressMeasure)random.Next(1, 3), 40 + (60 * random.NextDouble()), 1e6, 3 + (random.Next(4) / 2.0))
        {
            Knees =
                [.. Enumerable.Range(1, random.Next(4)).Select(knee => new Knee(1e6 * Math.Pow(3, knee), 2 + (20 * random.NextDouble())))],
            CutoffCycles = random.Next(2) == 0 ? 1e8 : null,
            StressRatio = random.Next(2) == 0 ? -1 : 0.1,
            MeanStress = Corrections[random.Next(Corrections.Length)],
        };
}
