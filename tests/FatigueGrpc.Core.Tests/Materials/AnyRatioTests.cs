using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Core.Tables;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Core.Tests.Materials;

public class AnyRatioTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [InlineData(250, 0, 129_058.6, 7.7825)]
    [InlineData(250, 87.5, 306_023.0, 9.5265)]
    [InlineData(300, 240, 1_254_164, 10.0907)]
    [InlineData(200, -200, 64_616.3, 7.2049)]
    [InlineData(-20, -200, 297_748.3, 7.5872)]
    public void Alclad_has_the_known_life_and_least_exponent(double max, double min, double life, double leastExponent)
    {
        var alclad = PlainMaterial.Alclad;
        var material = (alclad with { Curves = [.. alclad.Curves.Select(curve => curve with { Exponent = null })] }).ToCore();
        Close.To(life, material.LevelOf(new Cycle(max, min)).CyclesToFailure, 1e-6);
        Assert.Equal(leastExponent, material.DamageExponentOf(new Cycle(max, min)), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Lives_and_exponents_agree_with_a_fine_search(int seed)
    {
        var plain = seed == 1 ? PlainMaterial.Dd16 : seed == 2 ? PlainMaterial.Alclad : PlainMaterial.Random(seed);
        var (material, reference) = (plain.ToCore(), new PlainLevels(plain));
        foreach (var cycle in RandomCycles(plain, seed).Take(60).Where(cycle => !material.LevelOf(cycle).Unlimited))
        {
            var expected = reference.Of(cycle.Max, cycle.Min);
            Close.To(expected.Life, material.LevelOf(cycle).CyclesToFailure, 1e-9);
            Close.To(expected.Exponent, material.DamageExponentOf(cycle), 1e-4);
            Close.To(material.LevelOf(cycle).PeakStress, material.PeakStressAt(cycle.StressRatio, expected.Life), 1e-6);
        }
    }

    [Theory]
    [InlineData(-7.016, 0.86, 52)]
    [InlineData(-7.016, 1, 52)]
    [InlineData(-7.016, 1 + 1e-12, 52)]
    [InlineData(-7.016, 1.031, 52)]
    [InlineData(-159.5406, 54.388, 807)]
    public void The_least_exponent_agrees_with_a_fine_search_at_awkward_slopes(double log10Alpha, double beta, double strength)
    {
        var plain = new PlainMaterial(strength, null, new PlainCurve(0.1, log10Alpha, Math.Abs(beta - 1) < 1e-9 ? 1 : beta));
        var expected = new PlainLevels(plain).Of(0.9 * strength, 0.09 * strength).Exponent;
        Close.To(expected, DamageExponent.Least(new KimZhangCurve(log10Alpha, beta, strength), strength).Exponent, 1e-5);
    }

    [Fact]
    public void Nothing_jumps_beside_a_tested_ray()
    {
        var alclad = PlainMaterial.Alclad;
        var material = (alclad with { Curves = [.. alclad.Curves.Select(curve => curve with { Exponent = 14 })] }).ToCore();
        foreach (var (ratio, step) in from ratio in new[] { -0.2, 0.2, 0.5 } from step in new[] { -1e-8, 1e-8 } select (ratio, step))
        {
            Close.To(
                material.LevelOf(Cycle.FromRatio(250, ratio)).CyclesToFailure,
                material.LevelOf(Cycle.FromRatio(250, ratio + step)).CyclesToFailure,
                1e-6);
            Close.To(14, material.DamageExponentOf(Cycle.FromRatio(250, ratio + step)), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_table_gives_the_exact_levels_to_five_digits(int seed)
    {
        var plain = seed == 1 ? PlainMaterial.Dd16 : seed == 2 ? PlainMaterial.Petg : PlainMaterial.Random(seed);
        var material = plain.ToCore();
        var cycles = RandomCycles(plain, seed).Take(1500).ToArray();
        var table = LifeLookup.Of(material).Fill(
            [.. cycles.Select(cycle => new CountedCycle(new(cycle.Min, 0), new(cycle.Max, 1), 1))], new LevelBatch(0));
        for (var i = 0; i < cycles.Length; i++)
        {
            var exact = material.LevelOf(cycles[i]);
            Assert.Equal(Math.Min(exact.LogLife, LevelBatch.LongestLogLife), table.LogLife[i], 5e-6);
            Close.To(material.DamageExponentOf(cycles[i]), table.DamageExponent[i], 2e-5);
            Assert.Equal(exact.ScatterLog10, table.ScatterLog10[i], 1e-6);
            Assert.True(exact.Unlimited || exact.Extrapolated == table[i].Extrapolated);
        }
    }

    [Fact]
    public void Two_curves_at_one_ratio_are_refused_by_name()
    {
        var twice = PlainMaterial.Alclad with { Curves = [.. PlainMaterial.Alclad.Curves, PlainMaterial.Alclad.Curves[1]] };
        Assert.Equal("curves[3].stress_ratio", Assert.Throws<InvalidInputException>(twice.ToCore).Field);
    }

    private static IEnumerable<Cycle> RandomCycles(PlainMaterial material, int seed)
    {
        var (random, compressive) = (new Random(seed), material.Compressive ?? material.Tensile);
        while (true)
        {
            var (first, second) = (Draw(), Draw());
            var shrink = random.Next(4) == 0 ? Math.Pow(10, -3 * random.NextDouble()) : 1;
            yield return new Cycle(Math.Max(first, second), Math.Max(first, second) - (Math.Abs(first - second) * shrink));
        }

        double Draw() => (random.NextDouble() * (material.Tensile + compressive)) - compressive;
    }
}
