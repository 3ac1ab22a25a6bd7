using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

/// <summary>Loads without an order, and equivalent loads. A name in a comment is another program that gives the same number.</summary>
public sealed class SpectrumCommandTests : ToolTest
{
    private static readonly string[] Weibull = ["--weibull-shape", "0.9", "--largest-range", "250", "--cycles", "1e8"];

    private string Psd => Write(
        "psd.csv", "frequency_hz,psd_mpa2_per_hz", "10,0", "10,60", "30,60", "30,0", "100,0", "100,10", "140,10", "140,0");

    // N = 1e16 / amplitude^5
    private string Steel => Write(
        "steel.json", """{"piecewise": {"measure": "STRESS_MEASURE_AMPLITUDE", "stressMpa": 100, "cycles": 1e6, "slope": 5}}""");

    [Fact]
    public async Task A_weibull_distribution_needs_no_file_and_states_its_assumptions()
    {
        var check = (await JsonAsync<LifeStatus>(["predict", "dnv-2016:D:corroding", .. Weibull])).DesignCheck;
        var run = await SucceedAsync(["predict", "dnv-2016:D", .. Weibull, "--duration", "20 years"]);

        // qats. In air the sum is 0.401759, so 20 years are 40.2 % of 49.8.
        Assert.Equal((1.802064, false), (Math.Round(check.DamageSum, 6), check.Passed));
        Assert.StartsWith("Life used: 40.2 %. Remaining life: 29.8 years.", run.Output);
        Assert.Contains("250 MPa is exceeded once in 1e8 cycles", run.Prose);
        Assert.Equal(2, (run.Prose + run.Error).Split("only Miner's rule is meaningful").Length);
    }

    [Theory]
    [InlineData("narrow-band", 82_564)]
    [InlineData("dirlik", 143_926)]
    [InlineData("tovo-benasciutti", 145_053)]
    public async Task A_psd_gives_the_life_that_flife_gives(string method, double seconds) => Assert.Equal(
        seconds, (await JsonAsync<LifeStatus>("predict", Steel, Psd, "--psd", "--spectral-method", method)).Summary.RemainingSeconds, 10.0);

    [Fact]
    public async Task A_psd_has_a_damage_sum_only_with_a_duration()
    {
        var run = await SucceedAsync("predict", Steel, Psd, "--psd");
        var tested = await JsonAsync<LifeStatus>("predict", Steel, Psd, "--psd", "--duration", "10h");

        Assert.Contains("Remaining life: 40 h.", run.Prose);
        Assert.Matches("stationary and Gaussian.*Dirlik", run.Prose);
        Assert.DoesNotContain("design check", run.Prose, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(36_000 / 143_926.0, tested.DesignCheck.DamageSum, 1e-4);
    }

    [Fact]
    public async Task A_histogram_is_summed_at_its_bins_centres_by_miners_rule_alone()
    {
        var histogram = Write("bins.csv", "range_from_mpa,range_to_mpa,count", "90,110,1000", "190,210,10.5");

        var status = await JsonAsync<LifeStatus>("predict", "iiw:100", histogram);

        Assert.Equal((1000 + (10.5 * 8)) / 2e6, status.DesignCheck.DamageSum, 1e-12);
        Assert.Contains("only Miner's rule is meaningful", (await SucceedAsync("predict", "iiw:100", histogram)).Prose);
    }

    [Fact]
    public async Task The_tools_own_matrix_gives_the_damage_of_its_signal()
    {
        await SucceedAsync("count", Spectrum, "--bin-width", "0.125", "--csv", PathOf("matrix.csv"));

        var matrix = await JsonAsync<LifeStatus>("predict", Petg, PathOf("matrix.csv"));
        var signal = await JsonAsync<LifeStatus>("predict", Petg, Spectrum, "--rule", "miner");

        Assert.Equal(1, Assert.Single(matrix.Outcomes).Damage / signal.Outcomes[0].Damage, 0.02);
    }

    [Fact]
    public async Task Equivalent_loads_stand_beside_a_prediction()
    {
        // ASTM E1049's example, whose sum of n * range^3 is 1094 with half cycles and 1163 when the residue is closed.
        string[] command = ["predict", "iiw:90", Signal(-2, 1, -3, 5, -1, 3, -4, 4, -2), "--slope", "3", "--equivalent-cycles", "1"];

        Assert.Equal(Math.Cbrt(1094), (await JsonAsync<LifeStatus>(command)).EquivalentLoads[0].Range, 1e-9);
        Assert.Matches(@"3 +10\.516 +1 +repeat", (await SucceedAsync([.. command, "--residue", "repeat"])).Output);
    }

    [Theory]
    [InlineData("--weibull-shape 0.9 --cycles 1e8", "--largest-range")]
    [InlineData("--weibull-shape 0 --largest-range 250 --cycles 1e8", "--weibull-shape")]
    [InlineData("PSD --weibull-shape 0.9 --largest-range 250 --cycles 1e8", "leave out")]
    [InlineData("--weibull-shape 0.9 --largest-range 250 --cycles 1e8 --scale 2", "--scale")]
    [InlineData("--weibull-shape 0.9 --largest-range 250 --cycles 1e8 --unit ksi", "--unit")]
    [InlineData("PSD", "--psd")]
    [InlineData("PSD --spectral-method dirlik", "--psd")]
    [InlineData("NEGATIVE --psd", "row 3")]
    [InlineData("SIGNAL --duration 3h", "--sample-rate")]
    [InlineData("SIGNAL --residue repeat", "--slope")]
    public async Task Bad_input_names_the_flag_or_the_row(string line, string remedy)
    {
        var words = line.Split(' ').Select(word => word switch
        {
            "PSD" => Psd,
            "NEGATIVE" => Write("bad.csv", "frequency_hz,psd_mpa2_per_hz", "10,1", "20,-1", "30,1"),
            "SIGNAL" => Spectrum,
            _ => word,
        });

        Assert.Contains(remedy, await RefusalAsync(["predict", "iiw:90", .. words]));
    }
}
