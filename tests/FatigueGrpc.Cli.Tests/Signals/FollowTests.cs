using FatigueGrpc.Client;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Cli.Tests.Signals;

public sealed class FollowTests : StreamTest
{
    // A short file is read again each time that it grows, and a long one is read once.
    private const int Short = 5;
    private const int Long = 20_000;

    [Theory]
    [InlineData(Short)]
    [InlineData(Long)]
    public async Task Half_a_line_is_held_back_through_restarts_of_the_tool_and_the_server(int rows)
    {
        var next = Lines(rows, rows + 3);
        File.WriteAllText(Log, $"stress\n{Lines(0, rows)}{next[..1]}");
        using (var first = new Following(this, "--specimen", "A", "--json"))
        {
            await first.HasSentAsync("A", Samples(0, rows));
            File.AppendAllText(Log, next[1..]);
            await first.HasSentAsync("A", Samples(0, rows + 3));
            await RestartServerAsync(() => File.AppendAllText(Log, Lines(rows + 3, rows + 6)));
            await first.HasSentAsync("A", Samples(0, rows + 6));
            Assert.Equal(rows + 6, JsonParser.Default.Parse<LifeStatus>((await first.StopAsync()).Output).SamplesApplied);
        }

        File.AppendAllText(Log, Lines(rows + 6, rows + 9));
        using var second = new Following(this, "--specimen", "A");
        await second.HasSentAsync("A", Samples(0, rows + 9));
    }

    [Fact]
    public async Task A_file_that_is_not_there_yet_is_waited_for_and_followed_as_it_becomes_long()
    {
        using var tool = new Following(this, "--group", "frame", "--all-columns");
        await tool.HasSaidAsync("Waiting for samples");
        File.WriteAllText(Log, $"time,G1,G2\n{Rows(0, 3)}");
        await tool.HasSentAsync("frame/G2", Samples(0, 3, 1));
        File.AppendAllText(Log, Rows(3, Long));
        await tool.HasSentAsync("frame/G2", Samples(0, Long, 1));
        File.AppendAllText(Log, Rows(Long, Long + 1));
        await tool.HasSentAsync("frame/G1", Samples(0, Long + 1));
        Assert.Equal(10, (await FindAsync("frame/G1"))!.Settings.Signal.SampleRateHz);
    }

    [Theory]
    [InlineData(Short)]
    [InlineData(Long)]
    public async Task A_rotated_file_is_read_to_its_end_and_its_successor_follows(int rows)
    {
        File.WriteAllText(Log, $"stress\n{Lines(0, rows)}");
        using (var first = new Following(this, "--specimen", "A"))
        {
            await first.HasSentAsync("A", Samples(0, rows));
            File.Move(Log, PathOf("log.1"));
            File.AppendAllText(PathOf("log.1"), Lines(rows, rows + 2));
            File.WriteAllText(Log, $"stress\n{Lines(rows + 2, rows + 6)}");
            await first.HasSentAsync("A", Samples(0, rows + 6));
            await first.StopAsync();
        }

        File.AppendAllText(Log, Lines(rows + 6, rows + 8));
        using var second = new Following(this, "--specimen", "A");
        await second.HasSentAsync("A", Samples(0, rows + 8));
    }

    [Theory]
    [InlineData(Short, 3)]
    [InlineData(Long, 3)]
    [InlineData(Long, 2 * Long)]
    public async Task A_file_that_is_emptied_and_written_again_is_new_load(int rows, int more)
    {
        File.WriteAllText(Log, $"stress\n{Lines(0, rows)}");
        using var tool = new Following(this, "--specimen", "A");
        await tool.HasSentAsync("A", Samples(0, rows));
        Overwrite($"stress\n{Lines(rows, rows + more)}");
        await tool.HasSentAsync("A", Samples(0, rows + more));
        await tool.HasSaidAsync("was truncated");
    }

    [Fact]
    public async Task A_file_that_is_cut_back_and_written_again_is_not_applied_twice()
    {
        File.WriteAllText(Log, $"stress\n{Lines(0, 100)}");
        using var tool = new Following(this, "--specimen", "A");
        await tool.HasSentAsync("A", Samples(0, 100));
        Overwrite($"stress\n{Lines(0, 40)}");
        await tool.HasSaidAsync("until it has caught up");
        File.AppendAllText(Log, Lines(40, 120));
        await tool.HasSentAsync("A", Samples(0, 120));
    }

    [Fact]
    public async Task A_successor_in_another_unit_is_refused()
    {
        File.WriteAllText(Log, "stress [ksi]\n1.5\n2.5\n");
        using var tool = new Following(this, "--specimen", "A");
        await tool.HasSaidAsync("Following");
        await Testing.Eventually.TrueAsync(async () => (await FindAsync("A"))?.Progress?.Position == 2);
        Overwrite("1.25\n2.25\n");
        var run = await tool.EndAsync();
        Assert.True(run.Status == 2 && run.Error.Contains("other channels or units"), run.Error);
    }

    [Fact]
    public async Task A_file_that_was_rotated_while_nothing_ran_needs_append()
    {
        File.WriteAllText(Log, $"stress\n{Lines(0, 50)}");
        await SucceedAsync(Stream("--specimen", "A"));
        File.WriteAllText(Log, $"stress\n{Lines(50, 60)}");
        Assert.Contains("--append", await RefusalAsync(Stream("--specimen", "A", "--follow")));

        // The second run finds the file as the first left it.
        for (var run = 0; run < 2; run++)
        {
            using var tool = new Following(this, "--specimen", "A", "--append");
            await tool.HasSaidAsync("Following");
            File.AppendAllText(Log, Lines(60 + run, 61 + run));
            await tool.HasSentAsync("A", Samples(0, 61 + run));
        }
    }

    [Fact]
    public async Task A_TDMS_segment_is_held_back_until_it_is_whole_and_may_be_lengthened()
    {
        var tdms = new TdmsFile();
        double[] Chunk(int from) => [.. Samples(from, from + 4), .. Samples(from, from + 4, 1)];
        var first = tdms.Segment(TdmsFile.NewList, [tdms.Doubles("G1", 4), tdms.Doubles("G2", 4)], Chunk(0));
        var second = tdms.Segment(0, [], Chunk(4));
        File.WriteAllBytes(Log, [.. first, .. second[..^12]]);
        using var tool = new Following(this, "--group", "frame", "--column", "G*");
        await tool.HasSentAsync("frame/G1", Samples(0, 4));
        File.AppendAllBytes(Log, second[^12..]);
        await tool.HasSentAsync("frame/G2", Samples(0, 8, 1));

        // LabVIEW adds a chunk to the last segment, and then corrects its length.
        var lengthened = tdms.Segment(0, [], [.. Chunk(4), .. Chunk(8)]);
        using (var file = File.OpenHandle(Log, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            RandomAccess.Write(file, lengthened.AsSpan(second.Length), first.Length + second.Length);
            await Task.Delay(500);
            RandomAccess.Write(file, lengthened.AsSpan(0, 28), first.Length);
        }

        await tool.HasSentAsync("frame/G1", Samples(0, 12));
        File.AppendAllBytes(Log, tdms.Segment(0, [], Chunk(12)));
        await tool.HasSentAsync("frame/G2", Samples(0, 16, 1));
    }

    [Fact]
    public async Task Alarms_are_shown_as_they_come_and_another_writer_ends_the_command()
    {
        File.WriteAllText(Log, "stress\n3\n4\n");
        using var tool = new Following(this, "--specimen", "A", "--alarm", "1e-6");
        await tool.HasSentAsync("A", [3, 4]);
        File.AppendAllText(Log, "30\n3\n30\n3\n30\n3\n");
        await tool.HasSaidAsync("ALARM A: ");

        await using var other = await Client.OpenRigStreamAsync("A", RigStart.AtEnd);
        File.AppendAllText(Log, "5\n");
        Assert.Equal(1, (await tool.EndAsync()).Status);
    }

    private void Overwrite(string text)
    {
        using var file = new StreamWriter(new FileStream(Log, FileMode.Truncate, FileAccess.Write, FileShare.ReadWrite));
        file.Write(text);
    }
}
