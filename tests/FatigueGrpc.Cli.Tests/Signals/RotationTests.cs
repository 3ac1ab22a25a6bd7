namespace FatigueGrpc.Cli.Tests.Signals;

public sealed class RotationTests : StreamTest
{
    private static readonly string[] Gauge = ["--specimen", "A", "--column", "G1"];

    [Fact]
    public async Task Every_file_that_is_rotated_while_the_server_is_away_is_sent()
    {
        File.WriteAllText(Log, $"stress\n{Lines(0, 100)}");
        using var tool = new Following(this, "--specimen", "A");
        await tool.HasSentAsync("A", Samples(0, 100));
        await RestartServerAsync(async () =>
        {
            // The second file cannot be sent, so the others have to wait behind it.
            Rotate(1, $"stress\n{Lines(100, 200)}");
            await tool.HasSaidAsync("is a new file");
            for (var file = 2; file < 5; file++)
            {
                Rotate(file, $"stress\n{Lines(100 * file, 100 * (file + 1))}");
                await tool.HasSaidAsync("has taken the name", times: file);
            }
        });

        await tool.HasSentAsync("A", Samples(0, 500));
    }

    [Fact]
    public async Task A_file_that_came_and_went_unseen_is_named_and_so_is_the_gap()
    {
        File.WriteAllText(Log, Table(0, 100));
        File.SetLastWriteTimeUtc(Log, DateTime.UtcNow.AddHours(-1));
        using var tool = new Following(this, Gauge);
        await tool.HasSentAsync("A", Samples(0, 100));
        File.WriteAllText(PathOf("log.2"), Table(100, 200));
        Rotate(1, Table(200, 300));

        await tool.HasSaidAsync("the load in log.2 is probably missing");
        await tool.HasSaidAsync("a gap of 10 s");
        await tool.HasSentAsync("A", [.. Samples(0, 100), .. Samples(200, 300)]);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(20_000)]
    public async Task The_old_file_is_read_until_the_new_one_has_samples(int rows)
    {
        File.WriteAllText(Log, Table(0, rows));
        using var tool = new Following(this, Gauge);
        await tool.HasSentAsync("A", Samples(0, rows));
        Rotate(1, Table(0, 0));
        await tool.HasSaidAsync("has taken the name");
        for (var more = 0; more < 2; more++)
        {
            File.AppendAllText(PathOf("log.1"), Rows(rows + more, rows + more + 1));
            await tool.HasSentAsync("A", Samples(0, rows + more + 1));
        }

        File.AppendAllText(Log, Rows(rows + 2, rows + 9));
        await tool.HasSentAsync("A", Samples(0, rows + 9));
        Assert.DoesNotContain("gap", (await tool.StopAsync()).Error);
    }

    [Fact]
    public async Task A_log_that_is_trimmed_stops_the_command_and_the_remedy_sends_each_sample_once()
    {
        File.WriteAllText(Log, Table(0, 200));
        using (var tool = new Following(this, Gauge))
        {
            await tool.HasSentAsync("A", Samples(0, 200));
            Replace(Table(100, 300));
            var run = await tool.EndAsync();
            Assert.Equal(2, run.Status);
            Assert.Matches("begins 10 s before the end.*To skip them, give --append-at 100 ", run.Error);
        }

        await SucceedAsync(Stream([.. Gauge, "--append-at", "100"]));
        File.AppendAllText(Log, Rows(300, 310));
        Assert.Contains("had with --append-at 100,", await RefusalAsync(Stream([.. Gauge, "--append"])));
        await AssertLoadAsync("A", Samples(0, 300));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_commanded_signal_that_is_the_same_in_each_rotated_file_is_sent_each_time(bool hasTime)
    {
        double[] block = [.. Enumerable.Range(0, 2000).Select(i => 5.0 + (i % 4))];
        var text = hasTime ? $"time,stress\n{string.Concat(block.Select((sample, i) => $"{i / 10.0},{sample}\n"))}"
            : $"stress\n{string.Concat(block.Select(sample => $"{sample}\n"))}";
        File.WriteAllText(Log, text);
        File.SetLastWriteTimeUtc(Log, DateTime.UtcNow.AddHours(-1));
        using var tool = new Following(this, "--specimen", "A");
        await tool.HasSentAsync("A", block);
        Rotate(1, text);
        await tool.HasSentAsync("A", [.. block, .. block]);
    }

    [Fact]
    public async Task A_new_copy_of_the_same_record_is_continued_with_a_warning()
    {
        File.WriteAllText(Log, Table(0, 500));
        using var tool = new Following(this, Gauge);
        await tool.HasSentAsync("A", Samples(0, 500));
        Replace(Table(0, 600));
        await tool.HasSaidAsync("a new copy of the same record");
        await tool.HasSentAsync("A", Samples(0, 600));
    }

    [Fact]
    public async Task A_successor_without_its_header_is_refused_for_that_reason()
    {
        File.WriteAllText(Log, Table(0, 50));
        using var tool = new Following(this, Gauge);
        await tool.HasSentAsync("A", Samples(0, 50));
        Replace(Rows(50, 100));
        var run = await tool.EndAsync();
        Assert.True(run.Status == 2 && run.Error.Contains("has no header"), run.Error);
    }

    [Fact]
    public async Task A_gap_is_found_across_a_restart_of_the_command()
    {
        File.WriteAllText(Log, Table(0, 100));
        using (var first = new Following(this, [.. Gauge, "--append"]))
        {
            await first.HasSentAsync("A", Samples(0, 100));
            await first.StopAsync();
        }

        Rotate(1, Table(200, 300));
        using var second = new Following(this, [.. Gauge, "--append"]);
        await second.HasSaidAsync("a gap of 10 s");
        await second.HasSaidAsync($"Appending {Log} at position 100.");
    }

    private static string Table(int from, int to) => $"time,G1,G2\n{Rows(from, to)}";

    private void Rotate(int number, string text)
    {
        File.Move(Log, PathOf($"log.{number}"));
        Replace(text);
    }

    private void Replace(string text)
    {
        File.WriteAllText(PathOf("draft"), text);
        File.Move(PathOf("draft"), Log, overwrite: true);
    }
}
