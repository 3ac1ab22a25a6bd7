using CsCheck;
using FatigueGrpc.Core.Continuum;
using static FatigueGrpc.Core.Tests.Continuum.PlainContinuum;

namespace FatigueGrpc.Core.Tests.Continuum;

public class ContinuumCurveTests
{
    private const string Seed = "0000000000F1";

    private static readonly ContinuumCurve Curve = new(Alloy, Strength);

    private static readonly Gen<(ContinuumConstants Constants, Cycle Cycle)> Cases = Gen.Select(
        Gen.Double[-0.5, 25], Gen.Double[0.3, 60], Gen.Double[-3, 3], Gen.Double[-50, 300], Gen.Double[1.03, 4],
        (beta, gamma, kappa, mean, overLimit) =>
            (Alloy with { Beta = beta + 1e-3, Gamma = gamma, Kappa = kappa }, At(overLimit * Limit(Alloy, mean), mean)));

    [Theory]
    [InlineData(200, 0, 0, 87, 68_643.4)]
    [InlineData(90, 0, 0, 87, 5_042_031)]
    [InlineData(100, 100, 0, 51.8105, 213_392.5)]
    [InlineData(80, 0, 0.2, 87, 1_007_514)]
    public void Lives_match_the_reference_values(double amplitude, double mean, double damage, double limit, double life)
    {
        Assert.Equal(limit, Curve.FatigueLimit(mean), 5e-5);
        Assert.Equal(1, Math.Exp(Curve.LogLife(At(amplitude, mean), damage)) / life, 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(80)]
    [InlineData(87)]
    public void A_new_part_lives_for_ever_up_to_the_fatigue_limit(double amplitude)
    {
        Assert.Equal(double.PositiveInfinity, Curve.LogLife(At(amplitude, 0)));
        Assert.Equal(0, Curve.Advance(0, At(amplitude, 0), 1e20));
    }

    [Fact]
    public void The_rounding_of_a_zero_mean_does_not_lower_the_limit() =>
        Assert.Equal(87, new ContinuumCurve(Alloy with { Alpha = 0.01 }, Strength).FatigueLimit(1e-14));

    [Fact]
    public void Just_above_the_limit_life_is_inverse_to_the_excess() =>
        Assert.Equal(Math.Log(100), Curve.LogLife(At(87 * (1 + 1e-11), 0)) - Curve.LogLife(At(87 * (1 + 1e-9), 0)), 1e-3);

    [Fact]
    public void A_mean_at_the_strength_leaves_no_life() => Assert.Equal(double.NegativeInfinity, Curve.LogLife(At(1, Strength)));

    [Fact]
    public void Gamma_equal_to_b_lies_between_its_neighbours()
    {
        var cycle = At(120, 30);
        var around = (CyclesBetween(Alloy with { Gamma = 3.299 }, cycle, 0) + CyclesBetween(Alloy with { Gamma = 3.301 }, cycle, 0)) / 2;
        Assert.Equal(Math.Log(around), new ContinuumCurve(Alloy with { Gamma = Alloy.Beta + 1 }, Strength).LogLife(cycle), 1e-6);
    }

    [Fact]
    public void Life_is_the_plain_integral() => Cases.Select(Gen.Double[0, 0.45]).Sample(
        (each, damage) => Assert.Equal(
            Math.Log(CyclesBetween(each.Constants, each.Cycle, damage)),
            new ContinuumCurve(each.Constants, Strength).LogLife(each.Cycle, damage),
            1e-5),
        seed: Seed, iter: 100, threads: 1);

    [Fact]
    public void Steps_of_any_size_follow_the_plain_integral() => Cases.Select(Gen.Double[0, 0.2], Gen.Double[-9, -1]).Sample(
        (each, from, log10Step) =>
        {
            var step = Math.Pow(10, log10Step);
            var count = CyclesBetween(each.Constants, each.Cycle, from, from + step);
            Assert.Equal(1, (new ContinuumCurve(each.Constants, Strength).Advance(from, each.Cycle, count) - from) / step, 1e-4);
        },
        seed: Seed, iter: 200, threads: 1);

    [Fact]
    public void A_tiny_damage_keeps_its_digits() =>
        Assert.Equal(1, Curve.Advance(0, At(200, 0), 1e-30) / (1e-30 * Rate(Alloy, At(200, 0), 0)), 1e-10);

    [Fact]
    public void A_mapped_life_lies_on_the_reversed_curve()
    {
        var (amplitude, cycles) = Curve.MapToReversed(At(100, 100), 213_392.5);
        Assert.Equal(100 * 87 / 51.8105, amplitude, 1e-3);
        Assert.Equal(1, CyclesBetween(Alloy, At(amplitude, 0), 0) / cycles, 1e-6);
    }

    [Fact]
    public void A_constant_out_of_range_is_named() =>
        Assert.Equal("gamma", Assert.Throws<InvalidInputException>(() => new ContinuumCurve(Alloy with { Gamma = 0 }, Strength)).Field);
}
