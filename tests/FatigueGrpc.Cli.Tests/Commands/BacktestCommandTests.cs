using FatigueGrpc.Client;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

/// <summary>The expected biases and errors come from an independent implementation of the two rules.</summary>
public sealed class BacktestCommandTests : ToolTest
{
    private static readonly string AlcladStages = TestFiles.Example("alclad-stages.csv");
    private static readonly string[] TwoRules = ["--rule", "miner", "iso-damage"];

    [Fact]
    public async Task The_alclad_tests()
    {
        var run = await SucceedAsync(["backtest", Alclad, AlcladStages, .. TwoRules]);

        Assert.Matches(@"\nminer +1\.11 +0\.181 ", run.Output);
        Assert.Matches(@"\niso-damage +1\.14 +0\.237 ", run.Output);
    }

    [Fact]
    public async Task The_petg_tests()
    {
        var run = await SucceedAsync(["backtest", Petg, TestFiles.Example("petg-two-stage.csv"), .. TwoRules]);

        Assert.Matches(@"\nminer +0\.88 +0\.148 ", run.Output);
        Assert.Matches(@"\niso-damage +0\.91 +0\.128 ", run.Output);
    }

    [DataFact]
    public async Task The_dd16_repeated_blocks()
    {
        var run = await SucceedAsync([.. OnDd16(TestFiles.Data("dd16/repeated-blocks.csv")), .. TwoRules]);

        Assert.Matches(@"\nminer +2\.10 +0\.539 ", run.Output);
        Assert.Matches(@"\niso-damage +0\.62 +0\.524 ", run.Output);
    }

    [DataFact]
    public async Task The_dd16_wisperx_tests_to_three_per_cent()
    {
        var lives = TestFiles.Rows(TestFiles.Data("dd16/wisperx-lives.csv")).Where(row => row["max_stress_mpa"] >= 250);
        var tests = Write("lives.csv", ["specimen,max_stress_mpa,cycles,runout", .. lives.Select(row => string.Join(',', row.Values))]);

        var response = await JsonAsync<BacktestResponse>(
            [.. OnDd16(tests), "--spectrum", TestFiles.Data("dd16/wisperx-levels.csv"), "--offset", "-25", .. TwoRules]);

        var figures = response.Rules.SelectMany(rule => new[] { rule.Accuracy.Bias, rule.Accuracy.RmsLog10 });
        Assert.Equal(19, response.Specimens.Count);
        Assert.All(figures.Zip([3.82, 0.706, 0.97, 0.415]), pair => Assert.InRange(pair.First / pair.Second, 0.97, 1.03));
    }

    [Fact]
    public async Task A_calibration_is_saved_and_then_used()
    {
        var calibrated = PathOf("calibrated.json");
        var run = await SucceedAsync("backtest", Alclad, AlcladStages, "-o", calibrated);
        var load = Stages("241,-0.2,40000", "224,0.2,0");

        var (before, after) = (await JsonAsync<LifeStatus>("predict", Alclad, load), await JsonAsync<LifeStatus>(
            "predict", calibrated, load));

        Assert.Contains("cross-validated", run.Output);
        Assert.NotNull(MaterialJson.Load(calibrated).Calibration);
        Assert.NotEqual(before.BestEstimate, after.BestEstimate);
    }

    [Fact]
    public async Task A_calibration_shows_its_life_factors()
    {
        var material = MaterialJson.Load(Alclad);
        material.Calibration = new Calibration { LifeFactors = { new LifeFactor { StressRatio = 0.2, Factor = 0.75 } } };
        MaterialJson.Save(material, PathOf("m.json"));
        await SucceedAsync("materials", "create", PathOf("m.json"), "--name", "M", "--data", PathOf("data"));

        var run = await SucceedAsync("materials", "show", "M", "--data", PathOf("data"));

        Assert.Contains("multiplies the best estimate by 0.75 at R = 0.2.", run.Prose);
    }

    [Fact]
    public async Task A_bad_stage_is_traced_to_its_specimen()
    {
        var tests = Write(
            "tests.csv", "specimen,max_stress_mpa,stress_ratio,cycles", "a,241,0.2,400", "a,224,0.2,900", "b,241,10,400", "b,224,0.2,900");

        Assert.Contains("tests.csv, row 4", await RefusalAsync("backtest", Alclad, tests));
    }

    private static string[] OnDd16(string tests) =>
        ["backtest", TestFiles.Data("dd16/constant-amplitude.csv"), tests, "--strength", "632", "--compressive-strength", "402"];
}
