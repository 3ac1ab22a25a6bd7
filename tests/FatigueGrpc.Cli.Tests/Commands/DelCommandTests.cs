using System.Text.Json.Nodes;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests.Commands;

public class DelCommandTests : ToolTest
{
    private static readonly double[] Astm = [-2, 1, -3, 5, -1, 3, -4, 4, -2];
    private static readonly string Wind = TestFiles.Example("wind");

    [Theory]
    [InlineData("half", 1094, "half cycles")]
    [InlineData("repeat", 1163, "by repeating")]
    [InlineData("discard", 64, "discarded")]
    public async Task The_ASTM_example_gives_its_sum_under_each_residue_rule(string residue, double sum, string words)
    {
        string[] args = ["del", Signal(Astm), "--slope", "3", "--sample-rate", "2", "--residue", residue];
        Close.To(Math.Cbrt(sum / 4), Range(Assert.Single(await ChannelsAsync(args))), 1e-12);
        Assert.Contains(words, (await SucceedAsync(args)).Prose);
        Assert.Contains(words, (await SucceedAsync("count", Signal(Astm), "--residue", residue)).Prose);
    }

    [Theory]
    [InlineData("Stress [ksi]", "", "ksi", 10)]
    [InlineData("Moment [kNm]", "", "kNm", 10)]
    [InlineData("gauge", "", null, 10)]
    [InlineData("Force [kN]", "--area 100", "MPa", 100)]
    [InlineData("gauge", "--scale 3", "MPa", 30)]
    public async Task The_load_is_in_the_files_unit_unless_a_conversion_is_asked_for(
        string heading, string flags, string? unit, double range)
    {
        var file = Write("load.csv", heading, "0", "10", "0");
        var channel = Assert.Single(await ChannelsAsync(["del", file, "--slope", "4", "--equivalent-cycles", "1", .. Words(flags)]));
        Assert.Equal(unit, (string?)channel["unit"]);
        Close.To(range, Range(channel), 1e-12);
    }

    [Fact]
    public async Task A_folder_gives_the_lifetime_loads_of_a_plain_calculation()
    {
        var channels = await ChannelsAsync(
            "del", Wind, "--all-columns", "--slope", "4", "10", "--design-life", "20", "--wind-mean", "8.5", "--equivalent-cycles", "1e7");

        // Rayleigh bins of 4 m/s about each speed; each record lasts 120 s.
        static double Exceeded(double speed) => Math.Exp(-Math.PI / 4 * Math.Pow(speed / 8.5, 2));
        static double Damage(int speed, int column) =>
            (Exceeded(speed - 2) - Exceeded(speed + 2)) * 20 * 365.25 * 86400 / 120 * PlainRainflow
            .Count(File.ReadLines(Path.Combine(Wind, $"wind-{speed:00}.out")).Skip(8).Select(
                line => double.Parse(line.Split('\t')[column], null)))
            .Sum(cycle => cycle.Count * Math.Pow(cycle.Max - cycle.Min, 4));

        Assert.Equal(["TwrBsMyt", "RootMxb1", "RootMyb1", "Wind1VelX"], channels.Select(channel => (string?)channel["name"]));
        foreach (var (channel, column) in channels.Zip([4, 2, 3, 1]))
        {
            // The means of the wind channel, and so the edges, are up to 0.0003 m/s from the nominal ones.
            Close.To(Math.Pow(Enumerable.Range(1, 6).Sum(i => Damage(4 * i, column)) / 1e7, 0.25), Range(channel), 1e-4);
            Close.To(Exceeded(2) - Exceeded(26), (double?)channel["coveredShare"], 1e-4);
        }
    }

    [Fact]
    public async Task A_table_weights_records_by_repeats_and_hours()
    {
        Write("start.csv", "time_s,M", "0,0", "1,10", "2,0");
        Write("run.csv", "time_s,M", "0,0", "2,2", "4,0");
        var table = Write("cases.csv", "file,repeats,hours", "start.csv,3,", "run.csv,,5");
        var channel = Assert.Single(await ChannelsAsync("del", "--cases", table, "--slope", "2", "--equivalent-cycles", "183"));

        // 3 × 10² + 4500 × 2² = 18300.
        Close.To(10, Range(channel), 1e-12);
        Close.To(3.0 / 183, (double?)channel["cases"]![0]!["equivalentLoadShares"]![0], 1e-12);
    }

    [Fact]
    public async Task A_channel_that_is_broken_in_one_record_has_no_lifetime_and_the_others_keep_theirs()
    {
        Write("a.csv", "time_s,left,right", "0,0,0", "1,4,9", "2,0,0");
        Write("b.csv", "time_s,left,right", "0,0,0", "1,4,NaN", "2,0,0");
        var run = await SucceedAsync("del", Folder.FullName, "--all-columns", "--slope", "3", "--frequency", "0.5", "--json");
        var channels = JsonNode.Parse(run.Output)!["channels"]!.AsArray();
        Close.To(4, Range(channels[0]!), 1e-12);
        Assert.Null(channels[1]!["equivalentLoads"]);
        Assert.Contains("b.csv", (string?)channels[1]!["problem"]);
        Assert.Contains("The channel right has no result", run.Error);
    }

    [Fact]
    public async Task A_folder_is_read_without_the_outputs_of_modules()
    {
        foreach (var name in new[] { "run_8.5.out", "run_8.5.MD.out", "run_8.out", "run_8.fst", "notes.csv" })
        {
            File.Copy(Path.Combine(Wind, "wind-08.out"), PathOf(name));
        }

        var channel = Assert.Single(await ChannelsAsync("del", Folder.FullName, "--column", "TwrBsMyt", "--slope", "4"));
        Assert.Equal(
            ["run_8.5.out", "run_8.out"], channel["records"]!.AsArray().Select(record => Path.GetFileName((string?)record!["name"])));
    }

    [Fact]
    public async Task The_table_the_plot_and_the_report_are_written()
    {
        await SucceedAsync(
            "del", Wind, "--column", "Root*", "--slope", "4", "10", "--design-life", "20", "--wind-mean", "10",
            "--csv", PathOf("loads.csv"), "--plot", PathOf("loads.svg"), "--report", PathOf("loads.html"));
        Assert.Equal(
            ["channel,unit,slope", "RootMxb1,kN-m,4", "RootMxb1,kN-m,10", "RootMyb1,kN-m,4", "RootMyb1,kN-m,10"],
            File.ReadLines(PathOf("loads.csv")).Select(line => string.Join(',', line.Split(',')[..3])));
        Assert.Contains("RootMyb1", File.ReadAllText(PathOf("loads.svg")));
        Assert.Contains("Damage in RootMxb1 by wind speed", File.ReadAllText(PathOf("loads.html")));
    }

    [Fact]
    public async Task Count_ranks_channels_with_their_own_scales_and_lists_their_cycles()
    {
        var file = Write("gauges.csv", ["a,b,broken", .. Astm.Select((value, i) => $"{value},{value},{(i == 4 ? "NaN" : "1")}")]);
        var table = Write("scales.csv", "channel,scale", "b,10");
        var channels = await ChannelsAsync("count", file, "--all-columns", "--channels", table, "--list", "--residue", "repeat");
        Assert.Equal(["b", "a", "broken"], channels.Select(channel => (string?)channel["name"]));
        Assert.Equal(
            [30, 40, 70, 90],
            channels[0]["cycles"]!.AsArray().Select(cycle => (double)cycle!["maxStressMpa"]! - (double)cycle["minStressMpa"]!).Order());
        Assert.Equal(4, (double)channels[1]["totalCycles"]!);
        Assert.NotNull(channels[2]["problem"]);
    }

    [Theory]
    [InlineData("", "with --slope")]
    [InlineData("--slope 0", "--slope: 0 is out of range")]
    [InlineData("--slope 4 --frequency 1 --equivalent-cycles 5", "Give one of them")]
    [InlineData("--slope 4 --ultimate-load 100", "reaches the ultimate load")]
    [InlineData("--slope 4 --wind-mean 10", "--design-life")]
    [InlineData("--slope 4 --design-life 20 --cut-in 3", "--wind-mean")]
    [InlineData("--slope 4 --design-life 20 --wind-mean 10 --wind-bins 3 10", "wind-12.out: The wind speed 12 m/s is outside the bins")]
    [InlineData("--slope 4 --design-life 20 --wind-mean 10 --wind-bins 30 3", "--wind-bins: 3 is not above")]
    [InlineData("--slope 4 --design-life 20 --wind-mean 10 --availability 95", "--availability: 95 is out of range")]
    [InlineData("--slope 4 --design-life 20 --wind-mean 10 --wind-column RootMxb1", "not in m/s")]
    public async Task Mistakes_are_refused_by_flag_or_file(string flags, string words) =>
        Assert.Contains(words, await RefusalAsync(["del", Wind, "--column", "TwrBsMyt", .. Words(flags)]));

    [Fact]
    public async Task A_record_without_times_or_named_after_the_slopes_is_refused_with_the_remedy()
    {
        Assert.Contains("--sample-rate", await RefusalAsync("del", Spectrum, "--slope", "4"));
        Assert.Contains("Name the files first", await RefusalAsync("del", "--slope", "4", Spectrum));
    }

    [DataTheory]
    [InlineData("", 4717.565, 27156.014)]
    [InlineData("--equivalent-cycles 1e7", 1784.568, 2390.033)]
    [InlineData("--residue discard", 3104.279, 24224.759)]
    [InlineData("--residue repeat", 4871.458, 27325.722)]
    public async Task An_OpenFAST_record_gives_the_reference_loads(string flags, double blade, double tower)
    {
        var channels =
            await ChannelsAsync(["del", TestFiles.Data("wind/Test1.outb"), "--all-columns", "--slope", "10", "4", .. Words(flags)]);
        Assert.Equal(112, channels.Count);
        Close.To(blade, Range(channels.Single(channel => (string?)channel["name"] == "RootMyc1")), 3e-7);
        Close.To(tower, Range(channels.Single(channel => (string?)channel["name"] == "TwrBsMyt"), 1), 3e-7);
    }

    [DataTheory]
    [InlineData("RootMyc1 --slope 10 --ultimate-load 3e4", 6052.369)]
    [InlineData("TwrBsMyt --slope 4 --ultimate-load 3e5", 32509.187)]
    public async Task Goodmans_correction_gives_the_reference_loads(string flags, double range) =>
        Close.To(range, Range((await ChannelsAsync(["del", TestFiles.Data("wind/Test1.outb"), "--column", .. Words(flags)]))[0]), 3e-7);

    [DataTheory]
    [InlineData("--equivalent-cycles 1e7 --wind-bins 3 10 15 25", 8471.934)]
    [InlineData("--cut-in 3 --cut-out 25", 5597.179)]
    public async Task Three_wind_speeds_give_the_reference_lifetime_load(string flags, double range)
    {
        var table = Write("cases.csv", "file,wind_speed", "Test1_RootMyc1.csv,8", "Test2_RootMyc1.csv,12", "Test3_RootMyc1.csv,18");
        var channel = Assert.Single(await ChannelsAsync(
        [
            "del", TestFiles.Data("wind"), "--cases", table, "--slope", "10", "--design-life", "20", "--wind-mean", "10",
            .. Words(flags),
        ]));
        Close.To(range, Range(channel), 3e-7);
        Close.To(0.924373, (double?)channel["coveredShare"], 1e-6);
        Assert.Equal(
            [4717.565, 6058.797, 5915.406],
            channel["records"]!.AsArray().Select(
                record => Math.Round((double)record!["equivalentLoads"]![0]!["singleCycleRange"]! / Math.Pow(600, 0.1), 3)));
    }

    private static string[] Words(string flags) => flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static double Range(JsonNode channel, int slope = 0) => (double)channel["equivalentLoads"]![slope]!["range"]!;

    private static async Task<List<JsonNode>> ChannelsAsync(params string[] args) =>
        [.. JsonNode.Parse((await SucceedAsync([.. args, "--json"])).Output)!["channels"]!.AsArray().OfType<JsonNode>()];
}
