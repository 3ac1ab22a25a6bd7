using FatigueGrpc.Core.Materials;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Core.Tests.Materials;

public class ExponentTableTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Lives_and_exponents_between_ratios_match_the_searches_that_they_replace(int seed)
    {
        var material = (seed == 1 ? PlainMaterial.Dd16 : PlainMaterial.Random(seed)).ToCore();
        var (strengths, random) = (material.Strengths!.Value, new Random(seed));
        var fan = new RayFan(strengths, material.Curves.Select(curve => curve with { DamageExponent = null }), isLaminate: seed % 3 == 0);
        for (var i = 0; i < 400; i++)
        {
            var (first, second) = (Draw(), Draw());
            var cycle = new Cycle(Math.Max(first, second), Math.Min(first, second));
            var share = strengths.PeakOf(cycle) / strengths.StrengthFor(cycle);
            var (sector, u, v) = fan.BlendOf(cycle, share);
            Close.To(new ExponentScan(sector.P, sector.Q).Least(u, v).Exponent, sector.Exponent(u, v), 1e-9);
            if (sector.LogLife(u, v, share) is > 0 and < 600 and var logLife)
            {
                Close.To(share, sector.StressShare(u, v, logLife), 1e-12);
            }
        }

        double Draw() => (random.NextDouble() * (strengths.Tensile + strengths.Compressive)) - strengths.Compressive;
    }

    [Fact]
    public void A_kink_is_not_smoothed_over()
    {
        static double Kinked(double weight) => 2 + Math.Abs(weight - 0.3);
        var table = new ExponentTable(Kinked);
        Assert.All(new[] { 0, 0.29, 0.3 - 1e-6, 0.3, 0.3 + 1e-4, 1 }, weight => Close.To(Kinked(weight), table.At(weight), 1e-10));
    }
}
