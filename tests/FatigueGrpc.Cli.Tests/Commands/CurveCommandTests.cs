using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

public sealed class CurveCommandTests : ToolTest
{
    [Fact]
    public async Task Strength_follows_the_published_line_to_half_a_cycle()
    {
        var tests = Write("tensile.csv", "breaking_stress_mpa,time_to_break_s", "50.118,1", "48.2323,10", "46.3466,100");

        Assert.Equal(52.00, (await JsonAsync<EstimateStrengthResponse>("strength", tests, "--frequency", "5")).TensileStrengthMpa, 0.005);
        Assert.StartsWith("The strength at 5 Hz is 52 MPa.", (await SucceedAsync("strength", tests, "--frequency", "5")).Output);
    }

    [Fact]
    public async Task Exponent_finds_the_least_valid_one_at_each_ratio()
    {
        var response = await JsonAsync<ValidateExponentResponse>("exponent", Alclad);

        Assert.Equal([-0.2, 0.2, 0.5], response.Exponents.Select(check => check.StressRatio));
        Assert.Equal([7.464, 9.369, 9.681], response.Exponents.Select(check => Math.Round(check.LeastValidExponent, 3)));
        Assert.All(response.Exponents, check => Assert.True(check.Valid));
    }

    [Fact]
    public async Task An_exponent_that_is_not_valid_is_a_result()
    {
        var check = (await JsonAsync<ValidateExponentResponse>("exponent", Petg, "--exponent", "9", "--lowest", "20")).Exponents[0];

        Assert.True(check is { HasValid: true, Valid: false });
        Assert.Equal(10.1, check.SearchedExponent, 1e-9);
        Assert.StartsWith(
            "The exponent 9 is not valid. The minimum valid value is 10.07.",
            (await SucceedAsync("exponent", Petg, "--exponent", "9")).Output);
    }

    [Fact]
    public async Task Curve_takes_a_negative_ratio_and_several_values()
    {
        var response = await JsonAsync<EvaluateCurveResponse>(
            "curve", Alclad, "--ratio", "-1", "--cycles", "1e4", "64616.3", "--stress", "200");

        Assert.Equal(3, response.Points.Count);
        Assert.Equal(200, response.Points[1].PeakStressMpa, 1e-3);
        Assert.Equal(64_616.3, response.Points[2].Cycles, 0.1);
    }

    [Fact]
    public async Task Curve_takes_a_mean_stress_and_an_amplitude()
    {
        var response = await JsonAsync<EvaluateCurveResponse>("curve", Alclad, "--mean-stress", "125", "--amplitude", "125");

        Assert.Equal(129_058.6, response.Points[0].Cycles, 0.1);
    }

    [Fact]
    public async Task A_design_life_is_shorter_with_confidence_than_without()
    {
        async Task<double> LifeAsync(params string[] flags) =>
            (await JsonAsync<EvaluateCurveResponse>(["curve", PetgTests, "--stress", "30", .. flags])).Points[0].Cycles;

        var (median, exact) = (await LifeAsync(), await LifeAsync("--survival", "0.95"));

        Assert.Equal(1.6449 * 0.0409, Math.Log10(median / exact), 2e-4);
        Assert.True(await LifeAsync("--survival-probability", "0.95", "--confidence", "0.95") < exact);
    }

    [Fact]
    public async Task A_survival_probability_without_scatter_is_refused() =>
        Assert.Contains("scatter", await RefusalAsync("curve", Petg, "--stress", "30", "--survival", "0.95"));

    [Fact]
    public async Task A_flag_for_a_fit_is_not_ignored_on_a_finished_material() =>
        Assert.Contains("--strength", await RefusalAsync("curve", Petg, "--stress", "30", "--strength", "60"));

    [DataFact]
    public async Task Compare_ranks_models_across_ratios()
    {
        var response = await JsonAsync<CompareModelsResponse>(
            "compare", TestFiles.Data("qq1/constant-amplitude.csv"), "--strength", "869", "--compressive-strength", "690",
            "--model", "basquin", "kim-zhang");

        Assert.Equal([Model.KimZhang, Model.Basquin], response.Models.Select(score => score.Model).Order());
        Assert.All(response.Models, score => Assert.Equal(6, score.Fits.Count));
    }
}
