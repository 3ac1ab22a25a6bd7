using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Spectra, staircases, load-life tests, load cases and the settings of channels.</summary>
public sealed class OtherTableTests : ReaderTest
{
    // 1 ksi is 6.894757 MPa, and G(f) = 2π G(ω).
    [Theory]
    [InlineData("frequency_hz,psd_mpa2_per_hz", "", 10, 60)]
    [InlineData("f [Hz],PSD [MPa²/Hz]", "", 10, 60)]
    [InlineData("Frequency (kHz),Gxx (Pa^2/Hz)", "", 10_000, 60e-12)]
    [InlineData("freq,Stress PSD (ksi^2/Hz)", "", 10, 60 * 6.894757 * 6.894757)]
    [InlineData("Frequency (rad/s),PSD (MPa^2/(rad/s))", "", 10 / (2 * Math.PI), 60 * 2 * Math.PI)]
    [InlineData("Frequency,PSD (µε²/Hz)", "--modulus 200000", 10, 60 * 0.04)]
    public void A_spectrum_is_converted_by_the_square_of_its_unit(string header, string flags, double hertz, double density)
    {
        var point = PsdTable.Read("-", Options(flags, Utf8($"{header}\n10,60\n30,60\n"))).Items[0];
        Assert.Equal(1, point.FrequencyHz / hertz, 1e-9);
        Assert.Equal(1, point.PsdMpa2PerHz / density, 1e-6);
    }

    [Theory]
    [InlineData("frequency_hz,psd_mpa2_per_hz\n10,60\n30,-1\n", "row 3", "negative")]
    [InlineData("frequency_hz,psd_mpa2_per_hz\n10,60\n30,60\n20,1\n", "row 4", "Sort")]
    [InlineData("frequency_hz,psd_mpa2_per_hz\n10,60\n", "two")]
    [InlineData("Frequency (Hz),PSD (g^2/Hz)\n10,60\n30,60\n", "not of a stress")]
    [InlineData("Frequency (Hz),PSD (dB)\n10,60\n30,60\n", "not clear")]
    [InlineData("Frequency (rad/s),PSD\n10,60\n30,60\n", "not clear")]
    public void A_bad_spectrum_is_refused(string text, params string[] words) =>
        AssertRefused(() => PsdTable.Read("-", Options(input: Utf8(text))), words);

    [Theory]
    [InlineData("No,stress_amplitude_mpa,result\n1,300,o\n2,310,x\n3,300,o\n")]
    [InlineData("No,stress_range_mpa,failed\n1,600,0\n2,620,1\n3,600,0\n")]
    public void A_staircase_keeps_its_order_and_needs_no_cycles(string text)
    {
        var tests = TestTable.Read("-", Options(input: Utf8(text)) with { CyclesOptional = true });
        Assert.Equal("300//-1 0+, 310//-1 0, 300//-1 0+", string.Join(", ", tests.Items.Select(Show)));
        Assert.Equal(["1", "2", "3"], tests.SpecimenIds);
        Assert.Equal(text.Contains("range") ? TableMeasure.Range : TableMeasure.Amplitude, tests.Measure);
    }

    [Fact]
    public void Forces_keep_their_unit_on_request()
    {
        var text = Utf8("Force [kN],cycles\n12,90000\n");
        AssertRefused(() => Tests(text), "--area", "--keep-force");
        var tests = TestTable.Read("-", Options(input: text) with { KeepForce = true });
        Assert.Equal(("kN", 12), (tests.ForceUnit, tests.Items[0].MaxStressMpa));
    }

    [Fact]
    public void Load_cases_have_one_weight_each()
    {
        const string Text = "Design load cases\nFile;Repeats;Duration (years);Wind speed (m/s);State\n"
            + "start up.outb;1200;;;\nidle.outb;;0,5;3;\nw8.outb;;;8,5;operating\nstorm.outb;;;30;Parked\n";
        LoadCase[] expected =
        [
            new() { Name = "start up.outb", Repeats = 1200 },
            new() { Name = "idle.outb", Hours = 4383 },
            new() { Name = "w8.outb", WindSpeedMPerS = 8.5 },
            new() { Name = "storm.outb", WindSpeedMPerS = 30, Parked = true },
        ];
        Assert.Equal(expected, LoadCaseTable.Read("-", Options(input: Utf8(Text))).Items);
    }

    [Theory]
    [InlineData("file,repeats,hours\na.csv,1,2\n", "both")]
    [InlineData("file,hours\na.csv,-2\n", "negative")]
    [InlineData("file,hours\na.csv,2\nb.csv,\n", "row 3: the row has no repeats")]
    [InlineData("file,hours_per_year\na.csv,2\n", "not a known column")]
    [InlineData("file,hours (per year)\na.csv,2\n", "not known as a unit")]
    [InlineData("file,wind_speed,state\na.csv,8,broken\n", "operating or parked")]
    [InlineData("name,hours\na.csv,2\n", "no column \"file\"")]
    public void A_doubtful_load_case_is_refused(string text, string words) =>
        AssertRefused(() => LoadCaseTable.Read("-", Options(input: Utf8(text))), words);

    [Fact]
    public void Channels_have_their_own_settings_and_a_misspelt_one_is_refused()
    {
        IReadOnlyList<ChannelSettings> Read(string text) => ChannelTable.Read("-", Options(input: Utf8(text))).Items;
        Assert.Equal(
            [new ChannelSettings("flange") { Material = "en1993-2005:71", Scf = 1.2, ThicknessMm = 40 }, new("web") { ScaleMpa = 0.21 }],
            Read("channel,material,scale,SCF,thickness (cm),note\nflange,en1993-2005:71,,1.2,4,toe\nweb,,0.21,,,\n"));
        Assert.Equal("iiw:90", Read("channel,material\nflange,iiw:90\n")[0].Material);
        AssertRefused(() => Read("channel,safty_factor\nflange,1.35\n"), "safty_factor", "safety_factor");
        AssertRefused(() => Read("channel,scf\nflange,1.1\nFlange,1.2\n"), "row 3", "twice");
    }
}
