using System.Text;
using System.Text.Json;
using FatigueGrpc.Client;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Signals;

public sealed class ResumeTests : StreamTest
{
    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public async Task Half_a_number_never_reaches_a_specimen(string encoding)
    {
        File.WriteAllText(Log, "stress\r\n5\r\n20\r\n2", Encoding.GetEncoding(encoding));
        Assert.Contains("--finished", (await SucceedAsync(Stream("--specimen", "A"))).Error);
        await AssertLoadAsync("A", [5, 20]);

        File.WriteAllText(Log, "stress\r\n5\r\n20\r\n25\r\n7", Encoding.GetEncoding(encoding));
        await SucceedAsync(Stream("--specimen", "A", "--finished"));
        await SucceedAsync(Stream("--specimen", "A"));
        await AssertLoadAsync("A", [5, 20, 25, 7]);
    }

    [Fact]
    public async Task A_table_of_stages_needs_no_last_line_end()
    {
        File.WriteAllText(Log, "max_stress_mpa,stress_ratio,cycles\n20,0.1,400");
        Assert.Contains("is sent as it stands", (await SucceedAsync(Stream("--specimen", "A"))).Error);
        Assert.Equal(400, (await JsonAsync<LifeStatus>(Stream("--specimen", "A"))).CyclesApplied);

        File.WriteAllText(Log, "max_stress_mpa,stress_ratio,cycles\n20,0.1,3600\n");
        Assert.Equal(4000, (await JsonAsync<LifeStatus>(Stream("--specimen", "A", "--append"))).CyclesApplied);
    }

    [Fact]
    public async Task Append_on_a_file_that_has_grown_sends_only_the_new_part()
    {
        foreach (var (from, to) in new[] { (0, 30), (0, 50), (50, 70), (50, 100) })
        {
            File.WriteAllText(Log, $"stress\n{Lines(from, to)}");
            await SucceedAsync(Stream("--specimen", "A", "--append"));
            await AssertLoadAsync("A", Samples(0, to));
        }

        Assert.Contains("applies it again", (await SucceedAsync(Stream("--specimen", "A", "--append"))).Error);
        await AssertLoadAsync("A", [.. Samples(0, 100), .. Samples(50, 100)]);
    }

    [Fact]
    public async Task Stages_that_may_be_old_or_new_are_asked_about()
    {
        Write("log", "max_stress_mpa,stress_ratio,cycles", "20,0.1,400");
        await SucceedAsync(Stream("--specimen", "A"));
        File.AppendAllText(Log, "15,0.1,30\n");

        Assert.Matches("--append-at 0;.*--append-at 1", await RefusalAsync(Stream("--specimen", "A", "--append")));
        Assert.Equal(830, (await JsonAsync<LifeStatus>(Stream("--specimen", "A", "--append-at", "1"))).CyclesApplied);
    }

    [Fact]
    public async Task Append_at_compares_the_part_that_it_skips()
    {
        File.WriteAllText(Log, $"stress\n{Lines(0, 30)}");
        await SucceedAsync(Stream("--specimen", "A"));
        File.WriteAllText(Log, $"stress\n{Lines(30, 50)}");
        await SucceedAsync(Stream("--specimen", "A", "--append"));

        File.WriteAllText(Log, $"stress\n{Lines(31, 90)}");
        Assert.Contains("does not begin with", await RefusalAsync(Stream("--specimen", "A", "--append-at", "30")));
        Assert.Contains("cannot be compared", (await SucceedAsync(Stream("--specimen", "A", "--append-at", "31"))).Error);
        await AssertLoadAsync("A", Samples(0, 90));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_specimen_goes_on_whatever_becomes_of_its_stored_material(bool isDeleted)
    {
        var material = MaterialJson.Parse(File.ReadAllText(Petg));
        await Client.CreateMaterialAsync(new CreateMaterialRequest { Material = material });
        string[] stream = ["stream", material.Name, Log, "--specimen", "A", .. Remote];
        File.WriteAllText(Log, $"stress\n{Lines(0, 30)}");
        await SucceedAsync(stream);
        await Client.DeleteMaterialAsync(new DeleteMaterialRequest { Name = material.Name });
        if (!isDeleted)
        {
            material.TensileStrengthMpa += 1;
            await Client.CreateMaterialAsync(new CreateMaterialRequest { Material = material });
        }

        File.AppendAllText(Log, Lines(30, 40));
        Assert.Contains("its own copy", (await SucceedAsync(stream)).Error);
        await AssertLoadAsync("A", Samples(0, 40));
    }

    [Fact]
    public async Task A_rate_that_changes_as_the_file_grows_does_not_lock_the_specimen_out()
    {
        File.WriteAllText(Log, "time,stress\n0,5\n0.33,9\n");
        await SucceedAsync(Stream("--specimen", "A"));
        File.AppendAllText(Log, "0.67,6\n1,8\n");
        await SucceedAsync(Stream("--specimen", "A"));
        await AssertLoadAsync("A", [5, 9, 6, 8]);
    }

    [Fact]
    public async Task A_group_resumes_each_channel_from_its_own_position()
    {
        File.WriteAllText(Log, $"time,G1,G2\n{Rows(0, 40)}");
        await SucceedAsync(Stream("--group", "frame", "--column", "G2", "--slope", "4", "--alarm", "0.5"));
        File.AppendAllText(Log, Rows(40, 300));

        var run = await SucceedAsync(
            Stream("--group", "frame", "--all-columns", "--slope", "4", "--alarm", "0.9", "0.8", "--quiet-alarm", "600", "--json"));

        await AssertLoadAsync("frame/G1", Samples(0, 300));
        await AssertLoadAsync("frame/G2", Samples(0, 300, 1));
        var resumed = (await FindAsync("frame/G2"))!;
        Assert.Equal(("frame", "0.8 0.9", 600),
            (resumed.Group, string.Join(' ', resumed.AlarmSettings.LifeUsedLevels), resumed.AlarmSettings.QuietSeconds));
        using var json = JsonDocument.Parse(run.Output);
        var channels = json.RootElement.GetProperty("channels").EnumerateArray().ToList();
        var used = channels.ConvertAll(channel => channel.GetProperty("summary").GetProperty("lifeUsed").GetDouble());
        Assert.True(used is [var worst, var other] && worst > other);
        Assert.All(channels, channel => Assert.Equal(4, channel.GetProperty("equivalentLoads")[0].GetProperty("slope").GetDouble()));
    }

    [Fact]
    public async Task A_broken_gauge_stops_only_its_own_specimen_and_a_wrong_file_stops_all()
    {
        File.WriteAllText(Log, $"time,G1,G2\n{Rows(0, 20)}2.0,NaN,{Samples(20, 21, 1)[0]}\n{Rows(21, 30)}");
        Assert.Contains("frame/G1 gets no more load", (await SucceedAsync(Stream("--group", "frame", "--all-columns"))).Error);
        await AssertLoadAsync("frame/G1", Samples(0, 20));

        File.WriteAllText(Log, $"time,G1,G2\n{Rows(1, 90)}");
        Assert.Contains("does not begin with", await RefusalAsync(Stream("--group", "frame", "--all-columns")));
        await AssertLoadAsync("frame/G2", Samples(0, 30, 1));
    }

    [Theory]
    [InlineData("--group NAME", "--all-columns", "--specimen", "A")]
    [InlineData("--specimen ID", "--column", "G1")]
    [InlineData("0.8 for 80 %", "--group", "frame", "--alarm", "80")]
    public async Task Flags_that_cannot_be_followed_are_refused(string words, params string[] flags)
    {
        File.WriteAllText(Log, $"time,G1,G2\n{Rows(0, 5)}");
        Assert.Contains(words, await RefusalAsync(Stream(flags)));
    }

    [Fact]
    public async Task More_channels_than_a_connection_usually_has_streams_all_arrive()
    {
        var rows = Enumerable.Range(0, 6)
            .Select(row => string.Join(',', Enumerable.Range(0, 130).Select(gauge => Samples(row, row + 1, gauge)[0])));
        Write("log", [string.Join(',', Enumerable.Range(0, 130).Select(gauge => $"G{gauge}")), .. rows]);
        await SucceedAsync(Stream("--group", "frame", "--all-columns"));
        await AssertLoadAsync("frame/G129", Samples(0, 6, 129));
    }
}
