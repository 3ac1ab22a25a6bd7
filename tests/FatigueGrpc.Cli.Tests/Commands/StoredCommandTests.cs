using FatigueGrpc.Cli.Output;
using FatigueGrpc.Server;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

public sealed class StoredCommandTests : ToolTest
{
    private const string Key = "a-key-for-this-test-only-0123456789";

    private string[] Data => ["--data", PathOf("data")];

    [Fact]
    public async Task A_stored_material_is_listed_used_by_name_and_deleted()
    {
        await SucceedAsync(["materials", "create", Alclad, "--name", "24S-T", .. Data]);

        Assert.Equal("24S-T", Assert.Single((await JsonAsync<ListMaterialsResponse>(["materials", "list", .. Data])).Materials).Name);
        Assert.Contains("4.197", (await SucceedAsync(["materials", "show", "24S-T", .. Data])).Output);
        Assert.Contains("129,059", (await SucceedAsync(["curve", "24S-T", "--ratio", "0", "--stress", "250", .. Data])).Output);
        await SucceedAsync(["materials", "delete", "24S-T", .. Data]);
        Assert.Contains("neither a file nor a stored material", await RefusalAsync(["exponent", "24S-T", .. Data]));
    }

    [Fact]
    public async Task A_taken_name_is_replaced_only_on_request()
    {
        await SucceedAsync(["materials", "create", Alclad, "--name", "M", .. Data]);

        Assert.Contains("--replace", await RefusalAsync(["materials", "create", Petg, "--name", "M", .. Data]));
        await SucceedAsync(["materials", "create", Petg, "--name", "M", "--replace", .. Data]);

        Assert.Equal(52, (await JsonAsync<GetMaterialResponse>(["materials", "show", "M", .. Data])).Material.TensileStrengthMpa);
    }

    [Fact]
    public async Task Looking_does_not_create_a_data_folder()
    {
        Assert.Contains("--data", await RefusalAsync(["specimens", "list", .. Data]));
        Assert.Empty(Folder.GetFileSystemInfos());
    }

    [Fact]
    public async Task Streaming_a_file_that_has_grown_goes_on_where_it_stopped()
    {
        var start = Write("start.csv", File.ReadLines(Spectrum).Take(701));
        await SucceedAsync(["stream", Petg, start, "--specimen", "A", .. Data]);

        var resumed = await JsonAsync<LifeStatus>(["stream", Petg, Spectrum, "--specimen", "A", .. Data]);
        var again = await JsonAsync<LifeStatus>(["stream", Petg, Spectrum, "--specimen", "A", .. Data]);

        var whole = await JsonAsync<LifeStatus>("predict", Petg, Spectrum);
        Assert.Equal((1_600, whole.CyclesApplied), (resumed.SamplesApplied, resumed.CyclesApplied));
        Assert.Equal(1, resumed.Outcomes[0].Damage / whole.Outcomes[0].Damage, 1e-6);
        Assert.Equal(resumed, again);
    }

    [Fact]
    public async Task Another_file_is_refused_unless_it_is_to_be_appended()
    {
        await SucceedAsync(["stream", Alclad, Stages("241,-0.2,40000"), "--specimen", "A", .. Data]);
        string[] second = ["stream", Alclad, Stages("224,0.2,1000"), "--specimen", "A", .. Data];

        Assert.Contains("--append-at POSITION", await RefusalAsync(second));
        Assert.Equal(273_787 - 127_617 - 1_000, (await JsonAsync<LifeStatus>([.. second, "--append"])).Outcomes[0].RemainingCycles, 2.0);
    }

    [Fact]
    public async Task An_append_that_failed_is_resumed_with_each_sample_once()
    {
        string[] samples = [.. Enumerable.Range(0, 150_000).Select(i => $"{5 + (i * 7 % 11)}")];
        string[] Stream(string[] rows) => ["stream", Petg, Write("day.csv", ["stress_mpa", .. rows]), "--specimen", "A", .. Data];
        await SucceedAsync(Stream(samples[..1_000]));

        var failed = await RunAsync([.. Stream([.. samples[1_000..140_000], "NaN", "1"]), "--append"]);
        Assert.Matches("(?s)resume it with --append-at 1000.*error: .*--append-at 1000 in place", failed.Error);
        Assert.Contains("past the end", await RefusalAsync([.. Stream(samples), "--append-at", "3000000000"]));
        Assert.Contains("shorter", await RefusalAsync([.. Stream(samples[..50]), "--append-at", "1000"]));
        await SucceedAsync([.. Stream(samples[1_000..]), "--append-at", "1000"]);

        // This run compares the checksum of the specimen's whole load with the file's.
        Assert.Equal(150_000, (await JsonAsync<LifeStatus>(Stream(samples))).SamplesApplied);
    }

    [Fact]
    public async Task Appended_stages_are_resumed_however_often()
    {
        await SucceedAsync(["stream", Alclad, Stages("241,-0.2,400"), "--specimen", "A", .. Data]);
        await SucceedAsync(["stream", Alclad, Stages("224,0.2,20"), "--specimen", "A", "--append", .. Data]);
        string[] resume = ["stream", Alclad, Stages("224,0.2,20", "230,0.2,3"), "--specimen", "A", "--append-at", "1", .. Data];

        Assert.Equal(423, (await JsonAsync<LifeStatus>(resume)).CyclesApplied);
        Assert.Equal(423, (await JsonAsync<LifeStatus>(resume)).CyclesApplied);
        Assert.Contains("cannot go with", await RefusalAsync([.. resume, "--append"]));
    }

    [Fact]
    public async Task An_interrupted_append_says_how_to_resume()
    {
        string[] stream = ["stream", Petg, Spectrum, "--specimen", "A", .. Data];
        await SucceedAsync(stream);
        using var interrupt = new CancellationTokenSource();
        using var error = new InterruptingWriter(interrupt);

        Assert.Equal(1, await Tool.RunAsync([.. stream, "--append"], new Terminal(TextWriter.Null, error), interrupt.Token));
        Assert.Contains("Interrupted. To resume, run it again with --append-at 1600 ", error.ToString());
    }

    [Fact]
    public async Task A_setting_that_differs_from_the_specimens_is_named()
    {
        string[] stream = ["stream", Petg, Spectrum, "--specimen", "A", .. Data];
        await SucceedAsync([.. stream, "--sample-rate", "40"]);

        var refusal = await RefusalAsync(stream);

        Assert.Contains("settings: --sample-rate is 40 (here: not set).", refusal);
        Assert.DoesNotContain("delete", refusal);
    }

    [Fact]
    public async Task The_http_port_is_told_from_the_grpc_port()
    {
        await using var server = await StartServerAsync();

        var run = await RunAsync("materials", "list", "--server", server.HttpAddress!.Authority, "--api-key", Key);

        Assert.Equal(1, run.Status);
        Assert.Contains("Give the gRPC port", run.Error);
    }

    [Fact]
    public async Task Swapped_arguments_are_called_so()
    {
        Assert.Contains("look swapped", await RefusalAsync("predict", HighLow, Petg));
        Assert.Contains("look swapped", await RefusalAsync(["stream", HighLow, Petg, "--specimen", "A", .. Data]));
    }

    [Fact]
    public async Task A_bad_stage_far_down_is_named_before_the_specimen_has_any()
    {
        var load = Stages([.. Enumerable.Repeat("200,0.2,1", 9_000), "200,10,1"]);

        Assert.Matches("load.csv, row 9,?002", await RefusalAsync(["stream", Alclad, load, "--specimen", "A", .. Data]));
        Assert.Empty((await JsonAsync<ListSpecimensResponse>(["specimens", "list", .. Data])).Specimens);
    }

    [Fact]
    public async Task A_specimen_moves_to_a_server_and_stands_as_it_did()
    {
        await using var server = await StartServerAsync();
        string[] remote = ["--server", server.GrpcAddress.ToString(), "--api-key", Key];
        var before = await JsonAsync<LifeStatus>(["stream", Petg, Spectrum, "--specimen", "A", "--label", "rig=3", .. Data]);

        await SucceedAsync(["specimens", "export", "A", "-o", PathOf("a.json"), .. Data]);
        await SucceedAsync(["specimens", "import", PathOf("a.json"), "--specimen", "B", .. remote]);

        var moved = (await JsonAsync<GetSpecimenResponse>(["specimens", "show", "B", "--report", PathOf("b.html"), .. remote])).Specimen;
        Assert.Equal((before, "3"), (moved.Status, moved.Labels["rig"]));
        Assert.Equal(
            1_600, (await JsonAsync<GetSpecimenHistoryResponse>(["specimens", "show", "B", "--history", .. remote])).Points[^1].Position);
        Assert.DoesNotContain(Key, File.ReadAllText(PathOf("b.html")));
        await SucceedAsync(["specimens", "delete", "B", .. remote]);
        await RefusalAsync(["specimens", "show", "B", .. remote]);
    }

    [Fact]
    public async Task Watching_ends_at_a_failure_on_request()
    {
        await using var server = await StartServerAsync();
        string[] remote = ["--server", server.GrpcAddress.ToString(), "--api-key", Key];
        await SucceedAsync(["stream", Alclad, Stages("241,-0.2,40000"), "--specimen", "A", .. remote]);

        var watch = SucceedAsync(["specimens", "watch", "A", "--until-failure", .. remote]);
        await SucceedAsync(["stream", Alclad, Stages("241,-0.2,90000"), "--specimen", "A", "--append", .. remote]);

        Assert.Contains("(FAILED at 85,719)", (await watch.WaitAsync(TimeSpan.FromMinutes(2))).Output);
    }

    [Fact]
    public async Task A_server_answers_the_same_request_alike_with_another_between()
    {
        await using var server = await StartServerAsync();
        string[] remote = ["--server", server.GrpcAddress.Authority, "--api-key", Key];

        var first = await JsonAsync<LifeStatus>(["predict", Petg, HighLow, .. remote]);
        await SucceedAsync(["predict", Petg, Spectrum, "--repeat", .. remote]);

        Assert.Equal(first, await JsonAsync<LifeStatus>(["predict", Petg, HighLow, .. remote]));
        Assert.Equal(first, await JsonAsync<LifeStatus>("predict", Petg, HighLow));
    }

    [Fact]
    public async Task A_wrong_key_is_not_the_fault_of_the_input()
    {
        await using var server = await StartServerAsync();

        var run = await RunAsync("exponent", Petg, "--server", server.GrpcAddress.ToString(), "--api-key", "wrong");

        Assert.Equal(1, run.Status);
        Assert.Contains("FATIGUE_API_KEY", run.Error);
    }

    private Task<FatigueServer> StartServerAsync() =>
        FatigueServer.StartAsync(new() { Port = 0, HttpPort = 0, DataFolder = PathOf("server"), WriteKeys = Key, Telemetry = false });

    private sealed class InterruptingWriter(CancellationTokenSource interrupt) : StringWriter
    {
        public override void WriteLine(string? value)
        {
            base.WriteLine(value);
            if (value?.StartsWith("Appending", StringComparison.Ordinal) == true)
            {
                interrupt.Cancel();
            }
        }
    }
}
