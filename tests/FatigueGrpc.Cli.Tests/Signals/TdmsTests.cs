using FatigueGrpc.Files;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests.Signals;

public sealed class TdmsTests : SignalTest
{
    private static readonly TdmsFile Tdms = new();
    private static readonly byte[][] TwoOfEach = [Tdms.Doubles("A", 2), Tdms.Doubles("B", 2)];

    [Theory]
    [InlineData(false, 0, "A 1 2 5 6 9 10; B 3 4 7 8 11 12")]
    [InlineData(true, 0, "A 1 2 5 6 9 10; B 3 4 7 8 11 12")]
    [InlineData(false, TdmsFile.Interleaved, "A 1 3 5 7 9 11; B 2 4 6 8 10 12")]
    [InlineData(true, TdmsFile.Interleaved, "A 1 3 5 7 9 11; B 2 4 6 8 10 12")]
    public void Chunks_repeat_within_a_segment_and_in_segments_without_metadata(bool isBigEndian, int layout, string expected)
    {
        var tdms = new TdmsFile(isBigEndian);
        var first = tdms.Segment(layout | TdmsFile.NewList, [tdms.Doubles("A", 2), tdms.Doubles("B", 2)], Count(1, 8));
        Assert.Equal(expected, Show([.. first, .. tdms.Segment(layout, [], Count(9, 4))]));
    }

    [Fact]
    public void A_segment_says_only_what_has_changed() => Assert.Equal("A 1 2 5 6 12 13; B 3 4 7 8 9; C 10 11", Show(
    [
        .. Tdms.Segment(TdmsFile.NewList, TwoOfEach, Count(1, 4)),
        .. Tdms.Segment(0, [Tdms.Doubles("B", 1)], Count(5, 3)),
        .. Tdms.Segment(0, [Tdms.Channel("A", Tdms.Bytes(-1))], Count(8, 1)),
        .. Tdms.Segment(0, [Tdms.Doubles("C", 1)], Count(9, 2)),
        .. Tdms.Segment(TdmsFile.NewList, [Tdms.Channel("C", Tdms.Bytes(0)), Tdms.Channel("A", Tdms.Bytes(0))], Count(11, 3)),
    ]));

    [Theory]
    [InlineData(0, null, "A 1 2 5 6; B 3 4 7")]
    [InlineData(0, -1L, "A 1 2 5 6; B 3 4 7")]
    [InlineData(TdmsFile.Interleaved, null, "A 1 3 5; B 2 4 6")]
    public void A_last_segment_that_is_cut_short_gives_its_whole_values(int layout, long? length, string expected)
    {
        var first = Tdms.Segment(layout | TdmsFile.NewList, TwoOfEach, Count(1, 4));
        Assert.Equal(expected, Show([.. first, .. Tdms.Segment(layout, [], Count(5, 4), length)[..^3]]));
        Assert.Contains("Warning: the last segment of standard input is cut short", Notes);
    }

    [Fact]
    public void Every_cut_of_a_file_gives_a_start_of_its_samples_or_a_refusal()
    {
        var whole = Sample("segments.tdms");
        var lengths = new HashSet<int>();
        for (var length = 400; length < whole.Length; length += 7)
        {
            var samples = Signal(whole[..length], "--column A");
            Assert.Equal(A[..samples.Length], samples);
            lengths.Add(samples.Length);
        }

        Assert.True(lengths.Count > 250);
    }

    [Fact]
    public void Bytes_that_are_no_segment_are_refused() =>
        AssertRefused(
            () => Show([.. Tdms.Segment(TdmsFile.NewList, TwoOfEach, Count(1, 4)), .. Utf8("garbage")]), "no segment begins at byte");

    [Fact]
    public void DAQmx_raw_data_is_taken_from_its_buffer_and_scaled()
    {
        (string, object)[] scale =
        [
            ("NI_Scaling_Status", "unscaled"), ("NI_Number_Of_Scales", 2), ("NI_Scale[1]_Scale_Type", "Linear"),
            ("NI_Scale[1]_Linear_Slope", 0.5), ("NI_Scale[1]_Linear_Y_Intercept", 10.0), ("NI_Scale[1]_Linear_Input_Source", 0),
        ];
        var channels = new[] { Tdms.Raw("A", 2, 4, 6, scale), Tdms.Raw("B", 2, 0, 6) };
        Assert.Equal("A 11.5 7; B 1 4", Show(Tdms.Segment<short>(TdmsFile.NewList | TdmsFile.Daqmx, channels, [1, 2, 3, 4, 5, -6])));
    }

    // A quarter bridge with a gauge factor of 2 at a strain of 0.001 has one arm at 1.002 R, and gives 5 V * (1 / 2.002 - 1 / 2).
    [Fact]
    public void A_strain_bridge_turns_volts_into_strain()
    {
        (string Name, object Value)[] bridge =
        [
            ("Configuration", 10271), ("Gage_Factor", 2.0), ("Poisson_Ratio", 0.3), ("Voltage_Excitation", 5.0), ("Gage_Resistance", 350.0),
            ("Initial_Bridge_Voltage", 0.25), ("Bridge_Shunt_Calibration_Gain_Adjustment", 1.0), ("Lead_Wire_Resistance", 0.0),
        ];
        var channel =
            Tdms.Doubles("A", 1, [("NI_Scale[0]_Scale_Type", "Strain"), .. bridge.Select(p => ($"NI_Scale[0]_Strain_{p.Name}", p.Value))]);
        var file = Tdms.Segment(TdmsFile.NewList, [channel], [0.25 + (5 * ((1 / 2.002) - 0.5))]);
        Assert.Equal(0.001, Assert.Single(Channels(file)[0].Samples), 1e-12);
    }

    [Fact]
    public void A_scale_that_cannot_be_applied_loses_only_its_own_channel()
    {
        var thermocouple = Tdms.Doubles("T", 2, ("NI_Scale[0]_Scale_Type", "Thermocouple"));
        var file = Tdms.Segment(TdmsFile.NewList, [thermocouple, Tdms.Doubles("A", 2)], Count(1, 4));
        var channels = Channels(file);
        Assert.Contains("\"Thermocouple\"", channels[0].Channel.Problem);
        Assert.Equal([3, 4], channels[1].Samples);
        AssertRefused(() => Signal(file, "--column T"), "Thermocouple");
    }

    // The values are those that npTDMS reads from this file.
    [DataFact]
    public void Channels_of_a_real_file_are_named_by_group_where_they_must_be()
    {
        var path = TestFiles.Data("rigs/two-groups.tdms");
        var channels = ReadChannels(SignalFile.Open(path, Options("--all-columns") with { AnyUnit = true }));
        Assert.Equal(
            "GroupA/ColA 20 -11.3469; GroupB/ColA 20 5.3375",
            string.Join("; ", channels.Select(one => $"{one.Channel.Name} {one.Samples.Length} {one.Samples.Sum():G6}")));
    }

    private static IEnumerable<double> Count(int from, int count) => Enumerable.Range(from, count).Select(number => (double)number);

    private string Show(byte[] file) =>
        string.Join("; ", Channels(file).Select(one => $"{one.Channel.Name} {string.Join(' ', one.Samples)}"));
}
