using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

/// <summary>Histograms, stages and tests where a command would otherwise assume something that the file contradicts.</summary>
public sealed class CycleTableTests : ToolTest
{
    private const string Weld = "en1993-2005:71";
    private const string Amplitudes = "Stress amplitude [MPa];Cycles|360;90000|340;150000|320;210000|300;480000|280;900000";

    [Theory]
    [InlineData("Range [MPa],Count|20-40,800|40-60,300|60-80,40|80-100,5", "a histogram")]
    [InlineData("Bridge 7|Range [MPa],Count|80-100,5|60-80,40|40-60,300", "a histogram")]
    [InlineData("range,count|30,800|50,90|70,4", "a histogram")]
    [InlineData("Range [MPa],Anzahl|20-40,800|40-60,300|60-80,40", "a histogram")]
    [InlineData("Bin,Count|20-40,800|40-60,300|60-80,40", "a histogram")]
    [InlineData("range/mean,0,50|20,5,7|40,3,1", "a histogram")]
    [InlineData("Block,Amplitude [MPa],Cycles|1,340,2000|2,280,20000|3,200,500000", "a table of stages")]
    [InlineData("stress,cycles|340,2000|200,20000|280,500000", "a table of stages")]
    [InlineData("stress,cycles|340,1000|200,1000|280,1000", "a table of stages")]
    public async Task A_table_of_cycles_is_refused_where_a_signal_is_expected(string text, string kind)
    {
        var table = Table(text);
        string[][] commands =
        [
            ["count", table],
            ["count", table, "--all-columns"],
            ["del", table, "--slope", "3", "--equivalent-cycles", "2e6"],
            ["predict", Weld, table, "--all-columns"],
            ["predict", Weld, table, "--design-life", "50", "--sample-rate", "1"],
            ["predict", Weld, "--cases", Write("cases.csv", "file,repeats", "table.csv,50")],
        ];

        foreach (var command in commands)
        {
            Assert.Contains($"table.csv is {kind}, and a signal is needed here. Give it to predict", await RefusalAsync(command));
        }
    }

    [Fact]
    public async Task The_advice_for_equivalent_loads_works()
    {
        var status = await JsonAsync<LifeStatus>(
            "predict", Weld, Table("Range [MPa],Count|20-40,800|40-60,300"), "--slope", "3", "--equivalent-cycles", "2e6");

        Assert.Equal(Math.Cbrt(((800 * 27e3) + (300 * 125e3)) / 2e6), status.EquivalentLoads[0].Range, 1e-9);
    }

    [Theory]
    [InlineData("cycles", 1, 1, 2, 6)]
    [InlineData("cycles", 5000, 1, 2, 6)]
    [InlineData("cycles", 5000, 1, 2, 40)]
    [InlineData("cycle", 100, 100, 2, 6)]
    [InlineData("cycles", 100, 100, 2, 40)]
    [InlineData("cycles", 5000, 1, 300, 600)]
    public async Task A_signal_with_a_cycle_counter_is_counted(string heading, int first, int step, int samplesPerCycle, int samples)
    {
        var rows = Enumerable.Range(0, samples).Select(i => $"{first + (i / samplesPerCycle * step)},{i % 2 * 100}");
        var signal = Write("rig.csv", [$"{heading},stress", .. rows]);

        var count = await SucceedAsync("count", signal);

        Assert.Contains($"{samples} samples: 0 to 100 MPa", count.Error);
    }

    [Theory]
    [InlineData("time,counts|0,5|1,9|2,3", "")]
    [InlineData("time,N,Amplitude|0,12,5|1,11,9|2,13,3", "--all-columns")]
    [InlineData("range,count|30,5|50,9|70,3", "--column count")]
    public async Task A_channel_may_be_called_like_a_column_of_cycles(string text, string flags) => Assert.Contains(
        "3 samples: 3 to 9",
        (await SucceedAsync(["count", Table(text), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)])).Error);

    [Theory]
    [InlineData("42CrMo4 axial, R = 0.1|" + Amplitudes)]
    [InlineData("# R = 0.1|" + Amplitudes)]
    [InlineData("Stress ratio;0.1|" + Amplitudes)]
    [InlineData(Amplitudes + "||All tests at R = 0.1")]
    public async Task The_default_ratio_never_contradicts_the_file(string text)
    {
        string[] command = ["fit", Table(text), "--model", "basquin"];

        Assert.Contains("Give --stress-ratio 0.1", await RefusalAsync(command));
        Assert.Equal(0.1, (await JsonAsync<FitCurvesResponse>([.. command, "--stress-ratio", "0.1"])).Fits[0].StressRatio);
    }

    [Fact]
    public async Task A_title_may_state_the_default_ratio() => Assert.Equal(
        -1, (await JsonAsync<FitCurvesResponse>("fit", Table("R = -1|" + Amplitudes), "--model", "basquin")).Fits[0].StressRatio);

    // 20 MPa is below the cut-off limit of category 71.
    [Theory]
    [InlineData("stress_range_mpa,cycles|120,1e5|20,1e6", "1year", 20)]
    [InlineData("range,count|120,1e5|20,1e6", "0.5years", 40)]
    public async Task A_table_with_a_duration_repeats_throughout_the_design_life(string text, string duration, double repeats)
    {
        var total = await JsonAsync<CombineLoadCasesResponse>(
            "predict", Weld, Table(text), "--duration", duration, "--design-life", "20", "--dff", "2", "--slope", "3",
            "--equivalent-cycles", "2e6");

        Assert.Equal(repeats * 1e5 / 2e6 * Math.Pow(120.0 / 71, 3), total.DesignCheck.DamageSum, 1e-9);
        Assert.Equal((0.5, false), (total.DesignCheck.AllowedSum, total.DesignCheck.Passed));
        Assert.Equal(Math.Cbrt(repeats * ((1e5 * 1728e3) + (1e6 * 8e3)) / 2e6), total.EquivalentLoads[0].Range, 1e-9);
    }

    [Fact]
    public async Task A_weibull_distribution_repeats_too_and_needs_its_duration()
    {
        string[] load = ["predict", Weld, "--weibull-shape", "0.9", "--largest-range", "250", "--cycles", "5e6"];

        var year = await JsonAsync<LifeStatus>(load);
        var total = await JsonAsync<CombineLoadCasesResponse>([.. load, "--duration", "1year", "--design-life", "20"]);

        Assert.Equal(20 * year.DesignCheck.DamageSum, total.DesignCheck.DamageSum, 1e-9);
        Assert.Contains("Give --duration", await RefusalAsync([.. load, "--design-life", "20"]));
    }

    [Fact]
    public async Task A_signal_takes_no_duration_with_a_design_life() => Assert.Contains(
        "--duration is not for a signal", await RefusalAsync("predict", Weld, Spectrum, "--duration", "1h", "--design-life", "20"));

    private string Table(string text) => Write("table.csv", text.Split('|'));
}
