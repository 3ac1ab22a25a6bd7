using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

/// <summary>A design curve through the tool. A name in a comment is another program that gives the same number.</summary>
public sealed class DesignCheckCommandTests : ToolTest
{
    private const double Year = 365.25 * 86400;
    private const string Weld = "en1993-2005:71";
    private static readonly string[] Gauge = [TestFiles.Example("gauge.csv"), "--modulus", "210000"];

    private string SpectrumH => Write("h.csv", "stress_range_mpa,cycles", "120,1e4", "80,1e5", "40,1e6", "20,1e7");

    [Fact]
    public async Task A_strain_record_with_time_stamps_gives_a_damage_sum_and_a_life_in_years()
    {
        var status = await JsonAsync<LifeStatus>(["predict", Weld, .. Gauge]);
        var run = await SucceedAsync(["predict", Weld, .. Gauge]);

        // fatpack and pyLife; one pass of the repeated record does 1.2267783e-6 in 300 s.
        Assert.Equal(1.1938364e-6, status.DesignCheck.DamageSum, 1e-11);
        Assert.Equal(300 / 1.2267783e-6 / Year, status.Summary.RemainingSeconds / Year, 0.01);
        Assert.Matches(@"^Life used: 0\.0001\d+ %\. Remaining life: 7\.75 years\.", run.Output);
        Assert.Contains("is 1.19e-6, and 1 is allowed: the design check passes.", run.Prose);
        Assert.Matches("EN 1993-1-9:2005.*transcribed|transcribed.*EN 1993-1-9:2005", run.Prose);
        Assert.DoesNotContain("warning", run.Error);
    }

    [Theory]
    [InlineData("{0} May 2025 {1},{2}")]
    [InlineData("May {0} 2025 {1},{2}")]
    public async Task A_date_with_the_name_of_its_month_is_one_cell(string row)
    {
        (int, string, int)[] samples = [(12, "23:59:59.0", 0), (12, "23:59:59.5", 100), (13, "00:00:00.0", 0), (13, "00:00:00.5", 100)];
        var rows = samples.Select(each => string.Format(null, row, each.Item1, each.Item2, each.Item3));

        var status = await JsonAsync<LifeStatus>("predict", Weld, Write("dated.csv", ["time,stress_mpa", .. rows]));

        Assert.Equal(1.5 / 715_822, status.DesignCheck.DamageSum, 1e-11);
        Assert.InRange(status.DesignCheck.DurationSeconds, 1.5, 2);
    }

    [Fact]
    public async Task A_refusal_names_the_flag_for_a_signal_as_for_stages()
    {
        foreach (var load in new[] { Spectrum, HighLow })
        {
            var error = await RefusalAsync("predict", Weld, load, "--survival-probability", "0.9");
            Assert.StartsWith("error: --survival-probability: ", error);
        }
    }

    [Fact]
    public async Task An_empty_record_is_not_said_to_pass()
    {
        var run = await SucceedAsync("predict", Weld, Signal());

        Assert.Contains("has no samples", run.Error);
        Assert.DoesNotContain("passes", run.Prose);
    }

    [Fact]
    public async Task A_design_life_is_checked_against_the_same_life()
    {
        var total = await JsonAsync<CombineLoadCasesResponse>(["predict", Weld, .. Gauge, "--design-life", "20"]);

        Assert.Equal(1.2267783e-6 * 20 * Year / 300, total.DesignCheck.DamageSum, 1e-5);
        Assert.Equal((7.75, false), (Math.Round(total.LifeYears, 2), total.DesignCheck.Passed));
    }

    [Theory]
    [InlineData(7.7540562e-6, "--scf 1.2 --thickness 40 --thickness-exponent 0.2 --reference-thickness 25 --safety-factor 1.35")]
    [InlineData(1.4601261e-6, "--mean-stress-correction goodman --strength 510")]
    public async Task Factors_and_corrections_on_a_signal_agree_with_fatpack(double sum, string flags) =>
        Assert.Equal(
            sum, (await JsonAsync<LifeStatus>(["predict", Weld, .. Gauge, .. flags.Split(' ')])).DesignCheck.DamageSum, sum * 1e-5);

    [Fact]
    public async Task Stages_with_a_duration_give_a_life_that_the_design_fatigue_factor_divides()
    {
        string[] command = ["predict", "DNV-2016:d", SpectrumH, "--scf", "1.15", "--thickness", "40", "--duration", "1year", "--dff", "3"];

        var check = (await JsonAsync<LifeStatus>(command)).DesignCheck;
        var run = await SucceedAsync(command);

        // sncurves
        Assert.Equal((0.2018059, 1.652, true), (Math.Round(check.DamageSum, 7), Math.Round(check.LifeSeconds / Year, 3), check.Passed));
        Assert.StartsWith("Life used: 60.5 %. Remaining life: 238 days.", run.Output);
        Assert.Contains("is 0.202, and 0.333 is allowed", run.Prose);
    }

    [Fact]
    public async Task A_spectrum_that_ends_below_the_cut_off_does_not_read_as_an_unlimited_life()
    {
        var summary = (await JsonAsync<LifeStatus>("predict", Weld, SpectrumH)).Summary;

        Assert.Equal((1 / 0.1479385) - 1, summary.RemainingPasses, 1e-4);
        Assert.True((await JsonAsync<LifeStatus>("predict", Weld, SpectrumH, "--continuation", "last-stage")).Summary.Unlimited);
    }

    [Fact]
    public async Task A_failed_check_is_a_result_and_its_sum_goes_on_past_the_allowed_one()
    {
        var run = await SucceedAsync("predict", Weld, Write("load.csv", "stress_range_mpa,cycles", "71,5e6"), "--allowed-sum", "0.5");

        Assert.StartsWith("Life used: 100 %. The predicted life ends after 1e6 cycles.", run.Output);
        Assert.Contains("is 2.5, and 0.5 is allowed: the design check FAILS.", run.Prose);
    }

    [Theory]
    [InlineData("goodman --strength 600", 150)]
    [InlineData("gerber --strength 600", 112.5)]
    [InlineData("soderberg --yield-strength 400", 200)]
    [InlineData("morrow --fracture-strength 900", 128.571)]
    [InlineData("smith-watson-topper", 173.205)]
    [InlineData("walker --walker-exponent 0.7", 139.039)]
    [InlineData("fkm --mean-stress-sensitivity 0.3", 141.818)]
    [InlineData("reduced-compression --compression-factor 0.8", 100)]
    public async Task Each_correction_reaches_the_curve(string flags, double amplitude)
    {
        var load = Write("load.csv", "max_stress_mpa,min_stress_mpa,cycles", "300,100,1000");

        var check = (await JsonAsync<LifeStatus>(["predict", "iiw:90", load, "--mean-stress-correction", .. flags.Split(' ')])).DesignCheck;

        Assert.Equal(1, check.DamageSum / (1000 * Math.Pow(2 * amplitude / 90, 3) / 2e6), 2e-5);
    }

    [Fact]
    public async Task A_survival_probability_and_a_miner_variant_apply_to_a_piecewise_file()
    {
        var material = Write("shaft.json", """
            {"piecewise": {"measure": "STRESS_MEASURE_AMPLITUDE", "stressMpa": 200, "cycles": 1e6, "slope": 5,
                           "lifeScatter": 4, "stressScatter": 1.25}}
            """);
        var load = Write("load.csv", "stress_amplitude_mpa,cycles", "300,1e3", "220,2e4", "150,5e5", "100,5e6");

        var design = await JsonAsync<LifeStatus>("predict", material, load, "--survival", "0.975");
        var haibach = await JsonAsync<LifeStatus>("predict", material, load, "--miner", "haibach", "--allowed-sum", "fkm");

        // pyLife
        Assert.Equal(45_620, design.Outcomes[0].Stages[0].CyclesToFailure, 1.0);
        Assert.Equal((0.087112, 0.588692), (Math.Round(haibach.DesignCheck.DamageSum, 6), Math.Round(haibach.DesignCheck.AllowedSum, 6)));
    }

    [Fact]
    public async Task A_material_file_taken_as_a_metal_has_miners_life_as_its_best_estimate()
    {
        var status = await JsonAsync<LifeStatus>("predict", Petg, HighLow, "--material-class", "metal");

        Assert.Equal(status.Outcomes[1].RemainingCycles, status.Summary.RemainingCycles, 1e-6);
        Assert.NotEqual(status.Outcomes[0].RemainingCycles, status.Summary.RemainingCycles, 1_000.0);
    }

    [Fact]
    public async Task A_stored_material_wins_over_a_built_in_curve()
    {
        string[] data = ["--data", PathOf("data")];
        await SucceedAsync(["materials", "create", "iiw:36", "--name", "iiw:90", .. data]);
        var load = Write("load.csv", "stress_range_mpa,cycles", "72,1000");

        Assert.Equal(0.004, (await JsonAsync<LifeStatus>(["predict", "iiw:90", load, .. data])).DesignCheck.DamageSum, 1e-9);
    }

    [Fact]
    public async Task An_estimated_curve_is_labelled_in_every_output()
    {
        var material = Write("guess.json", """
            {"name": "Shaft", "piecewise": {"measure": "STRESS_MEASURE_RANGE", "stressMpa": 100, "cycles": 1e6, "slope": 5,
                                            "origin": "CURVE_ORIGIN_ESTIMATE"}}
            """);

        var run = await SucceedAsync(
            "predict", material, SpectrumH, "--report", PathOf("a.html"), "--plot", PathOf("a.svg"), "--csv", PathOf("a.csv"));

        Assert.Contains("estimate", run.Prose);
        Assert.All(["a.html", "a.svg", "a.csv"], file => Assert.Contains("estimate", File.ReadAllText(PathOf(file))));
    }

    [Fact]
    public async Task Uneven_time_stamps_still_give_a_life_in_time()
    {
        var record = Write("peaks.csv", "time_s,stress_mpa", "0,0", "1,71", "7,0", "9,71", "50,0");

        var status = await JsonAsync<LifeStatus>("predict", Weld, record);

        Assert.Equal(1, status.DesignCheck.LifeSeconds / (1e6 * 50), 1e-4);
    }

    [Theory]
    [InlineData("FAT71 LOAD", "iiw:71")]
    [InlineData("EC3-71 LOAD", "en1993-2005:71")]
    [InlineData("LOAD iiw:90", "swapped")]
    [InlineData("iiw:90 LOAD --mean-stress-correction goodman", "--strength")]
    [InlineData("iiw:90 LOAD --mean-stress-correction walker", "--walker-exponent")]
    [InlineData("iiw:90 LOAD --mean-stress-correction soderberg", "--yield-strength")]
    [InlineData("iiw:90 LOAD --walker-exponent 0.7", "--mean-stress-correction walker")]
    [InlineData("iiw:90 LOAD --survival 0.9", "--survival")]
    [InlineData("iiw:90 LOAD --thickness 40", "--thickness-exponent")]
    [InlineData("iiw:90 LOAD --scf -1", "--scf")]
    [InlineData("iiw:90 LOAD --dff 0", "--dff")]
    [InlineData("iiw:90 LOAD --allowed-sum half", "--allowed-sum")]
    [InlineData("iiw:90 LOAD --duration 20", "20years")]
    [InlineData("iiw:90 LOAD --rule iso-damage", "--rule")]
    [InlineData("iiw:90 LOAD --model basquin", "--model")]
    [InlineData("PETG LOAD --mean-stress-correction smith-watson-topper", "piecewise")]
    [InlineData("PETG LOAD --strength 60", "--strength")]
    [InlineData("PETG LOAD --dff 3", "--dff")]
    public async Task Bad_input_names_the_flag_or_the_remedy(string line, string remedy) => Assert.Contains(
        remedy, await RefusalAsync(
            ["predict", .. line.Split(' ').Select(word => word switch { "LOAD" => HighLow, "PETG" => Petg, _ => word })]));
}
