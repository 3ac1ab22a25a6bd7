using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Tests.Files;

public sealed class HistogramTests : ReaderTest
{
    // 100 cycles between 10 and 30 MPa, and 20 between 5 and 45.
    private const string TwoBins = "20@20x100, 40@25x20";

    [Theory]
    [InlineData("range,mean,count\n20,20,100\n30,0,0\n40,25,20\n", "")]
    [InlineData("Amplitude (MPa);Mittelspannung;Häufigkeit\n10;20;100\n20;25;20\n", "")]
    [InlineData("from,to,count\n10,30,100\n45,5,20\n", "")]
    [InlineData("From (kN),To (kN),Cycles\n1,3,100\n4.5,0.5,20\n", "--area 100")]
    [InlineData("range_from_mpa,range_to_mpa,mean_from_mpa,mean_to_mpa,count\n15,25,17.5,22.5,100\n35,45,22.5,27.5,20\n", "")]
    [InlineData("range_from_mpa,range_to_mpa,mean_from_mpa,mean_to_mpa,count\n10,20,15,20,100\n30,40,20,25,20\n", "--upper-edges")]
    [InlineData("range min,range max,mean,n\n15,25,20,100\n35,45,25,20\n", "")]
    [InlineData("range,mean,cycles\n\"(15.0, 25.0]\",\"(17.5, 22.5]\",100\n\"(35.0, 45.0]\",\"(22.5, 27.5]\",20\n", "")]
    [InlineData("range\\mean,20,25\n20,100,\n40,0,20\n", "")]
    [InlineData("Rainflow matrix\nMean (MPa) / Range (MPa);20;40;Total\n20;100;0;100\n25;0;20;20\nTotal;100;20;120\n", "")]
    [InlineData("from/to,5,30\n10,0,100\n45,20,0\n", "")]
    [InlineData("range\\mean,17.5-22.5,22.5-27.5\n15-25,100,0\n35-45,0,20\n", "")]
    [InlineData(",20,25\n10,100,0\n20,0,20\n", "--grid amplitude-mean")]
    [InlineData("strain range (µε),mean strain (µε),count\n100,100,100\n200,125,20\n", "--modulus 200000")]
    public void Every_layout_gives_the_same_bins(string text, string flags) => Assert.Equal(TwoBins, Bins(text, flags));

    [Theory]
    [InlineData("stress_range_mpa,count\n20,100\n40,0.5\n", "", "20x100, 40x0.5")]
    [InlineData("Range (MPa),Cycles\n0-10,100\n10 - 30,5\n", "", "5x100, 20x5")]
    [InlineData("range\\mean\t0\t5\n20\t1,000\t0\n", "", "20@0x1000")]
    [InlineData("range,count\n20,100\n", "--stress-ratio 0", "20@10x100")]
    [InlineData("range,cumulative count\n40,5\n20,105\n", "", "40x5, 20x100")]
    public void The_mean_may_be_left_out(string text, string flags, string expected) => Assert.Equal(expected, Bins(text, flags));

    [Theory]
    [InlineData("range,count\n20,100\n40,-1\n", "", "row 3")]
    [InlineData("range,mean,count\n-20,5,100\n", "", "row 2")]
    [InlineData("range,count\n20,0\n", "", "every count is 0")]
    [InlineData("from,to,count\n0,10,500\n10,20,50\n20,30,5\n", "", "--column range-from=1 --column range-to=2")]
    [InlineData("bin_start,bin_end,count\n0,10,500\n20,30,5\n", "", "--column range-from=1 --column range-to=2")]
    [InlineData(",20,25\n10,100,0\n20,0,20\n", "", "--grid")]
    [InlineData("range,20,25\n10,100,0\n20,0,20\n", "", "--grid")]
    [InlineData("range\\mean,20,25\n20,100,many\n40,0,20\n", "", "row 2")]
    [InlineData("range\\mean,NaN,20,25\n20,1,100,0\n", "", "must be a bin")]
    [InlineData("range\\mean,,20,25\n20,1,100,0\n", "", "no bin above it")]
    [InlineData("range\\mean,20,25,\n20,1,100,7\n", "", "beyond the last bin")]
    [InlineData("range,count\n20,100\n", "--upper-edges", "Leave out --upper-edges")]
    [InlineData("frequency_hz,psd_mpa2_per_hz\n1,5\n2,5\n", "", "--psd")]
    public void What_could_be_misread_is_refused(string text, string flags, string words) => AssertRefused(() => Bins(text, flags), words);

    [Theory]
    [InlineData("stress_range_mpa,cycles\n80,1000\n")]
    [InlineData("stress_amplitude_mpa,cycles\n40,1000\n")]
    public void Stages_may_give_their_range_alone(string text) => Assert.Equal(
        new V1.Stage { StressRangeMpa = 80, Cycles = 1000 },
        Assert.Single(Assert.IsType<StageFile>(LoadFile.Open("-", Options(input: Utf8(text)))).Stages.Items));

    private string Bins(string text, string flags) => string.Join(
        ", ",
        Assert.IsType<HistogramFile>(LoadFile.Open("-", Options(flags, Utf8(text)))).Bins.Items
            .Select(bin => $"{bin.RangeMpa:G6}{(bin.HasMeanMpa ? $"@{bin.MeanMpa:G6}" : "")}x{bin.Cycles}"));
}
