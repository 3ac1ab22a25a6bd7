using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.Damage.Estimation;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Core.Tests.Accuracy;

/// <summary>The expected values were computed by a separate implementation of the formulas in the manual.</summary>
public class GeneralEstimateTests
{
    // Its lives spread so far that it is fully mixed.
    private static readonly LoadProfile Mixed = new(1, 0.3, 0, 1e12, 100, 10);

    [Theory]
    [InlineData(400, 0, 0, 632.46)]
    [InlineData(1600, 0, 0, 1264.91)]
    [InlineData(400, 8, 0, 438.38)]
    [InlineData(400, 8, 0.5, 632.46)]
    [InlineData(100, 1e12, 0, 333.33)]
    [InlineData(1, 0, 0, 333.33)]
    public void It_depends_on_the_changes_of_level_and_on_compression(double iso, double k, double compressive, double expected) =>
        Assert.Equal(expected, new BestEstimate(Basis(iso, k, Mixed with { Compressive = compressive }), null).Cycles, 0.006);

    [Theory]
    [InlineData(0, 0.39051)]
    [InlineData(0.2, 0.53113)]
    public void The_range_widens_at_untested_ratios(double distance, double deviation)
    {
        var estimate = new BestEstimate(Basis(400, 0, Mixed with { RatioDistance = distance }), null);

        Assert.Equal(deviation, Math.Log10(estimate.UpperCycles!.Value / estimate.Cycles) / 1.644854, 1e-5);
    }

    [Fact]
    public void A_calibration_keeps_its_meaning_near_its_ratios_and_gives_way_far_from_them()
    {
        Assert.Equal(800, new BestEstimate(Basis(400, 0, Mixed), new Calibration(null, null, [new(0.1, 2)], null)).Cycles, 1e-6);
        Assert.Equal(632.46, new BestEstimate(Basis(400, 0, Mixed), new Calibration(null, null, [new(10, 2)], null)).Cycles, 0.006);
    }

    [Theory]
    [InlineData(0.5, 0.3, 0.05904, 0.64745, 2.79623)]
    [InlineData(0.9, 0.2, 0.03179, 0.38123, 1.48543)]
    [InlineData(1.5, 0.3, 0.04417, 0.61365, 3.06847)]
    [InlineData(0, 0.3, 0.32103, 1, 3.11501)]
    public void A_survivor_has_the_quantiles_of_the_truncated_distribution(
        double sum, double scatter, double low, double median, double high)
    {
        Assert.Equal(low, SurvivorEstimate.RemainingShare(sum, scatter, 0.05), 3e-5);
        Assert.Equal(median, SurvivorEstimate.RemainingShare(sum, scatter, 0.5), 1e-5);
        Assert.Equal(high, SurvivorEstimate.RemainingShare(sum, scatter, 0.95), 3e-5);
    }

    [Theory]
    [InlineData(29.9)]
    [InlineData(30.1)]
    [InlineData(3000)]
    public void Far_in_the_tail_the_survivors_share_follows_the_normal_hazard(double deviations)
    {
        // The hazard of a normal variable at x is x, within 1/x.
        var sum = Math.Pow(10, 0.01 * deviations);

        Close.To(sum * Math.Log(10) * 0.01 * Math.Log(2) / deviations, SurvivorEstimate.RemainingShare(sum, 0.01, 0.5), 2e-3);
    }

    private static EstimateBasis Basis(double iso, double k, LoadProfile profile) =>
        new(iso, 1000, 1000 / 3.0, false, profile, true) { LevelChanges = k + 1, IsPlanned = true };
}
