using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Curves.Tables;

namespace FatigueGrpc.Server.Tests.Curves;

/// <summary>Tables that fatigue tools are known to get wrong.</summary>
public sealed class AwkwardTableTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private static readonly Dictionary<string, (FitCurvesRequest Request, string Field, string Remedy)> Refusals = new()
    {
        ["no tests"] = (Of(), "tests", "Give from 3"),
        ["one stress"] =
            (Of(Test(300, 1e4), Test(301, 2e4), Test(300, 3e4), Test(300, 4e4), Test(200, 1e7, runout: true)), "tests", "second stress"),
        ["only run-outs"] =
            (Of(Test(300, 1e7, runout: true), Test(200, 1e7, runout: true), Test(100, 1e7, runout: true)), "tests", "3 failures"),
        ["two points"] = (Of(Test(300, 1e4), Test(200, 1e6)), "tests", "at least 3"),
        ["life rises with stress"] = (Of(Test(400, 1e6), Test(300, 1e5), Test(200, 1e4)), "tests", "swapped"),
        ["one mean stress"] = (Of(Test(300, 1e4, -1 / 3.0), Test(250, 1e5, -0.2), Test(200, 1e6, 0)), "tests", "share a mean"),
        ["pascals"] = (Of(Test(4e8, 1e3), Test(3e8, 1e4), Test(2e8, 1e5)), "tests", "not Pa"),
        ["only static tests"] = (Of(Test(500, 1), Test(510, 0.5)), "tests", "more than one cycle"),
        ["no strength"] = (Plain().With(request => request.ClearTensileStrengthMpa()), "tensile_strength_mpa", "basquin"),
        ["negative strength"] = (Plain().With(request => request.TensileStrengthMpa = -500), "tensile_strength_mpa", "positive"),
        ["missing cycles"] = (Plain().With(request => request.Tests[2].ClearCycles()), "tests[2].cycles", "missing"),
        ["negative cycles"] = (Plain().With(request => request.Tests[2].Cycles = -5), "tests[2].cycles", "from 0"),
        ["not a number"] = (Plain().With(request => request.Tests[1].MaxStressMpa = double.NaN), "tests[1].max_stress_mpa", "finite"),
        ["minimum above maximum"] = (Plain().With(request => request.Tests[3].MinStressMpa = 350), "tests[3].min_stress_mpa", "swapped"),
        ["positive maximum at R = 10"] = (Plain(ratio: 10), "tests[0].max_stress_mpa", "write a maximum of -40"),
        ["one row without a ratio"] = (Plain().With(request => request.Tests[4].ClearLowerEnd()), "tests[4].stress_ratio", "Give its"),
        ["unknown parameter"] = (Plain().With(request => request.HeldParameters["gamma"] = 1), "held_parameters", "log10_alpha, beta"),
        ["wrong sign held"] = (Plain().With(
            request => (request.Model, request.HeldParameters["beta"]) = (Model.Basquin, 0.1)), "held_parameters.beta", "range"),
        ["limit above a failure"] = (
            Plain().With(request => (request.Model, request.HeldParameters["fatigue_limit_mpa"]) = (Model.Stromeyer, 250)),
            "tests",
            "below every failure"),
        ["more parameters than stresses"] = (Plain().With(request => request.Model = Model.KawaiItoh), "tests", "Hold a parameter"),
        ["a model that is not fitted"] = (Plain().With(request => request.Model = Model.WyzgoskiNovak), "model", "constants"),
        ["an unknown model"] = (Plain().With(request => request.Model = (Model)99), "model", "kim_zhang"),
        ["another model's method"] = (Plain().With(request => request.Method = FitMethod.EquivalentStrength), "method", "sendeckyj"),
        ["another method's settings"] = (Plain().With(request => request.DamageRate = new()), "damage_rate", "Choose that method"),
        ["an even window"] = (
            Plain().With(request => (request.Method, request.DamageRate) = (FitMethod.DamageRate, new() { WindowPoints = 4 })),
            "damage_rate.window_points",
            "2, 3, 5 or 7"),
        ["a start the model cannot have"] =
            (Plain().With(request => (request.Model, request.StaticCycles) = (Model.Weibull, 0.5)), "static_cycles", "Leave"),
        ["a percentage"] = (Plain().With(request => request.Confidence = 95), "confidence", "0.95"),
    };

    public static TheoryData<string> RefusalNames => [.. Refusals.Keys];

    [Theory]
    [MemberData(nameof(RefusalNames))]
    public async Task A_table_that_cannot_be_fitted_is_refused_with_its_remedy(string name)
    {
        var (request, field, remedy) = Refusals[name];

        Assert.Contains(remedy, await Refused.FieldAsync(field, server.Curves.FitCurvesAsync(request)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("no_scatter", new[] { 100, 100, 3e3, 3e3, 1e5, 1e5 }, new[] { 400.0, 400, 400, 400, 200, 200 }, false)]
    [InlineData("no_scatter", new[] { 100, 100, 100, 1e5, 1e5, 1e5 }, new[] { 400.0, 400, 400, 200, 200, 200 }, true)]
    [InlineData("lives_look_logarithmic", new[] { 4.1, 4.3, 5, 5.2, 6.1 }, new[] { 300.0, 300, 250, 250, 200 }, true)]
    [InlineData("poorly_constrained", new[] { 1e5, 3e4, 4e5, 9e4, 1.3e5, 1.1e5 }, new[] { 300.0, 290, 280, 270, 260, 250 }, true)]
    [InlineData("poorly_constrained", new[] { 1e4, 3e4, 4e4, 9e4, 1.3e5, 3e5 }, new[] { 300.0, 290, 280, 270, 260, 250 }, false)]
    public async Task Lives_that_fit_but_mislead_are_warned_of(string code, double[] lives, double[] stresses, bool warned)
    {
        var response = await FitAsync(Of(stresses.Zip(lives, (stress, life) => Test(stress, life))));

        Assert.Equal(warned, response.Warnings.Any(warning => warning.Code == code));
    }

    [DataFact]
    public async Task A_runout_far_below_the_failures_changes_nothing()
    {
        var without = (await FitAsync(Qq1(0.1))).Material.Curves[0];
        var with = (await FitAsync(Qq1(0.1).With(request => request.Tests.Add(Test(5, 1e7, runout: true))))).Material.Curves[0];

        Assert.Equal(without.KimZhang.Log10Alpha, with.KimZhang.Log10Alpha, 1e-6);
        Assert.Equal(without.KimZhang.Beta, with.KimZhang.Beta, 1e-6);
        Assert.Equal(without.ScatterLog10, with.ScatterLog10, 1e-8);
        Assert.Equal(without.Uncertainty.DegreesOfFreedom, with.Uncertainty.DegreesOfFreedom, 1e-6);
        Assert.Equal(without.TestedRange, with.TestedRange);
    }

    [Fact]
    public async Task Replicates_without_runouts_are_an_ordinary_fit_in_any_order()
    {
        var response = await FitAsync(Plain());

        Assert.Empty(response.Warnings);
        Assert.Equal(response, await FitAsync(Of(Plain().Tests.Reverse())));
        Assert.Equal(response, await FitAsync(Of(Plain().Tests.OrderBy(test => test.Cycles % 7))));
    }

    [Fact]
    public async Task Lives_that_span_four_decades_at_one_stress_may_mix_batches()
    {
        var response = await FitAsync(Plain().With(request => request.Tests.Add([Test(300, 200), Test(300, 2e6)])));

        Assert.Single(response.Material.Curves);
        Assert.Equal(["tests[2]", "tests[3]", "tests[6]", "tests[7]"], response.Warnings.Coded("mixed_batches").Fields);
    }

    [Theory]
    [InlineData(0.1, 0.0998, 0.1003)]
    [InlineData(-1, -1.009, -0.995)]
    [InlineData(0, -0.004, 0.011)]
    public async Task Measured_ratios_near_each_other_are_one_curve(double nominal, double lower, double higher)
    {
        var request = Plain(nominal);
        (request.Tests[0].StressRatio, request.Tests[3].StressRatio) = (lower, higher);

        var fit = Assert.Single((await FitAsync(request)).Fits);

        Assert.Equal((nominal, 6), (fit.StressRatio, fit.Failures));
    }

    [Fact]
    public async Task Three_failures_make_the_only_curve_but_not_one_of_several()
    {
        FatigueTest[] three = [Test(450, 2000, 0.5), Test(350, 70_000, 0.5), Test(280, 400_000, 0.5)];

        var alone = await FitAsync(Of(three));
        var beside = await FitAsync(Of([.. three, .. Plain().Tests]));

        alone.Warnings.Coded("few_failures");
        Assert.Equal(0.1, Assert.Single(beside.Fits).StressRatio);
        Assert.Equal(["tests[0]", "tests[1]", "tests[2]"], beside.Warnings.Coded("ratios_not_fitted").Fields);
    }

    [Fact]
    public async Task A_slow_tests_strength_leaves_out_the_five_PETG_tests_above_it()
    {
        var response = await FitAsync(Petg().With(request => (request.TensileStrengthMpa, request.IncludeTests) = (45.6, true)));

        var warning = response.Warnings.Coded("tests_above_strength");
        Assert.Equal(["tests[1]", "tests[2]", "tests[3]", "tests[4]", "tests[5]"], warning.Fields);
        Assert.Contains("half a cycle", warning.Message, StringComparison.Ordinal);
        Assert.Equal(
            [TestUse.Static, .. Enumerable.Repeat(TestUse.LeftOut, 5), .. Enumerable.Repeat(TestUse.Fitted, 10)],
            response.Tests.Select(test => test.Use));
    }

    [Fact]
    public async Task Static_rows_give_both_strengths_and_compression_is_fitted_by_its_minimum()
    {
        var request = new FitCurvesRequest { IncludeTests = true };
        request.Tests.Add(
            Plain().Tests.Select(test => new FatigueTest { MaxStressMpa = 0, MinStressMpa = -test.MaxStressMpa, Cycles = test.Cycles }));
        request.Tests.Add(new double[] { 790, 810, -490, -510 }.Select(stress => new FatigueTest { MaxStressMpa = stress, Cycles = 1 }));

        var response = await FitAsync(request);

        Assert.Equal((800, 500), (response.Material.TensileStrengthMpa, response.Material.CompressiveStrengthMpa));
        Assert.Equal((-1e9, 400), (response.Tests[0].StressRatio, response.Tests[0].PeakStressMpa));
        Assert.Equal((await FitAsync(Plain())).Material.Curves[0].KimZhang, response.Material.Curves[0].KimZhang);
    }

    [Fact]
    public async Task A_missing_compressive_strength_is_warned_of_where_compression_governs()
    {
        var response = await FitAsync(Of(Plain().Tests.Select(test => Test(-test.MaxStressMpa / 10, test.Cycles, ratio: 10))));

        Assert.Equal(["compressive_strength_mpa"], response.Warnings.Coded("compressive_strength_assumed").Fields);
    }

    [Fact]
    public async Task An_outlier_is_named_and_still_fitted()
    {
        var response = await FitAsync(Petg().With(request => (request.Tests[9].Cycles, request.IncludeTests) = (5000, true)));

        Assert.Equal(["tests[9]"], response.Warnings.Coded("outliers").Fields);
        var outlier = Assert.Single(response.Tests, test => test.Outlier);
        Assert.Equal((TestUse.Fitted, 35), (outlier.Use, outlier.PeakStressMpa));
        Assert.InRange(outlier.ResidualLog10, -1.2, -0.9);
    }

    [Fact]
    public async Task Three_scattered_failures_barely_constrain_a_curve() =>
        (await FitAsync(Of(Test(400, 1000), Test(390, 30_000), Test(300, 50_000)))).Warnings.Coded("poorly_constrained");

    [Fact]
    public async Task A_larger_cycle_that_outlives_a_smaller_one_inside_it_is_warned_of()
    {
        var stronger = Plain(ratio: -0.5).Tests.Select(test => Test(test.MaxStressMpa, 10 * test.Cycles, test.StressRatio));
        var weaker = Plain(ratio: -0.5).Tests.Select(test => Test(test.MaxStressMpa, test.Cycles / 10, test.StressRatio));

        var disorderly = await FitAsync(Of([.. Plain().Tests, .. stronger]));
        var orderly = await FitAsync(Of([.. Plain().Tests, .. weaker]));

        Assert.Contains(
            "R = -0.5 has a longer life than a cycle at R = 0.1",
            disorderly.Warnings.Coded("ratios_out_of_order").Message,
            StringComparison.Ordinal);
        Assert.Empty(orderly.Warnings);
    }

    [Fact]
    public async Task A_table_above_the_limit_is_refused()
    {
        var request = Of(Enumerable.Repeat(Test(300, 1e4), 200_001));

        Assert.Contains("200000", await Refused.FieldAsync("tests", server.Curves.FitCurvesAsync(request)), StringComparison.Ordinal);
    }

    private Task<FitCurvesResponse> FitAsync(FitCurvesRequest request) => server.Curves.FitCurvesAsync(request).ResponseAsync;
}
