using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

/// <summary>Loads that other fatigue tools get wrong.</summary>
public sealed class PredictionCaseTests : ToolTest
{
    private const string MaxAndMin = "max_stress_mpa,min_stress_mpa,cycles";
    private static readonly string[] AllRules = ["--rule", "iso-damage", "miner", "residual-strength", "manson-halford"];

    [Theory]
    [InlineData("500,50,10")]
    [InlineData("620,600,10")]
    [InlineData("-10,-500,10")]
    public async Task A_peak_or_a_mean_beyond_the_strength_is_an_overload(string row)
    {
        string[] command = ["predict", Alclad, Write("load.csv", MaxAndMin, row), .. AllRules];

        var status = await JsonAsync<LifeStatus>(command);

        Assert.All(status.Outcomes, outcome => Assert.Equal((FailureCause.Overload, 0), (outcome.Failure.Cause, outcome.RemainingCycles)));
        Assert.DoesNotMatch(@"NaN|Infinity|∞|"": -\d", status.ToString());
        Assert.DoesNotMatch("NaN|Infinity|∞", (await SucceedAsync([.. command, "--report", PathOf("report.html")])).Output);
        Assert.DoesNotMatch("NaN|Infinity|∞", File.ReadAllText(PathOf("report.html")));
    }

    [Fact]
    public async Task A_maximum_of_zero_is_an_ordinary_compressive_cycle()
    {
        var load = Write("load.csv", MaxAndMin, "0,-100,1000", "-0.000001,-100,0", "-20,-200,0");

        var stages = (await JsonAsync<LifeStatus>("predict", Alclad, load, "--plot", PathOf("path.svg"))).Outcomes[0].Stages;

        Assert.Equal(100, stages[0].PeakStressMpa);
        Assert.Equal(1, stages[0].CyclesToFailure / stages[1].CyclesToFailure, 1e-5);
        Assert.Equal(297_748.3, stages[2].CyclesToFailure, 0.1);
    }

    [Fact]
    public async Task A_positive_maximum_at_a_ratio_above_one_is_refused_with_what_to_write()
    {
        var error = await RefusalAsync("predict", Alclad, Stages("200,0.2,10", "240,10,1000"));

        Assert.Contains("load.csv, row 3", error);
        Assert.Contains("-24", error);
    }

    [Theory]
    [InlineData("100,150,1000", "swap")]
    [InlineData("100,10,-5", "cycles")]
    public async Task A_row_that_cannot_be_is_named(string row, string cause)
    {
        var error = await RefusalAsync("predict", Alclad, Write("load.csv", MaxAndMin, "100,10,5", row));

        Assert.Contains("load.csv, row 3", error);
        Assert.Contains(cause, error);
    }

    [Fact]
    public async Task Pascals_against_megapascals_are_pointed_out()
    {
        var run = await RunAsync("predict", Alclad, Stages("241000000,0.2,1000"));

        Assert.Matches(@"(warning|error): .*load\.csv, row 2.*\bPa\b", run.Error);
    }

    [Theory]
    [InlineData("amplitude,stress_ratio,cycles", "125,0,0")]
    [InlineData("range,mean,cycles", "250,125,0")]
    public async Task An_amplitude_or_a_range_is_never_taken_for_the_peak(string header, string row)
    {
        var stage = (await JsonAsync<LifeStatus>("predict", Alclad, Write("load.csv", header, row))).Outcomes[0].Stages[0];

        Assert.Equal(129_058.6, stage.CyclesToFailure, 0.1);
    }

    [Fact]
    public async Task A_bare_stress_is_the_peak_and_the_tool_says_so()
    {
        var run = await SucceedAsync("predict", Alclad, Write("load.csv", "stress,R,cycles", "250,0,0"));

        Assert.Contains("129,059", run.Output);
        Assert.Matches("stress.*peak", run.Error);
    }

    [Fact]
    public async Task The_life_from_the_curve_fails_at_that_very_cycle_under_every_rule()
    {
        var life = (await JsonAsync<EvaluateCurveResponse>("curve", Alclad, "--ratio", "0.35", "--stress", "250")).Points[0].Cycles;

        var status = await JsonAsync<LifeStatus>(["predict", Alclad, Stages($"250,0.35,{Format.Exact(life)}"), .. AllRules]);

        Assert.Equal(306_023.0, life, 0.1);
        Assert.All(status.Outcomes, outcome => Assert.Equal(life, outcome.Failure.Cycle, 1e-6));
    }

    [Fact]
    public async Task An_unlimited_life_is_a_word_and_a_flag()
    {
        var load = Write("load.csv", MaxAndMin, "100,100,1000");

        Assert.StartsWith(
            "Life used: 0 %. Remaining life: unlimited.",
            (await SucceedAsync("predict", Alclad, load, "--report", PathOf("r.html"))).Output);
        Assert.True((await JsonAsync<LifeStatus>("predict", Alclad, load)).Outcomes[0] is { Unlimited: true, HasRemainingCycles: false });
    }
}
