using FatigueGrpc.Client;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

public sealed class FitCommandTests : ToolTest
{
    [Fact]
    public async Task The_likelihood_fit_is_printed_and_saved()
    {
        var response = await JsonAsync<FitCurvesResponse>("fit", PetgTests, "-o", PathOf("petg.json"), "--name", "PETG");

        Assert.Equal(26.652, response.Fits[0].LogLikelihood, 0.001);
        Assert.Equal(1.760, response.Material.Curves[0].KimZhang.Beta, 0.001);
        Assert.Equal("PETG", response.Material.Name);
        Assert.Equal(response.Material, MaterialJson.Load(PathOf("petg.json")));
    }

    [Theory]
    [InlineData("--keep-order", -7.0156, 1.0309)]
    [InlineData("--window-points=5", -7.6452, 1.4184)]
    public async Task The_published_fit_is_reached_by_flags(string flag, double log10Alpha, double beta)
    {
        var curve = (await JsonAsync<FitCurvesResponse>("fit", PetgTests, "--method", "damage-rate", flag)).Material.Curves[0];

        Assert.Equal(log10Alpha, curve.KimZhang.Log10Alpha, 1e-4);
        Assert.Equal(beta, curve.KimZhang.Beta, 1e-4);
    }

    [Fact]
    public async Task A_model_a_held_parameter_and_a_scatter_are_passed_on()
    {
        var response = await JsonAsync<FitCurvesResponse>(
            "fit", PetgTests, "--model", "basquin", "--hold", "beta=-0.2", "--scatter", "weibull");

        Assert.Equal(-0.2, response.Material.Curves[0].Basquin.Beta, 1e-12);
        Assert.Equal(ScatterDistribution.Weibull, response.Material.Curves[0].ScatterDistribution);
    }

    [Fact]
    public async Task A_warning_names_the_rows_of_the_tests_left_out()
    {
        var run = await SucceedAsync("fit", PetgTests, "--strength", "45.6");

        Assert.Contains("petg-tests.csv, rows 3, 4, 5, 6, 7:", run.Error);
        Assert.DoesNotContain("tests[", run.Error);
        Assert.StartsWith("Fitted 1 kim-zhang curve to 10 failures.", run.Output);
    }

    [Fact]
    public async Task An_error_names_the_row_as_an_editor_counts_it()
    {
        var tests = Write(
            "tests.csv", "Batch 7", "", "max_stress_mpa,min_stress_mpa,cycles", "40,4,1000", "", "30,35,20000", "20,2,300000");

        Assert.Contains("tests.csv, row 6", await RefusalAsync("fit", tests, "--strength", "50"));
    }

    [Fact]
    public async Task An_error_names_the_flag() =>
        Assert.StartsWith("error: --strength: ", await RefusalAsync("fit", PetgTests, "--strength", "-5"));

    [Fact]
    public async Task Compare_saves_the_model_that_it_ranks_first()
    {
        var response = await JsonAsync<CompareModelsResponse>(
            "compare", PetgTests, "--model", "basquin", "kim-zhang", "-o", PathOf("best.json"));

        Assert.Equal([Model.KimZhang, Model.Basquin], response.Models.Select(score => score.Model));
        Assert.Equal(1.760, MaterialJson.Load(PathOf("best.json")).Curves[0].KimZhang.Beta, 0.001);
    }

    [DataFact]
    public async Task All_of_dd16_becomes_one_material_in_one_command()
    {
        var run = await SucceedAsync(
            "fit", TestFiles.Data("dd16/constant-amplitude.csv"), "--strength", "632", "--compressive-strength", "402");

        Assert.StartsWith("Fitted 10 kim-zhang curves", run.Output);
        Assert.Contains("14.3 % in stress", run.Prose);
        Assert.Contains("1.43", run.Error);
        Assert.All(run.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
    }

    [DataFact]
    public async Task A_table_without_ratio_or_strength_gives_the_regression_of_survreg()
    {
        var line =
            (await JsonAsync<FitCurvesResponse>("fit", TestFiles.Data("steel-wire/tests.csv"), "--model", "basquin")).Fits[0].Regression;

        Assert.Equal(-7.83957, line.Slope, 1e-3);
    }
}
