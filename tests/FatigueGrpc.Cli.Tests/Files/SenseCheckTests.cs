using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Tables whose values belie their headings, and harmless tables that look like them.</summary>
public sealed class SenseCheckTests : ReaderTest
{
    private static readonly (int Stress, int Life)[] Lives =
        [(300, 21_000), (300, 35_000), (250, 160_000), (250, 240_000), (210, 1_900_000), (190, 8_300_000), (170, 9_100_000)];

    [Theory]
    [InlineData("F/S", "F", "S")]
    [InlineData("Cens", "0", "1")]
    [InlineData("Fin", "", "Cens")]
    [InlineData("Fin", "F", "NF")]
    [InlineData("Fin", "", "NF")]
    [InlineData("Befund", "Bruch", "intact")]
    [InlineData("Crack", "crack", "no crack")]
    [InlineData("", "", "->")]
    [InlineData("Mark", "x", "o")]
    [InlineData("B/D", "B", "D")]
    [InlineData("Runout", "F", "T")]
    [InlineData("Result", "failed", "OK")]
    [InlineData("Failure", "Tab", "No failure")]
    [InlineData("État", "rompu", "non rompu")]
    public void Customary_marks_of_a_runout_are_read(string heading, string broke, string survived)
    {
        Assert.Equal([5, 6], Runouts(Marked(heading, broke, survived)));
        Assert.DoesNotContain("Warning", Notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("murtui", "ehjä", "runout")]
    [InlineData("0", "1", "runout")]
    [InlineData("1", "0", "failed")]
    [InlineData("1", "2", "runout")]
    [InlineData("", "+", "runout")]
    [InlineData("x", "", "failed")]
    public void Unknown_marks_on_the_longest_lives_name_the_flag_that_reads_them(string broke, string survived, string role)
    {
        var text = Marked("Tila", broke, survived);
        Assert.Empty(Runouts(text));
        Assert.Contains($"may mark run-outs. To use it give --column {role}=3", Notes, StringComparison.Ordinal);
        Assert.Equal([5, 6], Runouts(text, $"--column {role}=3"));
    }

    [Theory]
    [InlineData("1e7+")]
    [InlineData("10000000 (run-out)")]
    [InlineData("10000000 R")]
    [InlineData("10^7 ->")]
    public void A_life_may_carry_its_own_mark(string life) => Assert.Equal("100// 10000000+", Tests($"stress,cycles\n100,{life}\n"));

    [Fact]
    public void A_legend_in_the_heading_does_not_hide_the_outcome() =>
        AssertRefused(() => Runouts(Marked("Failure (1) / Run-out (0)", "1", "0")), "--column failed=3");

    [Fact]
    public void An_asterisk_after_a_life_is_asked_about()
    {
        AssertRefused(() => Tests("S,N\n100,2000000*\n"), "--runout-at");
        Assert.Equal("100// 2000000+", Tests("S,N\n100,2000000*\n", "--runout-at 2e6"));
    }

    [Theory]
    [InlineData("S,N\n300,51234\n200,912345\n150,2000013\n140,2000250\n", "--runout-at 2e6")]
    [InlineData("S,N\n300,51234\n250,81234\n200,912345\n150,5000000\n", "--runout-at 5e6")]
    [InlineData("S,N,Censored\n300,5123,1\n200,91234,1\n150,7212345,0\n", "--column failed=3")]
    [InlineData("S,N,Suhde\n300,5123,0.1\n200,91234,0.1\n200,4000,-1\n150,70123,-1\n", "--column ratio=3")]
    [InlineData("S,N,Min stress corrected\n300,5123,30\n200,91234,20\n", "--column min=3")]
    [InlineData("S,N\n300,5123\n-999,91234\n", "missing value")]
    [InlineData("S,N\n300000000,5123\n200000000,91234\n", "--unit")]
    [InlineData("S,N\n0.8,5123\n0.6,91234\n", "shares of the strength")]
    [InlineData("S,N\n300,3.7\n250,4.9\n200,6.1\n", "--column log-cycles=2")]
    [InlineData("S,N\n300,20.5\n250,140.2\n200,2400.5\n", "(x1000)")]
    [InlineData("Smax,R,N\n-350,10,900\n", "minimum of -3,500 MPa")]
    [InlineData("max_stress_mpa,stress_ratio,cycles\n-350,10,900\n", "--column peak=1")]
    [InlineData("S,N,Seos\n500,900,A\n400,9100,A\n300,210000,A\n400,310,B\n300,9000,B\n200,810000,B\n", "--where Seos=A")]
    [InlineData("S,N\n500,900\n400,9100\nSecond plate\n400,310\n", "--rows")]
    [InlineData("S,N,Specimen\n500,900,A1\n400,9100,A2\n300,210000,A3\n400,310,B1\n300,9000,B2\n200,810000,B3\n", "\"Specimen=A*\"")]
    [InlineData("S,N,A-ratio\n300,5123,0.82\n200,91234,0.82\n", "R = (1 - A)/(1 + A)")]
    [InlineData("S,N,Cracked (1) or sound (0)\n300,5123,1\n250,91234,1\n200,5123456,0\n", "--column failed=3")]
    [InlineData("S,N,failed\n300,5123,\n200,91234,\n", "every test is read as a run-out")]
    [InlineData("S,N\n414*,900\n", "footnote")]
    public void A_doubtful_table_of_tests_gets_a_warning(string text, string words)
    {
        Tests(text);
        Assert.Contains(Notes.Split('\n'), note => note.StartsWith("Warning: ", StringComparison.Ordinal) && note.Contains(words));
    }

    [Theory]
    [InlineData("S,N,Batch\n300,5123,1\n300,6500,2\n200,91234,2\n200,120345,1\n150,812345,1\n150,700123,2\n")]
    [InlineData("S,N,Thickness\n300,5123,0.5\n200,91234,0.5\n200,41000,0.8\n150,701234,0.8\n")]
    [InlineData("S,N,Operator\n300,5123,NF\n200,91234,DL\n200,71000,NF\n150,701234,NF\n300,4100,DL\n")]
    [InlineData("S,N\n400,10000\n300,100000\n250,400000\n200,1000000\n")]
    [InlineData("S,N,runout\n300,5123,0\n150,10000000,1\n140,10000000,1\n")]
    [InlineData("max_stress_mpa,stress_ratio,cycles\n-35,10,900\n300,0.1,900\n")]
    public void An_ordinary_table_gets_none(string text)
    {
        Tests(text);
        Assert.DoesNotContain("Warning", Notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Cumulative cycles", "")]
    [InlineData("Lastspiele kumuliert", "")]
    [InlineData("Total cycles", "--column total-cycles=2")]
    public void A_running_total_is_differenced(string heading, string flags) =>
        Assert.Equal([100, 150], Stages($"Smax,{heading}\n250,100\n200,250\n", flags).Select(stage => stage.Cycles));

    [Theory]
    [InlineData("lower,upper,count\n0,10,500\n10,20,50\n20,30,5\n", "--column range-from=1")]
    [InlineData("Range,Half cycles,Full cycles\n10,2,500\n20,1,50\n", "may hold cycles too")]
    [InlineData("Smax,cycles,Blocks\n250,100,50\n200,10,50\n", "each row is applied once")]
    [InlineData("Gauge,Smax,cycles\nA,250,100\nB,200,10\n", "--where Gauge=A")]
    public void A_doubtful_load_gets_a_warning(string text, string words)
    {
        Stages(text);
        Assert.Contains(words, Notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Total cycles")]
    [InlineData("End cycle")]
    public void A_total_that_rises_is_asked_about_even_in_two_rows(string heading) =>
        AssertRefused(() => Stages($"Smax,{heading}\n250,100\n200,250\n"), "--column total-cycles=2", "--column cycles=2");

    [Theory]
    [InlineData("Smax,cycles\n250,100\n200,200\n250,300\n", true)]
    [InlineData("Smax,N\n250,100\n200,270\n250,300\n", true)]
    [InlineData("Smax,N\n250,100\n200,2700\n150,30000\n", false)]
    [InlineData("Smax,N\n250,100\n200,100\n250,100\n", false)]
    public void Rising_counts_get_a_warning_unless_the_stress_falls(string text, bool warns)
    {
        Stages(text);
        Assert.Equal(warns, Notes.Contains("--column total-cycles=2", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("time,channel,stress\n0,A,1\n0,B,50\n1,A,2\n1,B,51\n", "channel=A")]
    [InlineData("anturi,time,stress\nA,0,1\nB,0,50\nA,1,2\nB,1,51\n", "anturi=A")]
    public void A_long_format_log_names_the_flag_that_picks_a_channel(string text, string condition)
    {
        Signal(text, "--column stress");
        Assert.Contains($"--where {condition}", Notes, StringComparison.Ordinal);
        Assert.Equal([1, 2], Signal(text, $"--column stress --where {condition}"));
    }

    [Fact]
    public void A_second_channel_is_noticed_however_late_it_begins()
    {
        var rows = Enumerable.Range(0, 2000).Select(i => $"{i},{(i < 1500 ? 1 : 2)},{i % 7}\n");
        Signal("time,sensor,stress\n" + string.Concat(rows), "--column stress");
        Assert.Contains("--where sensor=1", Notes, StringComparison.Ordinal);
    }

    private static string Marked(string heading, string broke, string survived) =>
        $"Smax,N,{heading}\n" + string.Concat(Lives.Select((test, i) => $"{test.Stress},{test.Life},{(i < 5 ? broke : survived)}\n"));

    private IEnumerable<int> Runouts(string text, string flags = "") =>
        [.. TestTable.Read("-", Options(flags, Utf8(text))).Items.Index().Where(test => test.Item.Runout).Select(test => test.Index)];

    private IReadOnlyList<V1.Stage> Stages(string text, string flags = "") =>
        Assert.IsType<StageFile>(LoadFile.Open("-", Options(flags, Utf8(text)))).Stages.Items;
}
