using FatigueGrpc.Server.Tests.Curves;
using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Accuracy.Specimens;

namespace FatigueGrpc.Server.Tests.Accuracy;

public class BacktestTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    // Alclad's life at a maximum of 224 MPa and R = 0.2, and at 241 MPa and R = −0.2.
    private const double LowLife = 273_787;
    private const double HighLife = 85_719;

    public static TheoryData<string, BacktestSpecimen> BadSpecimens => new()
    {
        { "specimens[1]", new() { Cycles = 5 } },
        { "specimens[1].stages", Once() },
        { "specimens[1].stages", Once(At(200, 0.2, 0)) },
        { "specimens[1].stages.stages[1].cycles", Once(At(200, 0.2, 5), At(200, 0.2, -1)) },
        { "specimens[1].cycles", new(Once(At(200, 0.2, 5))) { Cycles = 5 } },
        { "specimens[1].cycles", new() { RepeatedStages = Once(At(200, 0.2, 5)).Stages } },
        { "specimens[1].cycles", Repeated(double.NaN, At(200, 0.2, 5)) },
        { "specimens[1].repeated_stages", Repeated(100, At(200, 0.2, 0)) },
        { "specimens[1].repeated_stages.stages[0].min_stress_mpa", Repeated(100, new Stage { MaxStressMpa = 200, Cycles = 5 }) },
        { "specimens[1].spectrum_scale", new() { SpectrumScale = -1, Cycles = 5 } },
        { "spectrum", new() { SpectrumScale = 1, Cycles = 5 } },
    };

    [Fact]
    public async Task Every_rule_and_the_best_estimate_give_the_curve_at_constant_amplitude()
    {
        var response = await RunAsync(Once(At(224, 0.2, 1000), At(224, 0.2, 5)), Repeated(1e5, At(224, 0.2, 7), At(224, 0.2, 300)));

        Assert.Equal([Rule.IsoDamage, Rule.Miner, Rule.ResidualStrength, Rule.MansonHalford], response.Rules.Select(each => each.Rule));
        Assert.All(
            response.Specimens.SelectMany(specimen => specimen.Predictions), prediction => Assert.Equal(LowLife, prediction.Cycles, 1.0));
        Assert.All(response.Specimens, specimen => Assert.Equal(LowLife, specimen.BestEstimate.Cycles, 1.0));
    }

    [Fact]
    public async Task The_summary_matches_a_hand_calculation_and_only_counts_runouts()
    {
        BacktestSpecimen Lasting(double share, bool runout = false) => new(Once(At(224, 0.2, share * LowLife))) { Runout = runout };

        var response = await RunAsync(Lasting(0.1), Lasting(0.8), Lasting(1.25), Lasting(100), Lasting(2, true), Lasting(0.5, true));

        // The log ratios are 1, 0.0969, −0.0969 and −2.
        var miner = response.Of(Rule.Miner);
        Assert.Equal(0.56234, miner.Bias, 1e-4);
        Assert.Equal(1.12013, miner.RmsLog10, 1e-4);
        Assert.Equal(
            (4, 0.5, 0.5, 2, 1),
            (miner.Failures, miner.WithinFactorTwoShare, miner.UnsafeShare, miner.Runouts, miner.RunoutsBeyondPrediction));
        Assert.False(response.Specimens[4].Of(Rule.Miner).HasLogErrorPercent);
        Assert.False(response.BestEstimate.HasWithinRangeShare);
    }

    [Fact]
    public async Task A_rule_that_fails_before_the_last_stage_predicts_that_failure()
    {
        var miner = (await RunAsync(Once(At(224, 0.2, 400_000), At(100, 0.2, 1000)))).Specimens[0].Of(Rule.Miner);

        Assert.Equal(LowLife, miner.Cycles, 1.0);
        Assert.False(miner.HasLogErrorPercent);
    }

    [Fact]
    public async Task Harmless_and_overloading_tests_give_finite_figures()
    {
        var response = await RunAsync(Repeated(1000, At(100, 1, 10)), Once(At(500, 0.2, 50)));

        Assert.True(response.Specimens[0].Of(Rule.Miner).Unlimited && response.Specimens[0].BestEstimate.Unlimited);
        Assert.Equal(0, response.Specimens[1].Of(Rule.Miner).Ratio);
        Assert.Equal((1, 0.5), (response.BestEstimate.UnlimitedFailures, response.BestEstimate.UnsafeShare));
        Assert.Equal(2, response.BestEstimate.RmsLog10, 1e-9);
        Assert.Equal(["specimens[0]"], response.Warnings.Coded("failure_predicted_unlimited").Fields);
        Assert.Equal(["specimens[1]"], response.Warnings.Coded("failure_predicted_at_once").Fields);
    }

    [Fact]
    public async Task A_spectrum_is_offset_and_then_scaled_for_each_specimen()
    {
        var request = Request(
            new BacktestSpecimen { SpectrumMaxStressMpa = 241, Cycles = 1e5 }, new BacktestSpecimen { SpectrumScale = 24.1, Cycles = 1e5 });
        (request.Spectrum, request.Settings) = (new() { Floats = { 3, 15 } }, new() { Signal = new() { OffsetMpa = -5 } });

        var response = await server.Life.BacktestAsync(request);

        Assert.All(
            response.Specimens.SelectMany(specimen => specimen.Predictions), prediction => Assert.Equal(HighLife, prediction.Cycles, 3.0));
        request.Specimens[1].SpectrumMaxStressMpa = -241;
        await Refused.FieldAsync("specimens[1].spectrum_max_stress_mpa", server.Life.BacktestAsync(request));
        request.Spectrum.Floats.Add(float.NaN);
        await Refused.FieldAsync("spectrum.floats[2]", server.Life.BacktestAsync(request));
    }

    [Fact]
    public async Task A_doubt_is_told_once_with_its_specimens()
    {
        var response = await RunAsync(Once(At(224, 0.2, 5)), Repeated(50, At(200, -1, 5)), Repeated(50, At(210, -1, 5)));

        Assert.Equal(["specimens[1]", "specimens[2]"], response.Warnings.Coded("extrapolated_damage").Fields);
    }

    [Fact]
    public async Task A_curve_without_a_strength_is_judged_by_the_rules_that_it_can_carry()
    {
        var request = Request(Once(new Stage { MaxStressMpa = 100, Cycles = 50 }, new Stage { MaxStressMpa = 10, Cycles = 4950 }));
        request.Material = new() { Curves = { new Curve { Basquin = new() { AlphaMpa = 1000, Beta = -0.5 } } } };

        var response = await server.Life.BacktestAsync(request);

        // The lives are 100 and 10,000, so half is left for the second stage.
        Assert.Equal([Rule.Miner, Rule.MansonHalford], response.Rules.Select(each => each.Rule));
        Assert.Equal(5050.0 / 5000, response.Specimens[0].Of(Rule.Miner).Ratio, 1e-9);
        Assert.Null(response.BestEstimate);
        request.Calibrate = true;
        await Refused.FieldAsync("calibrate", server.Life.BacktestAsync(request));
    }

    [Fact]
    public async Task The_estimate_keeps_a_failure_that_a_harmless_stage_follows()
    {
        // The iso-damage rule fails this part on entering the second stage, where Miner's sum is 0.73.
        var result = (await RunAsync(Once(At(172, 0.2, 350_000), At(259, -0.2, 10), At(100, 1, 1e9)))).Specimens[0];

        Assert.True(result.Of(Rule.Miner).Unlimited);
        Assert.Equal(350_000, result.BestEstimate.Cycles);
    }

    [Fact]
    public async Task An_early_overload_moves_the_estimate_part_of_the_way()
    {
        var result = (await RunAsync(Once(At(224, 0.2, 50_000), At(470, 0.2, 1e-6), At(224, 0.2, 1000)))).Specimens[0];

        Assert.Equal(50_000, result.Of(Rule.IsoDamage).Cycles);

        // Two changes of level give the held life, a third of Miner's, a weight of 1/3.
        Assert.Equal(Math.Cbrt(50_000 * LowLife * (LowLife / 3)), result.BestEstimate.Cycles, 1.0);
    }

    [Fact]
    public Task No_specimens_are_refused() => Refused.FieldAsync("specimens", server.Life.BacktestAsync(Request()));

    [Theory]
    [MemberData(nameof(BadSpecimens), DisableDiscoveryEnumeration = true)]
    public Task A_bad_specimen_is_named(string field, BacktestSpecimen specimen) =>
        Refused.FieldAsync(field, server.Life.BacktestAsync(Request(Once(At(200, 0.2, 5)), specimen)));

    private static BacktestRequest Request(params BacktestSpecimen[] specimens) =>
        new() { Material = Tables.Example("alclad.json"), Specimens = { specimens } };

    private async Task<BacktestResponse> RunAsync(params BacktestSpecimen[] specimens) =>
        await server.Life.BacktestAsync(Request(specimens));
}
