using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Signals;

public sealed class AppendTests : StreamTest
{
    private const string StageHeader = "max_stress_mpa,stress_ratio,cycles\n";
    private const string TotalHeader = "max_stress_mpa,stress_ratio,Cumulative cycles\n";

    [Theory]
    [InlineData(5000, 0)]
    [InlineData(5000, 100)]
    [InlineData(520, 100)]
    public async Task A_followed_file_that_has_lost_its_end_is_not_applied_twice(int rows, int more)
    {
        await AppendAsync($"stress\n{Lines(0, rows)}");
        File.WriteAllText(Log, $"stress\n{Lines(0, rows - 10)}{Lines(rows + 100, rows + 100 + more)}");

        using var tool = new Following(this, "--specimen", "A", "--append");
        var run = await tool.EndAsync();

        Assert.Equal(2, run.Status);
        Assert.Matches($"would count twice.*--append-at {rows} ", run.Error);
        await AssertLoadAsync("A", Samples(0, rows));
    }

    [Fact]
    public async Task Files_that_begin_at_rest_are_told_apart_by_what_follows()
    {
        var rest = string.Concat(Enumerable.Repeat("7.5\n", 2000));
        await AppendAsync($"stress\n{rest}{Lines(0, 50)}");
        Assert.Equal(4110, (await AppendAsync($"stress\n{rest}{Lines(50, 110)}")).SamplesApplied);
    }

    [Fact]
    public async Task An_earlier_file_may_be_repeated_with_a_warning_in_any_length()
    {
        await AppendAsync($"stress\n{Lines(0, 50)}");
        await AppendAsync($"stress\n{Lines(50, 100)}");

        File.WriteAllText(Log, $"stress\n{Lines(0, 60)}");
        Assert.Contains("count twice", (await SucceedAsync(Stream("--specimen", "A", "--append"))).Error);
        File.WriteAllText(Log, $"stress\n{Lines(0, 50)}");
        Assert.Contains("applies it again", (await SucceedAsync(Stream("--specimen", "A", "--append"))).Error);
        await AssertLoadAsync("A", [.. Samples(0, 100), .. Samples(0, 60), .. Samples(0, 50)]);
    }

    [Fact]
    public async Task A_cut_file_with_a_running_clock_is_not_appended_again()
    {
        static string Table(int rows) => $"time,stress\n{string.Concat(Samples(0, rows).Select((sample, i) => $"{500 + i},{sample}\n"))}";
        await AppendAsync(Table(100));
        File.WriteAllText(Log, Table(90));

        Assert.Contains("would count twice", await RefusalAsync(Stream("--specimen", "A", "--append")));
        await AssertLoadAsync("A", Samples(0, 100));
    }

    // The first file has 100 samples, one a second, from 23:58:00 on the last of February.
    [Theory]
    [InlineData("dd/MM/yyyy HH:mm:ss", 100, 0, null)]
    [InlineData("dd/MM/yyyy HH:mm:ss", 130, 0, "a gap of 30 s")]
    [InlineData("dd/MM/yyyy HH:mm:ss", 86_500, 0, "a gap of 24 h")]
    [InlineData("yyyy-MM-ddTHH:mm:ss", 80, 2, "--append-at 80 ")]
    [InlineData("yyyy-MM-ddTHH:mm:ss", -500, 0, "out of order")]
    [InlineData("HH:mm:ss", 130, 0, "a gap of 30 s")]
    [InlineData("HH:mm:ss", 80, 0, "begins 20 s before")]
    [InlineData("yyyyMMddHHmmss", 130, 0, "a gap of 30 s")]
    public async Task The_first_time_of_a_file_is_compared_with_the_last_one_sent(string format, int start, int status, string? words)
    {
        string Stamp(int second) =>
            new DateTime(2024, 2, 29, 23, 58, 0).AddSeconds(second).ToString(format, System.Globalization.CultureInfo.InvariantCulture);
        string Table(int second, int from) =>
            $"time,stress\n{string.Concat(Samples(from, from + 100).Select((sample, i) => $"{Stamp(second + i)},{sample}\n"))}";
        await AppendAsync(Table(0, 0));
        File.WriteAllText(Log, Table(start, 100));

        var run = await RunAsync(Stream("--specimen", "A", "--append"));

        Assert.Equal(status, run.Status);
        Assert.True(words is null ? !run.Error.Contains("warning: A: ") : run.Error.Contains(words), run.Error);
        await AssertLoadAsync("A", Samples(0, status == 0 ? 200 : 100));
    }

    [Fact]
    public async Task A_clock_that_starts_again_is_no_overlap()
    {
        static string Table(double first, int from) =>
            $"time,stress\n{string.Concat(Samples(from, from + 100).Select((sample, i) => $"{first + (i / 10.0):F3},{sample}\n"))}";
        await AppendAsync(Table(0.01, 0));
        File.WriteAllText(Log, Table(0.3, 100));
        Assert.DoesNotContain("warning: A: ", (await SucceedAsync(Stream("--specimen", "A", "--append"))).Error);
    }

    [Fact]
    public async Task The_same_samples_at_a_later_time_are_new_load()
    {
        static string Table(int from, int rows) =>
            $"time,stress\n{string.Concat(Enumerable.Range(from, rows).Select(i => $"{i},{5 + (i % 4)}\n"))}";
        await AppendAsync(Table(0, 100));
        Assert.Equal(220, (await AppendAsync(Table(100, 120))).SamplesApplied);
    }

    [Fact]
    public async Task A_file_that_has_gained_half_a_line_is_not_applied_again()
    {
        await AppendAsync($"stress\n{Lines(0, 50)}");
        Assert.Equal(50, (await AppendAsync($"stress\n{Lines(0, 50)}2")).SamplesApplied);
    }

    [Theory]
    [InlineData("3000", 5000)]
    [InlineData("0", 8000)]
    public async Task A_running_total_that_may_go_on_is_asked_about(string before, double cycles)
    {
        await AppendAsync($"{TotalHeader}20,0.1,1000\n20,0.1,2000\n20,0.1,3000\n");
        File.WriteAllText(Log, $"{TotalHeader}20,0.1,4000\n20,0.1,5000\n");
        Assert.Matches("--total-before 3000;.*--total-before 0", await RefusalAsync(Stream("--specimen", "A", "--append")));

        string[] flags = ["--specimen", "A", "--total-before", before];
        Assert.Equal(cycles, (await JsonAsync<LifeStatus>(Stream([.. flags, "--append"]))).CyclesApplied);
        File.AppendAllText(Log, "20,0.1,5500\n");
        Assert.Equal(cycles + 500, (await JsonAsync<LifeStatus>(Stream(flags))).CyclesApplied);
    }

    [Fact]
    public async Task The_unfinished_row_of_a_running_total_is_held_back()
    {
        Assert.Equal(10, (await SendAsync($"{TotalHeader}20,0.1,10\n20,0.1,25")).CyclesApplied);
        Assert.Equal(2500, (await SendAsync($"{TotalHeader}20,0.1,10\n20,0.1,2500\n")).CyclesApplied);
    }

    [Fact]
    public async Task A_stage_that_was_sent_half_written_gets_its_other_cycles()
    {
        Assert.Equal(25, (await SendAsync($"{StageHeader}15,0.1,25")).CyclesApplied);
        Assert.Equal(250, (await SendAsync($"{StageHeader}15,0.1,250")).CyclesApplied);
        Assert.Equal(25_001, (await SendAsync($"{StageHeader}15,0.1,25000\n16,0.1,1")).CyclesApplied);
        for (var run = 0; run < 2; run++)
        {
            Assert.Equal(25_100, (await SendAsync($"{StageHeader}15,0.1,25000\n16,0.1,100\n")).CyclesApplied);
        }
    }

    [Fact]
    public async Task A_stress_that_was_sent_half_written_is_not_answered_with_append_alone()
    {
        await SendAsync("cycles,stress_ratio,max_stress_mpa\n400,0.1,2");
        File.AppendAllText(Log, "0\n");
        Assert.Contains("do not append all of it", await RefusalAsync(Stream("--specimen", "A")));
    }

    private Task<LifeStatus> AppendAsync(string text) => SendAsync(text, "--append");

    private Task<LifeStatus> SendAsync(string text, params string[] flags)
    {
        File.WriteAllText(Log, text);
        return JsonAsync<LifeStatus>(Stream(["--specimen", "A", .. flags]));
    }
}
