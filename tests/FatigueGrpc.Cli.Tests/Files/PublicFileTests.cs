using System.Text.Json.Nodes;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Small files of the kinds that laboratories publish, through the whole tool.</summary>
public sealed class PublicFileTests : ToolTest
{
    // The lives are those of a least-squares line of log N on log S, calculated by hand.
    [Theory]
    [InlineData("thousands-of-cycles.csv", "", "350", 184_612)]
    [InlineData("thousands-of-cycles.csv", "--column cycles=2", "350", 184_612)]
    [InlineData("double-amplitude.csv", "--stress-ratio -1", "175", 183_751)]
    [InlineData("compressive-peak-as-max.csv", "--column peak=2", "300", 18_209)]
    public async Task A_fit_gives_the_right_life(string file, string flags, string stress, double life)
    {
        await SucceedAsync(["fit", Input(file), "--model", "basquin", "-o", PathOf("m.json"), .. Split(flags)]);
        var curve = await JsonAsync<EvaluateCurveResponse>("curve", PathOf("m.json"), "--stress", stress);
        Assert.Equal(life, curve.Points[0].Cycles, 1.0);
    }

    [Theory]
    [InlineData("ratio-heading-unknown.csv", "--strength 540", "10 tests: peak stress 125 to 400 MPa; lowest stress -250 MPa; R = -1, 0.1")]
    [InlineData("compressive-peak-as-max.csv", "--model basquin", "minimum of -3,500 MPa. If \"smax\" holds the compressive peak")]
    [InlineData("unmarked-runouts.csv", "--model basquin", "--runout-at 1e7")]
    [InlineData("unmarked-runouts.csv", "--model basquin --runout-at 1e7", "9 tests (4 run-outs)")]
    [InlineData("failed-or-suspended.csv", "--model basquin", "8 tests (2 run-outs)")]
    [InlineData("static-after-blank-row.csv", "", "4 tests (1 static): peak stress 300 to 800 MPa")]
    [InlineData("static-star.csv", "", "4 tests (1 static): peak stress 300 to 800 MPa")]
    [InlineData("notes-under-header.csv", "--strength 800", "3 tests: peak stress 300 to 500 MPa; R = 0.1; 900 to 210,000 cycles.")]
    [InlineData("two-materials.csv", "--model basquin --where Material=Lam-A", "3 tests: peak stress 300 to 500 MPa")]
    public async Task A_fit_says_what_it_read(string file, string flags, string words) =>
        Assert.Contains(words, (await SucceedAsync(["fit", Input(file), .. Split(flags)])).Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("compressive-magnitude.csv", "--model basquin")]
    [InlineData("compressive-peak-as-max.csv", "--strength 600 --compressive-strength 400")]
    public async Task A_refused_compressive_table_is_offered_the_other_reading(string file, string flags) =>
        Assert.Contains("--column peak=2", await RefusalAsync(["fit", Input(file), .. Split(flags)]), StringComparison.Ordinal);

    [Fact]
    public async Task A_running_total_is_asked_about_and_then_differenced()
    {
        Assert.Contains(
            "--column total-cycles=3", await RefusalAsync("predict", Alclad, Input("running-total.csv")), StringComparison.Ordinal);
        var status = await JsonAsync<LifeStatus>(
            "predict", Alclad, Input("running-total.csv"), "--column", "total-cycles=3", "--rule", "miner");
        Assert.Equal(60_000, status.CyclesApplied);
        Assert.Equal(271_169, status.Outcomes[0].RemainingCycles, 1.0);
    }

    [Theory]
    [InlineData("", 0.1046)]
    [InlineData("--upper-edges", 0.1366)]
    public async Task The_tools_own_matrix_is_taken_at_the_centres_of_its_bins(string flags, double damage)
    {
        var status = await JsonAsync<LifeStatus>(["predict", Petg, Input("own-matrix.csv"), "--rule", "miner", .. Split(flags)]);
        Assert.Equal(damage, status.Outcomes[0].Damage, 5e-5);
    }

    [Fact]
    public async Task Turning_points_give_the_damage_of_the_same_cycles_as_stages()
    {
        var stages = Write("stages.csv", "max_stress_mpa,min_stress_mpa,cycles", "30,10,100", "35,15,20");
        var expected = (await JsonAsync<LifeStatus>("predict", Petg, stages, "--rule", "miner")).Outcomes[0].Damage;
        Assert.Equal(1, (await JsonAsync<LifeStatus>("predict", Petg, Input("from-to.csv"))).Outcomes[0].Damage / expected, 1e-6);
    }

    [Fact]
    public async Task A_bare_load_is_probably_a_force() =>
        Assert.Matches("warning: .*usually a force.*--unit.*--area", (await SucceedAsync("predict", Alclad, Input("bare-load.csv"))).Error);

    [Theory]
    [InlineData("pandas-header.csv", "--column 2")]
    [InlineData("numeric-channel-names.dat", "--column Kraft --area 100")]
    public async Task A_header_of_numbers_is_not_a_sample(string file, string flags)
    {
        var count = await JsonAsync<CountCyclesResponse>(["count", Input(file), .. Split(flags)]);
        Assert.Equal((5, 2), (count.TotalSamples, count.TotalCycles));
    }

    [Fact]
    public async Task Inspect_shows_the_layout_the_columns_and_what_the_service_gets()
    {
        var file = Write("tests.csv", "Batch 7", "Smax;R;Life (x1000);Lab", "ksi;-;-;-", "10;0,1;20,5;A", "20;0,1;1;A");
        var found = await InspectAsync(file);
        Assert.Equal(
            ("tests", "semicolon", 2, 3),
            ((string?)found["kind"], (string?)found["separator"], (int)found["headerRow"]!, (int)found["unitsRow"]!));
        Assert.Equal(["max", "ratio", "cycles", null], found["columns"]!.AsArray().Select(column => (string?)column!["role"]));
        Assert.Equal((4, 20_500), ((int)found["firstRows"]![0]!["row"]!, (double)found["firstRows"]![0]!["cycles"]!));
        Assert.Equal(137.895, (double)found["extremes"]!["maxStressMpa"]!["highest"]!, 1e-3);
        Assert.Contains("is read as 2 constant-amplitude tests", (await SucceedAsync("inspect", file)).Prose, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("petg-tests.csv", "tests")]
    [InlineData("high-low.csv", "stages")]
    [InlineData("spectrum.csv", "signal")]
    [InlineData("alclad-stages.csv", "backtest")]
    [InlineData("tensile-tests.csv", "tensile-tests")]
    public async Task Inspect_tells_the_kind_of_a_table(string example, string kind) =>
        Assert.Equal(kind, (string?)(await InspectAsync(TestFiles.Example(example)))["kind"]);

    [Fact]
    public async Task Inspect_shows_every_channel_of_a_binary_file()
    {
        await File.WriteAllBytesAsync(PathOf("rig.f32"), [.. new[] { 1.5f, -2f, 3f }.SelectMany(BitConverter.GetBytes)]);
        var channel = (await InspectAsync(PathOf("rig.f32")))["channels"]!.AsArray().Single()!;
        Assert.Equal((3, -2, 3), ((int)channel["samples"]!, (double)channel["lowest"]!, (double)channel["highest"]!));
    }

    [Fact]
    public async Task Inspect_shows_the_layout_of_a_file_that_is_refused()
    {
        var run = await RunAsync("inspect", Input("force-only.csv"));
        Assert.Equal(2, run.Status);
        Assert.Contains("Force [kN]", run.Output, StringComparison.Ordinal);
        Assert.Contains("--area", run.Error, StringComparison.Ordinal);
    }

    private static async Task<JsonNode> InspectAsync(string file) =>
        JsonNode.Parse((await SucceedAsync("inspect", file, "--json")).Output)!;

    private static string[] Split(string flags) => flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string Input(string name) => Path.Combine(TestFiles.Root, "tests", "FatigueGrpc.Cli.Tests", "Files", "Inputs", name);
}
