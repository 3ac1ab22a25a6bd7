using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

public sealed class DefineCommandTests : ToolTest
{
    private const string Weld = "--measure range --stress 71 --cycles 2e6 --slope 3";
    private const string Shaft = "--measure amplitude --stress 200 --cycles 1e6 --slope 5";

    [Fact]
    public async Task A_curve_with_a_knee_and_a_cutoff_has_the_lives_of_category_71()
    {
        foreach (var material in new[] { await DefineAsync($"{Weld} --knee 5e6=5 --cutoff-cycles 1e8"), "en1993-2005:71" })
        {
            var points = (await JsonAsync<EvaluateCurveResponse>("curve", material, "--range", "100", "40", "28")).Points;

            Close.To(715_822, points[0].Cycles, 1e-6);
            Close.To(19_130_593, points[1].Cycles, 1e-6);
            Assert.True(points[2].Unlimited);
        }
    }

    [Theory]
    [InlineData("--miner elementary", "--amplitude 100", 32e6)]
    [InlineData("--miner haibach", "--amplitude 100", 512e6)]
    [InlineData("--life-scatter 4 --stress-scatter 1.25", "--amplitude 300 --survival 0.975", 45_620)]
    [InlineData("--mean-stress-correction goodman --strength 600", "--amplitude 100 --mean-stress 400", 131_687)]
    public async Task The_variant_the_scatter_and_the_correction_reach_the_material(string flags, string question, double life)
    {
        var response = await JsonAsync<EvaluateCurveResponse>(["curve", await DefineAsync($"{Shaft} {flags}"), .. question.Split(' ')]);

        Close.To(life, response.Points[0].Cycles, 2e-5);
    }

    [Theory]
    [InlineData("--stress 71 --cycles 2e6 --slope 3", "needs --measure")]
    [InlineData("--measure range --stress 71 --cycles 2e6 --slope -3", "--slope: ")]
    [InlineData($"{Weld} --knee 1e8=5 5e6=7", "--knee: ")]
    [InlineData($"{Weld} --knee five=5", "such as 5e6=5")]
    [InlineData($"{Weld} --life-scatter 0.5", "--life-scatter: ")]
    [InlineData($"{Weld} --mean-stress-correction goodman", "--strength")]
    [InlineData($"{Weld} --mean-stress-correction walker", "--walker-exponent: ")]
    [InlineData($"{Weld} --surface ground", "only with --estimate-steel")]
    [InlineData("--estimate-steel --strength 700", "--surface: ")]
    [InlineData("--estimate-steel --strength 700 --surface ground --loading bending", "--diameter: ")]
    [InlineData("--estimate-steel --strength 700 --surface ground --slope 5", "--slope cannot")]
    public async Task Bad_constants_are_refused_by_their_flag_and_nothing_is_written(string flags, string message)
    {
        Assert.Contains(message, await RefusalAsync(["define", .. flags.Split(' '), "-o", PathOf("m.json")]));
        Assert.False(File.Exists(PathOf("m.json")));
    }

    [Fact]
    public async Task An_estimate_is_labelled_in_every_output()
    {
        var material = await DefineAsync(
            "--estimate-steel --strength 700 --surface machined --loading bending --diameter 25 --survival 0.99");

        var curve = await SucceedAsync("curve", material, "--amplitude", "350", "--plot", PathOf("a.svg"), "--report", PathOf("a.html"));
        var json = await JsonAsync<EvaluateCurveResponse>("curve", material, "--amplitude", "350");

        Assert.StartsWith("An amplitude of 350 MPa gives a life of 27,476 cycles. This curve is an estimate", curve.Prose);
        Assert.Contains("Estimated S-N curve", File.ReadAllText(PathOf("a.svg")));
        Assert.Contains("not a test result", File.ReadAllText(PathOf("a.html")));
        Assert.Contains(json.Warnings, warning => warning.Code == "estimated_curve");
    }

    [Fact]
    public async Task A_peak_given_for_a_curve_in_ranges_is_warned_of()
    {
        var run = await SucceedAsync("curve", "en1993-2005:71", "--stress", "50");

        Assert.Contains("has the range 100. To give the range, use --range.", run.Error);
        Assert.Contains("715,822", run.Output);
        Assert.Contains("transcribed", run.Prose);
    }

    [Fact]
    public async Task The_library_lists_curves_with_their_edition()
    {
        var run = await SucceedAsync("library");
        var some = await JsonAsync<ListBuiltInCurvesResponse>("library", "IIW");

        Assert.All(["en1993-2005:71", "dnv-2016:D:cathodic", "aashto:C", "EN 1993-1-9:2005"], name => Assert.Contains(name, run.Output));
        Assert.All(run.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
        Assert.Equal(["iiw"], some.Materials.Select(material => material.Name.Split(':')[0]).Distinct());
        Assert.Contains("fatigue library", await RefusalAsync("library", "nothing"));
    }

    private async Task<string> DefineAsync(string flags)
    {
        await SucceedAsync(["define", .. flags.Split(' '), "-o", PathOf("m.json")]);
        return PathOf("m.json");
    }
}
