using FatigueGrpc.Files;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests.Files;

public sealed class BinarySignalTests : ReaderTest
{
    // Five frames, so that the last of three groups is half empty.
    private static readonly double[][] Channels = [Ramp(5000), Ramp(10_000), Ramp(15_000)];

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.25, "FORMAT=BINARY")]
    [InlineData(0.25, "FORMAT=BINARY_IEEE_BIG_END")]
    [InlineData(0.25, "HALF_FRAMES=1")]
    [InlineData(1, "DATA_TYPE=FLOATING_POINT")]
    [InlineData(1, "DATA_TYPE=FLOATING_POINT", "FORMAT=BINARY_IEEE_BIG_END")]
    public void An_RPC_channel_is_gathered_from_its_groups(double scale, params string[] changes)
    {
        var file = RpcFile.Write(Channels, changes);
        Assert.Equal(Channels[1].Select(point => scale * point), Signal(file, "--column \"gauge b\""));
        Assert.Equal(Channels[2].Select(point => scale * point), Signal(file, "--column 3"));
    }

    [Fact]
    public void Half_frames_are_no_load_even_where_the_header_counts_them()
    {
        var fourFrames = Channels[0][..1024];
        Assert.Equal(fourFrames.Select(point => 0.25 * point), Signal(RpcFile.Write([fourFrames], "HALF_FRAMES=1", "FRAMES=5")));
    }

    [Fact]
    public void The_zeros_that_fill_the_last_frame_are_no_load()
    {
        Assert.Equal([100, 0, 200, 100], Signal(RpcFile.Write([[400, 0, 800, 400]])));
        Assert.Contains("252 zeros", Notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("TIME_TYPE=RESPONSE", 200.0)]
    [InlineData("TIME_TYPE=PEAK_PICK", null)]
    public void Picked_peaks_have_no_sample_rate(string change, double? expected)
    {
        using var signal = SignalFile.Open("-", Options(input: RpcFile.Write([Channels[0]], change)));
        Assert.Equal(expected, signal.SampleRateHz);
    }

    [Theory]
    [InlineData("FRAMES=2000000000", "shorter than its header says")]
    [InlineData("NUM_HEADER_BLOCKS=2000000000", "NUM_HEADER_BLOCKS")]
    [InlineData("NUM_HEADER_BLOCKS=9000", "ends inside")]
    [InlineData("CHANNELS=-1", "CHANNELS")]
    [InlineData("PTS_PER_GROUP=0", "PTS_PER_GROUP")]
    [InlineData("PTS_PER_FRAME=1e9", "PTS_PER_FRAME")]
    [InlineData("SCALE.CHAN_1=NaN", "SCALE.CHAN_1")]
    [InlineData("FILE_TYPE=HISTOGRAM", "TIME_HISTORY")]
    [InlineData("FORMAT=ASCII", "FORMAT")]
    [InlineData("TIME_TYPE=MULT_RESP", "TIME_TYPE")]
    [InlineData("UNITS.CHAN_1=mm", "--scale")]
    public void A_header_that_cannot_be_followed_is_refused(string change, string words) =>
        AssertRefused(() => Signal(RpcFile.Write(Channels, change), "--column 1"), words);

    [DataFact]
    public void A_real_RPC_file_has_the_statistics_that_its_source_gives()
    {
        var path = TestFiles.Data("rigs/five-channels.rsp");
        AssertRefused(() => SignalFile.Open(path, Options()), "1 \"FDO_54xLoc_sh\" \"N\"", "5 \"D_23magLo\" \"mm\"");
        var signal = SignalFile.Open(path, Options("--column 1 --area 1"));
        var samples = ReadAll(signal);
        Assert.Equal((2048, 250), (samples.Length, signal.SampleRateHz));
        Assert.Equal(232.284, samples.Max(), 0.0005);
        Assert.Equal(-197.966, samples.Min(), 0.0005);
        Assert.Equal(12.3987, samples.Average(), 0.0001);

        // The program that wrote the file left each channel's mean in the header.
        Assert.Equal(386.111, ReadAll(SignalFile.Open(path, Options("--column 5") with { AnyUnit = true })).Average(), 0.001);
    }

    [Fact]
    public void Raw_numbers_are_little_endian()
    {
        Assert.Equal([1.5, -2], Signal([0, 0, 0xC0, 0x3F, 0, 0, 0, 0xC0], "--format f32"));
        Assert.Equal([1500], Signal([0, 0, 0, 0, 0, 0, 0xF8, 0x3F], "--format f64 --unit GPa"));
    }

    [Fact]
    public void The_name_of_a_raw_file_gives_its_format()
    {
        var path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.F32");
        File.WriteAllBytes(path, [0, 0, 0xC0, 0x3F]);
        try
        {
            Assert.Equal([1.5], ReadAll((SignalFile)LoadFile.Open(path, Options())));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void A_raw_NaN_names_its_sample()
    {
        double[] samples = [.. new double[2500], double.NaN];
        AssertRefused(() => Signal([.. samples.SelectMany(BitConverter.GetBytes)], "--format f64"), "sample 2500");
    }

    [Fact]
    public void A_raw_file_cut_inside_a_number_is_refused() => AssertRefused(() => Signal(new byte[6], "--format f32"), "cut short");

    private static double[] Ramp(double from) => [.. Enumerable.Range(1, 5 * RpcFile.PointsPerFrame).Select(i => from - i)];
}
