using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Tests.Signals;

/// <summary>Made-up files in the layouts of loggers and test machines.</summary>
public sealed class LoggerExportTests : SignalTest
{
    private const string Campbell = """
        "TOA5","Bridge","CR1000X","1","OS","CPU:b.CR1X","2","Fast"
        "TIMESTAMP","RECORD","SG1","SG2"
        "TS","RN","microstrain","microstrain"
        "","","Smp","Avg"
        "2021-06-18 21:00:00.000",0,0,0
        "2021-06-18 21:00:00.005",1,500,7
        "2021-06-18 21:00:00.010",2,0,0
        """;

    private const string Catman = "HBM_CATMAN_DATAFILE_40\n\nCHANNELS: 3\n\nTime  1 - default sample rate\tSG1\tSG2\n"
        + "s\tmicrostrain\tmicrostrain\nT0 =05.11.2026 12:13:58\tT0 =05.11.2026 12:13:58\tT0 =05.11.2026 12:13:58\n"
        + "dt =5 ms\tdt =5 ms\tdt =5 ms\n-\tfg = 20 Hz\tfg = 20 Hz\n\n0,000\t0\t0\n0,005\t500\t7\n0,010\t0\t0\n";

    [Theory]
    [InlineData(Campbell)]
    [InlineData(Catman)]
    public void Settings_below_the_units_are_not_taken_for_the_header(string text)
    {
        var channels = Channels(text);

        Assert.Equal([("SG1", "microstrain", 200), ("SG2", "microstrain", 200)], channels.Select(
            each => (each.Channel.Name, each.Channel.FileUnit, (int)Math.Round(each.Channel.SampleRateHz ?? 0))));
        Assert.Equal([0, 500, 0], channels[0].Samples);
    }

    [Theory]
    [InlineData("Stroke,Force\nmm,kN\n0.1,1\n0.2,9\n\nBlock 2\nForce,Ext\nkN,mm\n5,0.01\n80,0.02\n", "9-")]
    [InlineData("Stroke,Force\nmm,kN\n0.1,1\n0.2,9\n\nBlock 2\nForce,1944\nkN,mm\n5,0.01\n80,0.02\n", "9-")]
    [InlineData("Stroke,Force (kN)\n0.1,1\n0.2,9\nForce (kN),Ext\n5,0.01\n80,0.02\n", "5-")]
    public void Chosen_rows_are_read_under_their_own_header(string text, string rows) =>
        Assert.Equal([50, 800], Signal(text, $"--column Force --rows {rows} --area 100"));

    [Theory]
    [InlineData("%")]
    [InlineData("!")]
    public void A_comment_mark_before_the_header_is_no_column(string mark) =>
        Assert.Equal([0, 100, 0], Signal($"{mark} time stress\n0.0 0\n0.1 100\n0.2 0\n"));

    [Theory]
    [InlineData("1000", true)]
    [InlineData("6", false)]
    public void A_long_pause_among_uneven_times_is_a_gap(string last, bool isGap)
    {
        Signal($"time,stress\n0,0\n0.4,200\n1.1,0\n1.4,200\n2.2,0\n{last},200\n");
        Assert.Equal(isGap, Notes.Contains("has a gap", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("0\n0.0012\n-0.0003\n", "", true)]
    [InlineData("0\n0.0012\n-0.0003\n", "--unit MPa", false)]
    [InlineData("stress (MPa)\n0\n0.5\n", "", false)]
    [InlineData("0\n12\n-3\n", "", false)]
    public void A_signal_without_a_unit_that_never_reaches_1_MPa_may_be_a_strain(string text, string flags, bool isWarned)
    {
        Signal(text, flags);
        Assert.Equal(isWarned, Notes.Contains("give --modulus", StringComparison.Ordinal));
    }

    [Fact]
    public void The_advice_for_two_counters_names_the_running_total()
    {
        var log = Utf8($"Cycle,Smax,Smin,Count\n{string.Concat(Enumerable.Range(1, 20).Select(i => $"{i},170,-170,{i}\n"))}");
        AssertRefused(() => LoadFile.Open("-", Options("", log)), "--column total-cycles=NAME");

        LoadFile.Open("-", Options("--column cycles=Cycle", log)).Dispose();
        Assert.Contains("--column total-cycles=1", Notes, StringComparison.Ordinal);
    }
}
