using System.IO.Compression;
using System.Text;
using FatigueGrpc.Cli.Tests.Files;
using FatigueGrpc.Files;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests.Signals;

public sealed class FormatTests : SignalTest
{
    public const string Lvm = "LabVIEW Measurement\t\r\nWriter_Version\t2\r\nSeparator\tTab\r\nDecimal_Separator\t,\r\nX_Columns\tNo\r\n"
        + "***End_of_Header***\t\r\n\t\r\n" + LvmSegment + "\t1,5\t10\tstart\r\n\t-2,5\t2,0E+1\r\n\t\r\n" + LvmSegment + "\t3,5\t\r\n";

    private const string LvmSegment = "Channels\t2\t\r\nSamples\t2\t2\r\nY_Unit_Label\tMPa\tNewtons\t\r\nX_Dimension\tTime\tTime\t\r\n"
        + "***Start_Special***\r\n7\t8\r\n***End_Special***\r\nDelta_X\t4,0E-3\t0,004\t\r\n***End_of_Header***\t\r\n"
        + "X_Value\tGauge\tRam\tComment\r\n";

    // 16-bit packing rounds to a 65,535th of the range, and the text has six digits.
    [Theory]
    [InlineData("id1.outb", "A MPa; B kN-m", 50.0, 0)]
    [InlineData("id2.outb", "A MPa; B kN-m", 50.0, 0.002)]
    [InlineData("id3.outb", "A MPa; B kN-m", 50.0, 0)]
    [InlineData("id4.outb", "A MPa; B kN-m", 50.0, 0.002)]
    [InlineData("text.out", "A MPa; B kN-m", 50.0, 0)]
    [InlineData("segments.tdms", "A MPa; B MPa", 50.0, 0)]
    [InlineData("scaled.tdms", "A ; B ", 50.0, 0)]
    [InlineData("v4.mat", "A ; B ", 50.0, 0)]
    [InlineData("v6.mat", "A ; B ", 50.0, 0)]
    [InlineData("v7.mat", "data:1 ; data:2 ", 50.0, 0)]
    [InlineData("rows.mat", "data:1 ; data:2 ", 50.0, 0)]
    [InlineData("struct.mat", "run.signals.1.values GPa; run.signals.2.values MPa", 50.0, 1e-12)]
    [InlineData("columns.npy", "column 1 ; column 2 ", null, 0)]
    [InlineData("fortran.npy", "column 1 ; column 2 ", null, 0)]
    [InlineData("rows.npy", "column 1 ; column 2 ", null, 0)]
    [InlineData("records.npy", "A ; B ", 50.0, 0)]
    [InlineData("snappy.parquet", "A MPa; B ", 50.0, 0)]
    [InlineData("zstd.parquet", "A ; B ", 50.0, 0)]
    [InlineData("gzip.parquet", "A ; B ", 50.0, 0)]
    public void A_file_from_the_usual_writer_gives_its_names_units_rate_and_samples(
        string file, string names, double? rate, double tolerance)
    {
        var channels = Channels(Sample(file));

        Assert.Equal(names, string.Join("; ", channels.Select(one => $"{one.Channel.Name} {one.Channel.FileUnit}")));
        Assert.All(channels, one => Assert.Equal(rate, one.Channel.SampleRateHz));
        Assert.Equal(299 / rate ?? 0, channels[0].Channel.DurationSeconds ?? 0, 1e-6);
        Assert.Equal(A, channels[0].Samples, (expected, read) => Math.Abs(expected - read) <= tolerance);
        Assert.Equal(B, channels[1].Samples, (expected, read) => Math.Abs(expected - read) <= tolerance);
        Assert.DoesNotContain("Warning", Notes);
        Assert.Equal(channels[1].Samples, Channels(Sample(file), $"--column {channels[1].Channel.Number}")[0].Samples);
        AssertRefused(() => Signal(Sample(file)), "several channels", "--all-columns");
    }

    [Fact]
    public void A_format_that_is_not_read_in_order_can_come_down_a_pipe()
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress, leaveOpen: true))
        {
            packer.Write(Sample("vector.npy"));
        }

        packed.Position = 0;
        using var pipe = new GZipStream(packed, CompressionMode.Decompress);
        Assert.Equal(A, ReadAll(SignalFile.Open("-", Options() with { StandardInput = pipe })));
    }

    [Theory]
    [InlineData("id2.outb")]
    [InlineData("v4.mat")]
    [InlineData("v7.mat")]
    [InlineData("columns.npy")]
    [InlineData("snappy.parquet")]
    public void A_file_that_is_cut_short_is_refused(string file) => AssertRefused(() => Channels(Sample(file)[..^40]), "cannot be read as");

    [Fact]
    public void A_changed_bit_in_compressed_MATLAB_data_is_refused()
    {
        var file = Sample("v7.mat");
        file[^2] ^= 1;
        AssertRefused(() => Channels(file), "compressed data is damaged");
    }

    [Fact]
    public void A_null_in_Parquet_ends_only_its_own_channel()
    {
        var channels = Channels(Sample("null.parquet"));
        Assert.Equal(A, channels[0].Samples);
        Assert.Contains("sample 200 (counted from 0) of \"B\"", channels[1].Channel.Problem);
    }

    [Theory]
    [InlineData("cube.npy", "shape (2, 3, 4)")]
    [InlineData("archive.npz", ".npz archive", "unzip")]
    public void An_array_that_is_no_signal_is_refused(string file, params string[] words) =>
        AssertRefused(() => Signal(Sample(file)), words);

    [Theory]
    [InlineData("MATLAB 7.3 MAT-file, Platform: GLNXA64", "MATLAB 7.3", "-v7")]
    [InlineData("\u0089HDF\r\n\u001A\n", "HDF5", "h5py")]
    [InlineData("MDF     4.10    ", "MDF", "asammdf")]
    [InlineData("PK\u0003\u0004..........................mimetypeapplication/vnd.oasis.opendocument.spreadsheet", ".ods", ".xlsx")]
    [InlineData("TDSh\u000E", "index", ".tdms")]
    [InlineData("\u001F\u008B\u0008", "gzip", "gunzip")]
    public void A_known_format_that_is_not_read_is_named_with_a_way_to_convert_it(string start, params string[] words)
    {
        AssertRefused(() => Signal(Encoding.Latin1.GetBytes(start)), words);
        AssertRefused(() => Tests(Encoding.Latin1.GetBytes(start)), words);
    }

    [Fact]
    public void The_segments_of_a_LabVIEW_file_are_joined()
    {
        var channels = Channels(Lvm);
        Assert.Equal([("Gauge", "MPa", 250), ("Ram", "N", 250)],
            channels.Select(one => (one.Channel.Name, one.Channel.Unit, one.Channel.SampleRateHz ?? 0)));
        Assert.Equal([[1.5, -2.5, 3.5], [10, 20]], channels.Select(one => one.Samples));
        AssertRefused(() => Channels(Lvm + LvmSegment.Replace("MPa", "ksi") + "\t1\t2\r\n"), "other channels or units");
        AssertRefused(() => Channels(Lvm + "Overload\r\n\t1\t2\r\n"), "no complete header");
    }

    [Fact]
    public void A_LabVIEW_channel_may_have_its_own_times()
    {
        var channels = Channels("LabVIEW Measurement,\nSeparator,Comma\nX_Columns,Multi\n***End_of_Header***,\n,\nY_Unit_Label,MPa,,kN\n"
            + "Delta_X,1,,1\n***End_of_Header***\nX_Value,A,X_Value,B,Comment\n0,1,0,4\n0.1,2,0.5,5\n0.2,3,,\n");
        Assert.Equal([("MPa", 10), ("kN", 2)], channels.Select(one => (one.Channel.Unit, one.Channel.SampleRateHz ?? 0)));
        Assert.Equal([[1, 2, 3], [4, 5]], channels.Select(one => one.Samples));
    }

    [Theory]
    [InlineData(300, 300, "left out the 212 zeros", "FRAMES=2")]
    [InlineData(200, 200, "Warning: standard input: left out the last 312 zeros", "FRAMES=2")]
    [InlineData(100, 1024, "Warning: standard input: the last 924 points of channel 1 are zeros", "FRAMES=4")]
    [InlineData(100, 103, "RPC III; read", "FRAMES=2", "SAMPLES=103")]
    public void RPC_padding_is_left_out_or_pointed_out(int points, int expected, string note, params string[] header)
    {
        double[] padded = [.. Enumerable.Repeat(8.0, points), .. new double[1024 - points]];
        Assert.Equal(padded[..expected].Select(point => point / 4), Signal(RpcFile.Write([padded], header)));
        Assert.Contains(note, Notes);
    }

    [Fact]
    public void Zeros_within_an_RPC_channel_stay_and_all_channels_come_from_one_read()
    {
        double[][] points = [[4, .. new double[1022], 8], [.. Enumerable.Range(1, 1024).Select(point => 4.0 * point)]];
        Assert.Equal(
            points.Select(channel => channel.Select(point => point / 4)), Channels(RpcFile.Write(points)).Select(one => one.Samples));
    }

    // The CSV was exported from the same binary file with OpenFAST's own tools.
    [DataFact]
    public void A_real_OpenFAST_file_agrees_with_its_export()
    {
        var channels = ReadChannels(SignalFile.Open(TestFiles.Data("wind/Test1.outb"), Options("--all-columns") with { AnyUnit = true }));
        var (root, samples) = channels.Single(one => one.Channel.Name == "RootMyc1");
        var exported = TestFiles.Rows(TestFiles.Data("wind/Test1_RootMyc1.csv")).Select(row => row.Values.Last());

        Assert.Equal((112, "kN·m", 600), (channels.Count, root.Unit, Math.Round(root.DurationSeconds ?? 0, 3)));
        Assert.Equal(exported, samples, (expected, read) => Math.Abs(expected - read) < 0.01);
    }
}
