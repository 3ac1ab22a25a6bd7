using FatigueGrpc.Cli.Output;
using FatigueGrpc.Server;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

/// <summary>The loads are at 224 MPa and R = 0.2, where Alclad's published life is 273,787 cycles.</summary>
public sealed class SpecimenCommandTests : ToolTest, IAsyncLifetime
{
    private FatigueServer server = null!;

    private string[] Remote => ["--server", server.GrpcAddress.ToString()];

    public async Task InitializeAsync() =>
        server = await FatigueServer.StartAsync(new() { Port = 0, HttpPort = 0, DataFolder = PathOf("data"), Telemetry = false });

    public async Task DisposeAsync() => await server.DisposeAsync();

    [Fact]
    public async Task A_list_is_filtered_and_ordered_and_shows_G2_before_G10()
    {
        await LoadAsync("G10", 200_000);
        await LoadAsync("G2", 100_000);
        await LoadAsync("other", 250_000);
        await SpecimensAsync("update", "G10", "--group", "girder");
        await SpecimensAsync("update", "G2", "--group", "girder", "--label", "side=left", "old=1");
        await SpecimensAsync("update", "--in-group", "girder", "--alarm", "0.7", "--remove-label", "old");

        Assert.Matches(@"(?s)1 raised alarm.*G2 +girder[^\n]* 36\.5 %.*G10 +girder[^\n]*ALARM +73 %",
            await SpecimensAsync("list", "--group", "girder"));
        Assert.Equal(["other", "G10", "G2"], await IdsAsync("--order", "life-used"));
        Assert.Equal(["G10"], await IdsAsync("--state", "alarm", "broken"));
        Assert.Equal(["G2"], await IdsAsync("--label", "side=left"));
        Assert.Empty(await IdsAsync("--label", "old=1"));
    }

    [Fact]
    public async Task Watching_a_group_ends_at_an_alarm_which_is_then_acknowledged()
    {
        foreach (var id in (string[])["G1", "G2"])
        {
            await LoadAsync(id, 1000);
            await SpecimensAsync("update", id, "--group", "girder", "--alarm", "0.5");
        }

        var watch = SpecimensAsync("watch", "--group", "girder", "--until-alarm");
        await LoadAsync("G2", 140_000);

        Assert.Matches("ALARM 1 of G2, .* level of 50 %", await watch.WaitAsync(Eventually.Patience));
        Assert.Contains("ALARM 1 of G2", await SpecimensAsync("show", "G2"));
        Assert.StartsWith("Acknowledged 1 alarm.", await SpecimensAsync("acknowledge", "--group", "girder"));
        Assert.StartsWith("Acknowledged 0 alarms.", await SpecimensAsync("acknowledge", "G2"));
        Assert.Empty(await IdsAsync("--state", "alarm"));
    }

    [Fact]
    public async Task An_interrupted_wait_for_an_alarm_does_not_pass_for_one()
    {
        await LoadAsync("A", 1000);
        using var interrupt = new CancellationTokenSource();
        using var error = new StringWriter();

        var watch = Tool.RunAsync(
            ["specimens", "watch", "A", "--until-alarm", .. Remote], new Terminal(TextWriter.Null, error), interrupt.Token);
        await Eventually.TrueAsync(() => error.GetStringBuilder().Length > 0);
        await interrupt.CancelAsync();

        Assert.Equal(1, await watch);
        Assert.Contains("has no alarm set", error.ToString());
    }

    [Fact]
    public async Task Recorded_outcomes_are_exported_for_a_backtest()
    {
        await LoadAsync("A", 200_000);
        await LoadAsync("B", 100_000);
        await LoadAsync("running", 1000);
        await SpecimensAsync("update", "A", "--broken", "--cycles", "136893.5", "--note", "at the rivet");
        await SpecimensAsync("update", "B", "--stopped");

        var exported = await SpecimensAsync("export-tests", "-o", PathOf("tests.json"), "--material", PathOf("material.json"));
        var backtest = await JsonAsync<BacktestResponse>("backtest", PathOf("material.json"), PathOf("tests.json"));

        Assert.StartsWith("Exported 1 failure and 1 run-out.", exported);
        Assert.Equal([("A", false), ("B", true)], backtest.Specimens.Select(test => (test.Name, test.Runout)));
        Assert.Equal(2, backtest.Specimens[0].BestEstimateRatio, 1e-4);
        Assert.StartsWith("A broke at cycle 136,89", await SpecimensAsync("show", "A"));
    }

    [Fact]
    public async Task Editing_an_outcome_keeps_what_is_not_given()
    {
        async Task<(double, string)> UpdateAsync(params string[] flags)
        {
            var outcome = (await JsonAsync<UpdateSpecimenResponse>(["specimens", "update", "A", .. flags, .. Remote])).Specimen.Outcome;
            return (outcome.Cycles, outcome.Note);
        }

        await LoadAsync("A", 230_000);
        await UpdateAsync("--broken", "--cycles", "228400", "--note", "crack");

        Assert.Equal((228_400, "at the hole"), await UpdateAsync("--note", "at the hole"));
        Assert.Equal((228_400, "at the rivet"), await UpdateAsync("--broken", "--note", "at the rivet"));
        Assert.Equal((228_000, "at the rivet"), await UpdateAsync("--cycles", "228000"));
        Assert.Equal((230_000, ""), await UpdateAsync("--stopped"));
    }

    [Fact]
    public async Task A_backup_replaces_only_an_earlier_backup()
    {
        await LoadAsync("A", 1000);
        await SucceedAsync("stream", Alclad, Stages("224,0.2,5"), "--specimen", "B", "--data", PathOf("other"));
        foreach (var file in new[] { Signal(1, 2, 3), PathOf("other/fatigue.db") })
        {
            var before = File.ReadAllBytes(file);
            Assert.Contains("not an earlier backup", await RefusalAsync("backup", file, "--data", PathOf("data")));
            Assert.Equal(before, File.ReadAllBytes(file));
        }

        await SucceedAsync("backup", PathOf("backup.db"), "--data", PathOf("other"));
        await SucceedAsync("backup", PathOf("backup.db"), "--data", PathOf("data"));
        await SucceedAsync("restore", PathOf("backup.db"), "--data", PathOf("restored"));
        await SucceedAsync("specimens", "show", "A", "--data", PathOf("restored"));
    }

    [Theory]
    [InlineData("such as 0.8 for 80 %", "update", "A", "--alarm", "80")]
    [InlineData("Nothing is to be changed", "update", "A")]
    [InlineData("--broken or --stopped too", "update", "A", "--cycles", "5")]
    [InlineData("--cycles: ", "update", "A", "--broken", "--cycles", "-5")]
    [InlineData("cannot go with --broken", "update", "A", "--broken", "--stopped")]
    [InlineData("Give either", "watch")]
    [InlineData("No specimen is in the group", "acknowledge", "--group", "none")]
    [InlineData("has no alarm 3", "acknowledge", "A", "--number", "3")]
    [InlineData("has an outcome", "export-tests")]
    public async Task Bad_input_is_refused_with_the_remedy(string expected, params string[] arguments)
    {
        await LoadAsync("A", 1000);

        Assert.Contains(expected, await RefusalAsync(["specimens", .. arguments, .. Remote]));
    }

    [Fact]
    public async Task A_running_servers_folder_is_backed_up_and_restored_into_a_new_one()
    {
        await LoadAsync("A", 1000);

        var backup = await SucceedAsync("backup", PathOf("backup.db"), "--data", PathOf("data"));
        await SucceedAsync("restore", PathOf("backup.db"), "--data", PathOf("restored"));

        Assert.StartsWith("Backed up 1 specimen and 0 materials", backup.Output);
        Assert.Equal(
            await JsonAsync<GetSpecimenResponse>(["specimens", "show", "A", .. Remote]),
            await JsonAsync<GetSpecimenResponse>("specimens", "show", "A", "--data", PathOf("restored")));
        Assert.Contains("already holds", await RefusalAsync("restore", PathOf("backup.db"), "--data", PathOf("restored")));
        Assert.Contains("not a whole backup", await RefusalAsync("restore", Alclad, "--data", PathOf("other")));
    }

    private Task<ToolRun> LoadAsync(string id, int cycles) =>
        SucceedAsync(["stream", Alclad, Stages($"224,0.2,{cycles}"), "--specimen", id, "--append", .. Remote]);

    private async Task<string> SpecimensAsync(params string[] arguments) =>
        (await SucceedAsync(["specimens", .. arguments, .. Remote])).Output;

    private async Task<IEnumerable<string>> IdsAsync(params string[] filters) =>
        (await JsonAsync<ListSpecimensResponse>(["specimens", "list", .. filters, .. Remote])).Specimens.Select(specimen => specimen.Id);
}
