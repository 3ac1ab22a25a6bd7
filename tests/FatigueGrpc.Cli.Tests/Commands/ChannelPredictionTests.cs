using System.Text.Json;

namespace FatigueGrpc.Cli.Tests.Commands;

/// <summary>Many channels and many records. On iiw:100 a cycle of range r does (r / 100)^3 / 2e6, for r above 58.5 MPa.</summary>
public sealed class ChannelPredictionTests : ToolTest
{
    private const double OneCycle = 1 / 2e6;

    [Fact]
    public async Task Channels_are_ranked_worst_first_and_a_broken_one_loses_no_other()
    {
        string[] command =
            ["predict", "iiw:100", Record("rig.csv", ("low", 100), ("dead", 0), ("broken", double.NaN), ("high", 200)), "--all-columns"];

        var channels = await ChannelsAsync(command);
        var run = await SucceedAsync([.. command, "--report", PathOf("a.html"), "--csv", PathOf("a.csv")]);

        Assert.Equal(["high", "low", "dead", "broken"], channels.Select(Name));
        Assert.Equal([80 * OneCycle, 10 * OneCycle, 0], channels.Take(3).Select(Sum), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Contains("row", channels[3].GetProperty("problem").GetString());
        Assert.StartsWith("Worst of 3 channels: high. Life used: 0.004 %.", run.Output);
        Assert.Equal(["channel", "high", "low", "dead", "broken"], File.ReadLines(PathOf("a.csv")).Select(line => line.Split(',')[0]));
        Assert.Contains("high: Load history", File.ReadAllText(PathOf("a.html")));
    }

    [Fact]
    public async Task A_table_gives_each_channel_its_own_material_scale_and_factors()
    {
        var record = Record("rig.csv", ("a", 100), ("b1", 100), ("b2", 100), ("c", 100), ("unlisted", 100));
        var table = Write("channels.csv", "channel,material,scale,scf,dff", "b*,,,3,", "a,iiw:50,,,", "b2,,4,,", "c,,,,100");

        var listed = await ChannelsAsync("predict", "iiw:100", record, "--channels", table);
        var all = await ChannelsAsync("predict", "iiw:100", record, "--channels", table, "--all-columns");

        Assert.Equal(["c", "b2", "b1", "a"], listed.Select(Name));
        Assert.Equal([10, 640, 270, 80, 10], all.Select(channel => Math.Round(Sum(channel) / OneCycle, 6)));
    }

    [Fact]
    public async Task A_misspelt_channel_or_material_in_the_table_is_refused_by_row()
    {
        string[] command = ["predict", "iiw:100", Record("rig.csv", ("a", 100), ("b", 100)), "--all-columns", "--channels"];

        Assert.Contains("row 3", await RefusalAsync([.. command, Write("channels.csv", "channel,scf", "a,2", "bb,2")]));
        Assert.Matches("row 2.*iiw:71", await RefusalAsync([.. command, Write("channels.csv", "channel,material", "a,FAT71")]));
    }

    [Fact]
    public async Task A_scale_for_one_channel_does_not_let_another_force_pass_as_a_stress()
    {
        var record = Write("rig.csv", "a (kN),b (kN)", "0,0", "10,10", "0,0");

        var channels =
            await ChannelsAsync("predict", "iiw:100", record, "--all-columns", "--channels", Write("c.csv", "channel,scale", "a,10"));

        Assert.Equal(OneCycle, Sum(channels[0]), 1e-15);
        Assert.Contains("--area", channels[1].GetProperty("problem").GetString());
    }

    [Fact]
    public async Task A_warning_that_all_channels_share_is_said_once()
    {
        var run =
            await SucceedAsync("predict", "iiw:100", Record("rig.csv", ("a", 300), ("b", 400)), "--all-columns", "--yield-strength", "235");

        Assert.Matches(
            "b: .*yield.* Likewise a", Assert.Single(run.Error.Split('\n'), line => line.StartsWith("warning", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Load_cases_give_a_lifetime_damage_sum_and_each_cases_share()
    {
        Record("calm.csv", ("a", 100), ("b", 200));
        Record("storm.csv", ("a", 200), ("b", 100));

        // A record lasts 20 s, so an hour is 180 of them.
        string[] command =
            ["predict", "iiw:100", "--cases", Write("cases.csv", "file,hours", "calm.csv,100", "storm.csv,10"), "--dff", "2"];
        var one = JsonSerializer.Deserialize<JsonElement>((await SucceedAsync([.. command, "--column", "a", "--json"])).Output);
        var both = await ChannelsAsync([.. command, "--all-columns"]);
        var run = await SucceedAsync([.. command, "--all-columns", "--report", PathOf("a.html")]);

        Assert.Equal(((18_000 * 10) + (1_800 * 80)) * OneCycle, Sum(one), 1e-9);
        Assert.Equal(180 / 324.0, one.GetProperty("cases")[0].GetProperty("damageShare").GetDouble(), 1e-9);
        Assert.Equal([("b", false), ("a", true)],
            both.Select(each => (Name(each), each.GetProperty("designCheck").GetProperty("passed").GetBoolean())));

        // 110 h * 0.5 / 0.729
        Assert.StartsWith("Worst of 2 channels: b. Lifetime damage sum: 0.729. Fatigue life: 3.14 days.", run.Output);
    }

    [Fact]
    public async Task An_overload_in_one_case_fails_the_lifetime_whatever_its_sum()
    {
        Record("storm.csv", ("a", 60));

        var run = await SucceedAsync("predict", Petg, "--cases", Write("cases.csv", "file,repeats", "storm.csv,1"));

        Assert.Contains("FAILS, because a stress reaches the static strength", run.Prose);
    }

    private static async Task<JsonElement[]> ChannelsAsync(params string[] args) =>
        [.. JsonSerializer.Deserialize<JsonElement>((await SucceedAsync([.. args, "--json"])).Output).GetProperty("channels")
            .EnumerateArray()];

    private static string Name(JsonElement channel) => channel.GetProperty("name").GetString()!;

    private static double Sum(JsonElement channel) => channel.GetProperty("designCheck").GetProperty("damageSum").GetDouble();

    // Ten cycles from 0 in each channel, one sample a second.
    private string Record(string name, params (string Name, double Range)[] channels) => Write(
        name,
        Enumerable.Range(0, 21).Select(i => $"{i},{string.Join(',', channels.Select(channel => i % 2 == 0 ? 0 : channel.Range))}")
            .Prepend($"time (s),{string.Join(',', channels.Select(channel => $"{channel.Name} (MPa)"))}"));
}
