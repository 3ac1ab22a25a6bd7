using FatigueGrpc.Client;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

public sealed class MetalFitCommandTests : ToolTest
{
    private static readonly string Steel = TestFiles.Example("steel-tests.csv");

    [DataFact]
    public async Task The_Woehler_fit_says_its_numbers_and_which_failures_it_used()
    {
        var run = await SucceedAsync("fit", TestFiles.Data("steel-knee/tests.csv"), "--model", "woehler", "--finite-life", "above-runouts");

        Assert.Contains("SD = 333.6 MPa (amplitude), with the knee at 950,000 cycles. Slope k = 9.88.", run.Prose);
        Assert.Contains("the 14 failures above the highest level with a run-out", run.Prose);
        Assert.All(run.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
    }

    [Fact]
    public async Task A_straight_line_through_a_knee_names_the_model_to_use() =>
        Assert.Contains("--model woehler", (await SucceedAsync("fit", Steel, "--model", "basquin")).Error);

    [Fact]
    public async Task Unmarked_runouts_are_given_by_a_flag()
    {
        var tests = Write(
            "tests.csv", "stress,cycles", "400,50000", "400,80000", "350,240000", "350,410000", "320,900000", "320,10000000",
            "300,10000000", "300,10000000", "300,10000000");

        var line = await JsonAsync<FitCurvesResponse>("fit", tests, "--model", "basquin", "--runout-at", "1e7");
        var knee = await JsonAsync<FitCurvesResponse>("fit", tests, "--model", "woehler", "--runout-at", "1e7");

        Assert.Equal(-22.07, line.Fits[0].Regression.Slope, 0.005);
        Assert.Equal(320, knee.Material.Piecewise.StressMpa, 1.0);
    }

    [Fact]
    public async Task A_table_of_ranges_gives_a_curve_in_ranges_with_the_same_lives()
    {
        var rows = File.ReadLines(Steel).Skip(1).Select(line => line.Split(','));
        var ranges = Write(
            "ranges.csv", ["stress_range_mpa,cycles,runout", .. rows.Select(row => $"{2 * int.Parse(row[1], null)},{row[3]},{row[4]}")]);

        var inAmplitudes = (await JsonAsync<FitCurvesResponse>("fit", Steel, "--model", "woehler")).Material.Piecewise;
        var inRanges = (await JsonAsync<FitCurvesResponse>("fit", ranges, "--model", "woehler")).Material.Piecewise;

        Assert.Equal((StressMeasure.Amplitude, StressMeasure.Range), (inAmplitudes.Measure, inRanges.Measure));
        Close.To(2 * inAmplitudes.StressMpa, inRanges.StressMpa, 1e-9);
        Close.To(inAmplitudes.Cycles, inRanges.Cycles, 1e-9);
    }

    [Fact]
    public async Task The_class_is_stored_and_only_then_does_the_material_need_version_2()
    {
        var plain = (await JsonAsync<FitCurvesResponse>("fit", PetgTests)).Material;
        var labelled = (await JsonAsync<FitCurvesResponse>("fit", PetgTests, "--material-class", "polymer")).Material;

        Assert.Equal((1u, 2u, MaterialClass.Polymer), (plain.FormatVersion, labelled.FormatVersion, labelled.MaterialClass));
    }

    [Fact]
    public async Task Forces_give_a_load_life_curve_that_is_labelled_everywhere()
    {
        var tests = Write("forces.csv", "Force [kN],cycles", "12,90000", "10,400000", "8,2500000");

        var fit = await SucceedAsync(
            "fit", tests, "--model", "basquin", "--keep-force", "-o", PathOf("m.json"),
            "--plot", PathOf("a.svg"), "--csv", PathOf("a.csv"));
        var curve = await SucceedAsync("curve", PathOf("m.json"), "--stress", "10");

        Assert.Contains("--keep-force", await RefusalAsync("fit", tests, "--model", "basquin"));
        Assert.Equal("kN", MaterialJson.Load(PathOf("m.json")).LoadUnit);
        Assert.Contains("load-life curve in kN", fit.Prose);
        Assert.Contains("Peak load (kN)", File.ReadAllText(PathOf("a.svg")));
        Assert.Contains("alpha_kn", File.ReadAllText(PathOf("a.csv")));
        Assert.StartsWith("A peak of 10 kN gives a life of 40", curve.Output);
        Assert.DoesNotContain("MPa", fit.Output + curve.Output + File.ReadAllText(PathOf("a.svg")));
    }

    [Fact]
    public async Task A_staircase_needs_no_cycles()
    {
        var response = await JsonAsync<AnalyzeStaircaseResponse>("staircase", TestFiles.Example("steel-staircase.csv"));

        Assert.Equal(310.714, response.FatigueLimitMpa, 0.001);
        Assert.Equal(13.694, response.StandardDeviationMpa, 0.001);
    }

    [Fact]
    public async Task A_comparison_says_each_reason_and_warning_once()
    {
        var run = await SucceedAsync("compare", Steel, "--report", PathOf("a.html"));

        var page = File.ReadAllText(PathOf("a.html"));
        Assert.StartsWith("The tests support woehler best.", run.Output);
        Assert.Equal(1, run.Prose.Split("--strength").Length - 1);
        Assert.Equal((1, 1), (page.Split("needs the static strength").Length - 1, page.Split("Use --model woehler").Length - 1));
    }

    [Theory]
    [InlineData("fit", "wyzgoski")]
    [InlineData("compare", "wyzgoski|continuum|walker")]
    public async Task The_help_offers_no_model_that_the_command_refuses(string command, string models) =>
        Assert.DoesNotMatch(models, (await SucceedAsync(command, "--help")).Output);

    [Fact]
    public async Task A_flag_of_the_Woehler_fit_is_refused_with_another_model() =>
        Assert.Contains("--model woehler", await RefusalAsync("fit", Steel, "--model", "basquin", "--miner", "haibach"));
}
