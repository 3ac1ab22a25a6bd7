using System.IO.Pipelines;
using CsCheck;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Tests.Files;

public sealed class TextSignalTests : ReaderTest
{
    // Longer than the rows that the reader looks at before it starts to stream.
    private static readonly string LongStart = string.Concat(Enumerable.Repeat("0\n", 40_000));

    [Theory]
    [InlineData("-2\n1.5\n-3\n")]
    [InlineData("-2\n1,5\n-3")]
    [InlineData("-2,00\n1,50\n-3,00\n")]
    [InlineData("-2.000\n1.500\n-3.000\n")]
    [InlineData("Spannung\n-2,0\n1,5\n-3,0\n")]
    [InlineData("Stress, MPa\n-2,0\n1,5\n-3,0\n")]
    [InlineData("load\n-2\n\n1.5\n-3\nEnd of test\n")]
    [InlineData("# from the rig\n# stress\n-2\n# paused\n1.5\n-3\n")]
    [InlineData("time,stress\n0,-2\n1,1.5\n2,-3\nTotal,-3.5\n")]
    [InlineData("Time [s] Gauge [kPa]\n0.0  -2000\n0.5   1500\n1.0  -3000\n")]
    [InlineData("stamp;stress\n2026-01-02 10:00:00;-2\n2026-01-02 10:00:01;1,5\n2026-01-02 10:00:02;-3\n")]
    [InlineData("index,stress\n1,-2\n2,1.5\n3,-3\n")]
    [InlineData(",stress\n0,-2\n1,1.5\n2,-3\n")]
    public void One_channel_needs_no_flag(string text) => Assert.Equal([-2, 1.5, -3], Signal(text));

    [Theory]
    [InlineData("")]
    [InlineData("stress\n")]
    [InlineData("time,stress\ns,MPa\n")]
    public void No_samples_are_no_error_but_get_a_warning(string text)
    {
        Assert.Empty(Signal(text));
        Assert.Contains("Warning: standard input has no samples.", Notes);
    }

    [Fact]
    public void An_export_in_the_manner_of_MTS_repeats_its_header()
    {
        const string Block = "\nData Acquisition\t\t\tTime:\t10.5\tSec\t3/29/2026 1:54:32 PM\n"
            + "Time\tAxial Displacement\tAxial Force\nSec\tmm\tN\n";
        var text = $"MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n{Block}0.00\t0.1\t700\n0.25\t0.2\t1400\n{Block}0.50\t0.1\t-70\n";
        AssertRefused(() => Signal(text), "several channels", "2 \"Axial Displacement\" \"mm\", 3 \"Axial Force\" \"N\".");
        Assert.Equal([10, 20, -1], Signal(text, "--column \"axial force\" --area 70"));
        Assert.Contains("the repeated header in row 10; the block title in row 9", Notes, StringComparison.Ordinal);
    }

    [Fact]
    public void An_export_in_the_manner_of_Instron_has_results_above_its_data()
    {
        const string Text = """
            Results Table 1
            ,Maximum Load,Modulus
            ,(kN),(MPa)
            "1","1.4","2,100.5"

            Specimen properties : Width,"25.0","mm"

            ,Time,Extension,Load
            ,(s),(mm),(kN)
            ,"0.000","0.10","0.70"
            ,"0.002","0.20","1.40"
            """;
        using var signal = SignalFile.Open("-", Options("--column Load --area 70", Utf8(Text)));
        Assert.Equal(500, signal.SampleRateHz);
        Assert.Equal([10, 20], ReadAll(signal));
    }

    [Fact]
    public void An_export_in_the_manner_of_ZwickRoell_is_German()
    {
        const string Text = """
            "Prüfer";"Weber"
            "Probenbreite b0";25;"mm"
            "Probendicke a0";2,8;"mm"
            "Prüfzeit";"Standardweg";"Standardkraft"
            "s";"mm";"N"
            0;0,1;700
            0,02;0,2;1.400,00
            """;
        Assert.Equal([10, 20], Signal(Text, "--column Standardkraft --area 70"));
    }

    [Theory]
    [InlineData("0\n5\nNaN\n0\n1\n", "row 3", "NaN")]
    [InlineData("NaN\n0\n1\n", "row 1", "NaN")]
    [InlineData("0\n5\n-inf\n", "row 3", "-inf")]
    [InlineData("0\n5\noops\n1\n", "row 3", "oops")]
    [InlineData("stress\noops\n1\n", "row 2", "oops")]
    [InlineData("time,stress\n0,1\n1,\n2,3\n", "row 3", "empty")]
    [InlineData("time,stress\n0,1\n1,2\n2,oops\n", "row 4", "oops")]
    [InlineData("1,5\n2,25\n", "--decimal comma", "--separator comma")]
    [InlineData("0.1,5\n0.2,7\n", "several channels", "2 (no heading)")]
    [InlineData("strain\n5\n7\n", "--scale")]
    [InlineData("Kraft [kN]\n5\n7\n", "--area")]
    public void What_is_no_sample_is_refused(string text, params string[] words) => AssertRefused(() => Signal(text), words);

    [Theory]
    [InlineData("NaN\n1\n", "row 40001")]
    [InlineData("oops\n1\n", "row 40001")]
    [InlineData("1e999\n", "row 40001")]
    [InlineData("1\t2\n", "row 40001")]
    [InlineData("1.5\n2,5\n", "row 40002")]
    [InlineData("1,500\n", "--decimal")]
    public void The_same_holds_deep_in_the_stream(string end, string words) => AssertRefused(() => Signal(LongStart + end), words);

    [Fact]
    public void A_late_fraction_settles_the_decimal_mark() => Assert.Equal([1.5, 2.125], Signal(LongStart + "1,5\n2,125\n")[^2..]);

    [Fact]
    public void For_counting_or_scaling_any_unit_passes_unconverted()
    {
        using var signal = SignalFile.Open("-", Options(input: Utf8("Force [kN]\n5\n7\n")) with { AnyUnit = true });
        Assert.Equal("kN", signal.Unit);
        Assert.Equal([5, 7], ReadAll(signal));
    }

    [Theory]
    [InlineData("time [ms]", "0,4,8,12", 250.0)]
    [InlineData("time", "0,0.1,0.2,5", null)]
    [InlineData("time", "3,3,3,3", null)]
    public void Even_times_give_the_sample_rate(string header, string times, double? expected)
    {
        using var signal = SignalFile.Open("-", Options(input: Utf8($"{header};stress\n{times.Replace(",", ";1\n")};1\n")));
        Assert.Equal(expected, signal.SampleRateHz);
    }

    [Fact]
    public async Task A_pipe_gives_what_has_arrived_without_waiting_for_more()
    {
        var pipe = new Pipe();
        await pipe.Writer.WriteAsync(Utf8("stress\n" + string.Concat(Enumerable.Repeat("1.5\n", 600)) + "2."));
        var buffer = new double[10_000];
        var patience = TimeSpan.FromMinutes(1);
        var options = Options() with { StandardInput = pipe.Reader.AsStream() };
        using var signal = await Task.Run(() => SignalFile.Open("-", options)).WaitAsync(patience);
        while (signal.SamplesRead < 600)
        {
            await Task.Run(() => signal.Read(buffer)).WaitAsync(patience);
        }

        await pipe.Writer.WriteAsync(Utf8("5\n"));
        Assert.Equal(1, await Task.Run(() => signal.Read(buffer)).WaitAsync(patience));
        Assert.Equal(2.5, buffer[0]);
        Assert.Null(signal.Progress);
    }

    [Fact]
    public void Every_double_comes_back_exactly_in_any_dialect() =>
        Gen.Select(Gen.Double[-1e4, 1e4].Array[1, 6000], AnyOf(";", "\t", "  ", ","), AnyOf("\n", "\r\n", "\r"), Gen.Bool).Sample(
            (samples, separator, lineEnd, decimalComma) =>
            {
                var rows = samples.Select((sample, i) => $"{i}.5{separator}{sample:R}{lineEnd}");
                var text = $"time{separator}stress{lineEnd}{string.Concat(rows)}";
                Assert.Equal(samples, Signal(decimalComma && separator != "," ? text.Replace('.', ',') : text));
            },
            seed: "0000000000C1",
            iter: 40,
            threads: 1);

    [Fact]
    public void Streaming_allocates_nothing_for_a_row()
    {
        const int Rows = 400_000;
        var text = "time,stress\n" + string.Concat(Enumerable.Repeat("0.5,-12.25\n", Rows));
        using var signal = SignalFile.Open("-", Options(input: Utf8(text)));
        var buffer = new double[1000];
        signal.Read(buffer);
        var before = GC.GetAllocatedBytesForCurrentThread();
        while (signal.Read(buffer) > 0)
        {
            Assert.InRange(signal.Progress!.Value, 0, 1);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 * Rows);
        Assert.Equal((Rows, 1.0), (signal.SamplesRead, signal.Progress));
    }

    private static Gen<string> AnyOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);
}
