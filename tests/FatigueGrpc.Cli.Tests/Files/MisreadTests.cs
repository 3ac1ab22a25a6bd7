using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Files whose numbers mean something else than they seem to, and their harmless look-alikes.</summary>
public sealed class MisreadTests : ReaderTest
{
    [Theory]
    [InlineData("Stress ± (MPa)", 90, "")]
    [InlineData("±S (MPa)", 90, "")]
    [InlineData("Stress +/- (MPa)", 90, "")]
    [InlineData("Stress (± MPa)", 90, "")]
    [InlineData("Load p-p (kN)", 9, "--area 50")]
    [InlineData("Load (kN, pk-pk)", 9, "--area 50")]
    [InlineData("Peak-to-peak stress", 180, "")]
    [InlineData("Stress amplitude (peak to peak)", 180, "")]
    [InlineData("Applied stress", 200, "")]
    public void Plus_minus_is_an_amplitude_and_peak_to_peak_a_range(string heading, int value, string flags) =>
        Assert.Equal("200//0.1 5000", Tests($"{heading};R;N\n{value};0.1;5000\n", flags));

    [Theory]
    [InlineData("Smax,R,Cycles,Notes\n45,0.4,10,000\n", "", "one number")]
    [InlineData("Smax,R,Cycles,\n45,0.4,10,000\n", "", "one number")]
    [InlineData("Smax,R,Cycles,Batch\n45,0.4,8,400\n30,0.4,116,159\n", "", "one number")]
    [InlineData("Smax R Nf Notes\n350 0.1 8 400\n", "", "one number")]
    [InlineData("Nf,R,Smax,Notes\n5000,0.1,1,200\n", "", "one number")]
    [InlineData("Smax,R,Nf\n400,0.1,1250\n\nRun-outs\nSmax,R,Nf\n180,0.1,10000000\n", "", "not marked as a run-out")]
    [InlineData("Cycles in thousands\nSmax,R,Cycles\n45,0.4,10\n", "", "multiple of cycles")]
    [InlineData("Smax,R,Cycles\n45,0.4,10\n\nLives are x 10^6\n", "", "multiple of cycles")]
    [InlineData("Stress amplitude tests\nStress,R,Cycles\n180,0.1,1250\n", "", "--column amplitude=1")]
    [InlineData("R = -1\nSmax,Nf\n400,1250\n", "--stress-ratio 0.1", "names a stress ratio")]
    [InlineData("Fmax (kN),Area (mm2),R,N\n28,70,0.1,1250\n28,80,0.1,8400\n", "--area 70", "is 80, not 70")]
    [InlineData("Smax (tsi),R,N\n20,0.1,5000\n", "--unit MPa", "Convert the column")]
    [InlineData("Smax,R,N\n200,0.1,5000\n", "--column total-cycles=N", "one part's load")]
    public void What_would_be_misread_is_refused(string text, string flags, string words) => AssertRefused(() => Tests(text, flags), words);

    [Theory]
    [InlineData("Smax,R,N,Temp (C)\n200,0.1,500,300\n", "", "200//0.1 500")]
    [InlineData("Smax,R,N,Batch\n200,0.1,500,101\n100,0.1,9000,102\n", "", "200//0.1 500, 100//0.1 9000")]
    [InlineData("Smax,R,N,Notes\n200,0.1,500,101\n", "--column ignore=4", "200//0.1 500")]
    [InlineData("Constant-amplitude tests\nRun-out: N = 2 x 10^6 cycles\nStress,R,N\n200,0.1,500\n", "", "200//0.1 500")]
    [InlineData("Run-outs\nS,R,N\n90,0.1,>1e7\nFailures\nS,R,N\n200,0.1,500\n", "", "90//0.1 10000000+, 200//0.1 500")]
    [InlineData("Cycles in thousands\nSmax,R,Cycles (x1000)\n200,0.1,5\n", "", "200//0.1 5000")]
    [InlineData("Fmax (kN),Area (mm2),R,N\n14,70.1,0.1,500\n", "--area 70", "200//0.1 500")]
    [InlineData("Smax (kgf/mm2),R,N\n10,0.1,500\n", "", "98.0665//0.1 500")]
    [InlineData("Smax,R,N,Runout flag\n200,0.1,500,0\n90,0.1,9000,1\n", "", "200//0.1 500, 90//0.1 9000+")]
    public void Ordinary_files_are_read(string text, string flags, string expected) => Assert.Equal(expected, Tests(text, flags));

    [Theory]
    [InlineData("Cycle")]
    [InlineData("cycles")]
    public void A_log_of_peaks_and_valleys_is_told_of_total_cycles(string heading)
    {
        var log = $"{heading},Smax,Smin\n" + string.Concat(Enumerable.Range(1, 20).Select(cycle => $"{cycle},200,20\n"));
        AssertRefused(() => Stages(log, ""), "--column total-cycles=1");
        Assert.Equal(Enumerable.Repeat("200/20/ 1", 20), Stages(log, "--column total-cycles=1"));
    }

    [Fact]
    public void A_running_total_is_differenced_and_may_not_fall()
    {
        const string Log = "Cycle,Smax,Smin\n10,200,20\n100,190,20\n";
        Assert.Equal(["200/20/ 10", "190/20/ 90"], Stages(Log, "--column total-cycles=Cycle"));
        AssertRefused(() => Stages(Log + "50,180,20\n", "--column total-cycles=Cycle"), "row 4", "falls");
    }

    private List<string> Stages(string text, string flags)
    {
        using var load = LoadFile.Open("-", Options(flags, Utf8(text)));
        return [.. Assert.IsType<StageFile>(load).Stages.Items.Select(Show)];
    }
}
