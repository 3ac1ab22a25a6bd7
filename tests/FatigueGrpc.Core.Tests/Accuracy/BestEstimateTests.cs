using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Damage.Estimation;

namespace FatigueGrpc.Core.Tests.Accuracy;

public class BestEstimateTests
{
    private const double Unlimited = double.PositiveInfinity;

    [Theory]
    [InlineData(600, 900, 300, 600)]
    [InlineData(100, 900, 300, 300)]
    [InlineData(0, 900, 300, 300)]
    [InlineData(2000, 900, 300, 900)]
    [InlineData(Unlimited, 900, 300, 900)]
    [InlineData(600, Unlimited, 300, 600)]
    [InlineData(600, Unlimited, Unlimited, Unlimited)]
    public void It_is_the_iso_damage_life_held_between_two_Miner_sums(double iso, double miner, double third, double expected) =>
        Assert.Equal(expected, new BestEstimate(new EstimateBasis(iso, miner, third, false, Mixed(0.1), true), null).Cycles);

    [Fact]
    public void At_constant_amplitude_it_is_the_curve_with_its_scatter_however_calibrated()
    {
        var basis = new EstimateBasis(1000, 1000, 1000.0 / 3, false, LoadProfile.Of(new Cycle(100, 10), Math.Log(1000), 0.2), true);
        var estimate = new BestEstimate(basis, new Calibration(null, 0.5, [new(0.1, 5)], 1));
        Assert.Equal(1000, estimate.Cycles, 1e-6);
        Assert.Equal(468.85, estimate.LowerCycles!.Value, 0.01);
        Assert.Equal(2132.90, estimate.UpperCycles!.Value, 0.01);
    }

    [Fact]
    public void A_mixed_load_widens_the_range()
    {
        // Lives of 1e3 and 1e5 spread by one decade, so the load is 1/1.01 mixed: 10^(1.64485 · √(0.2² + 0.24752²)) = 3.3375.
        var estimate = new BestEstimate(Basis(0.1), null);
        Assert.Equal(3.3375, estimate.UpperCycles!.Value / estimate.Cycles, 1e-3);
    }

    [Fact]
    public void Without_scatter_there_is_no_range() =>
        Assert.Null(new BestEstimate(Basis(0.1) with { HasRange = false }, null).LowerCycles);

    [Fact]
    public void Nothing_outlives_a_peak_that_breaks_a_new_part()
    {
        var estimate = new BestEstimate(Basis(0.1) with { EndsInOverload = true }, new Calibration(null, null, [new(0.1, 5)], null));
        Assert.Equal((900, 900), (estimate.Cycles, estimate.UpperCycles));
    }

    [Theory]
    [InlineData(0.1, 4)]
    [InlineData(0.3, 2)]
    [InlineData(0.5, 1)]
    [InlineData(-0.4, 2)]
    [InlineData(-1, 1)]
    [InlineData(10, 0.25)]
    public void Factors_are_interpolated_between_near_ratios_and_fade_away_from_them(double ratio, double factor)
    {
        var calibration = new Calibration(null, null, [new(0.5, 1), new(10, 0.25), new(0.1, 4)], null);
        Assert.Equal(600 * Math.Pow(factor, 1 / 1.01), new BestEstimate(Basis(ratio), calibration).Cycles, 1e-6);
    }

    [Theory]
    [InlineData(0, 900)]
    [InlineData(0.5, 720)]
    public void A_lower_weight_moves_it_towards_Miner(double weight, double expected) =>
        Assert.Equal(expected, new BestEstimate(Basis(0.1), new Calibration(null, weight, [], null)).Cycles, 1e-9);

    [Fact]
    public void Two_factors_at_one_ratio_are_refused() => Assert.Equal(
        "life_factors[1].stress_ratio",
        Assert.Throws<InvalidInputException>(() => new Calibration(null, null, [new(0.1, 2), new(0.1, 3)], null)).Field);

    private static EstimateBasis Basis(double ratio) => new(600, 900, 300, false, Mixed(ratio), true);

    private static LoadProfile Mixed(double ratio)
    {
        var sign = ratio > 1 ? -1 : 1;
        return (0.5 * LoadProfile.Of(Cycle.FromRatio(sign * 30, ratio), Math.Log(1e3), 0.2))
            + (0.5 * LoadProfile.Of(Cycle.FromRatio(sign * 20, ratio), Math.Log(1e5), 0.2));
    }
}
