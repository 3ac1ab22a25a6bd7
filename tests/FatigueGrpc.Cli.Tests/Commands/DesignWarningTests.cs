using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

/// <summary>Inputs whose answer would mislead without a warning, and inputs that must get none.</summary>
public sealed class DesignWarningTests : ToolTest
{
    private const string Weld = "en1993-2005:71";

    // 90 % of the limits lie within 200 * 1.25^(±1.645 / 2.563), which is 173.3 to 230.8 MPa.
    private string Shaft => Write(
        "shaft.json",
        """
        {"formatVersion": 2, "piecewise": {"measure": "STRESS_MEASURE_AMPLITUDE", "stressMpa": 200, "cycles": 1e6, "slope": 5,
         "minerVariant": "MINER_VARIANT_ORIGINAL", "lifeScatter": 4, "stressScatter": 1.25}}
        """);

    [Theory]
    [InlineData(true, "175,-1,5e6")]
    [InlineData(true, "175,-1,0")]
    [InlineData(true, "229,-1,1000")]
    [InlineData(true, "300,-1,1", "190,-1,1000")]
    [InlineData(false, "172,-1,5e6")]
    [InlineData(false, "232,-1,1000")]
    [InlineData(false, "300,-1,1", "100,-1,1000")]
    [InlineData(false, "300,-1,1000", "190,-1,1")]
    public async Task StagesWithinTheScatterOfTheFatigueLimitAreWarnedOf(bool warns, params string[] rows)
    {
        var run = await SucceedAsync("predict", Shaft, Stages(rows));

        Assert.Equal(warns, run.Error.Contains("from 173.3 to 230.8 MPa (amplitude)"));
        Assert.Equal(warns, run.Prose.Contains("For a safe life, give --survival-probability."));
        Assert.DoesNotContain("fatigue limit of", (await SucceedAsync("predict", Shaft, Stages(rows), "--survival", "0.95")).Error);
    }

    [Theory]
    [InlineData(190, true)]
    [InlineData(170, false)]
    [InlineData(300, false)]
    public async Task ASignalWithinTheScatterOfTheFatigueLimitIsWarnedOf(double amplitude, bool warns)
    {
        var signal = Signal(Enumerable.Range(0, 2000).Select(i => i % 2 == 0 ? amplitude : -amplitude));

        var status = await JsonAsync<LifeStatus>("predict", Shaft, signal);

        Assert.Equal(warns, status.Warnings.Any(warning => warning.Code == "fatigue_limit_scatter"));
    }

    [Theory]
    [InlineData("aashto:C", "original")]
    [InlineData("dnv-2016:D:corroding", "haibach")]
    [InlineData("en1993-2005:shear-80", "original")]
    public async Task ACodeCurveWithoutAKneeTakesNoVariantThatNeedsOne(string curve, string variant) =>
        Assert.Matches("--miner: .* has no knee", await RefusalAsync("predict", curve, Stages("40,-1,1e7"), "--miner", variant));

    [Theory]
    [InlineData("original", true)]
    [InlineData("elementary", true)]
    [InlineData("haibach", false)]
    public async Task AVariantIsNamedWhereItChangesAStandardsCurve(string variant, bool changes)
    {
        var run = await SucceedAsync("predict", Weld, Stages("20,-1,1e6"), "--miner", variant);

        Assert.Equal(changes, run.Prose.Contains("curve is changed to"));
        Assert.Equal(changes, run.Prose.Contains($"Miner {variant}"));
    }

    [Fact]
    public async Task FactorsBelowOneAreWarnedOf()
    {
        var run = await SucceedAsync("predict", Weld, Stages("40,-1,1e5"), "--safety-factor", "0.74", "--dff", "0.33");

        Assert.Contains("its reciprocal, 1.35, as --safety-factor", run.Error);
        Assert.Contains("its reciprocal, 3.03, as --dff", run.Error);
    }

    [Fact]
    public async Task AScaleAfterAConversionIsWarnedOfAndItsStressesAreShown()
    {
        var strain = Write("strain.csv", "web (µε)", "0", "1000", "0");
        string[][] scales = [["--scale", "0.21"], ["--channels", Write("channels.csv", "channel,scale", "web,0.21")]];
        foreach (var scale in scales)
        {
            var run = await SucceedAsync(["predict", Weld, strain, "--modulus", "200000", "--offset", "10", .. scale]);

            Assert.Contains("web is converted twice", run.Error);
            Assert.Contains("after scale and offset, 10 to 52 MPa", run.Error);
        }

        Assert.DoesNotContain("twice", (await SucceedAsync("predict", Weld, strain, "--scale", "0.21")).Error);
        string[] stream = ["stream", Weld, strain, "--modulus", "200000", "--scale", "0.21", "--specimen", "A", "--data", PathOf("data")];
        Assert.Contains("web is converted twice", (await SucceedAsync(stream)).Error);
    }

    [Fact]
    public async Task A_refusal_of_forces_names_their_unit() => Assert.Contains(
        "from 10 to 17 kN",
        await RefusalAsync("staircase", Write("forces.csv", "Fa (kN),failed", "10,0", "11,0", "17,1", "11,1"), "--keep-force"));

    [Theory]
    [InlineData(60, true)]
    [InlineData(70, false)]
    public async Task ALifetimeSaysWhetherEveryRecordIsBelowTheConstantAmplitudeLimit(int largest, bool below)
    {
        // The threshold of category C is 10 ksi, or 68.9 MPa.
        Write("a.csv", "stress_mpa", "0", "10", "0");
        Write("b.csv", "stress_mpa", "0", $"{largest / 2}", "0");
        string[] command =
            ["predict", "aashto:C", "--cases", Write("cases.csv", "file,repeats", "a.csv,10", "b.csv,10"), "--scf", "2", "--dff", "3"];

        var check = (await JsonAsync<CombineLoadCasesResponse>(command)).DesignCheck;

        Assert.Equal((true, below), (check.HasBelowConstantAmplitudeLimit, check.BelowConstantAmplitudeLimit));
        Assert.Equal((2, 3, largest), (check.StressFactor, check.DesignFatigueFactor, check.LargestRangeMpa));
        Assert.Equal(below, (await SucceedAsync(command)).Prose.Contains("below the curve's constant-amplitude fatigue limit"));
    }

    [Fact]
    public async Task ALifetimeHasNoWarningAboutAForecast()
    {
        var rising = Signal(Enumerable.Range(0, 20_000).Select(i => i % 2 * (i < 14_000 ? 60.0 : 120)));

        Assert.Contains("The signal has changed", (await SucceedAsync("predict", Weld, rising)).Error);
        Assert.DoesNotContain("forecast", (await SucceedAsync("predict", Weld, rising, "--sample-rate", "1", "--design-life", "1")).Error);
    }

    [Fact]
    public async Task StationaryNoiseWithFewHarmfulCyclesHasNotChanged()
    {
        foreach (var seed in Enumerable.Range(0, 8))
        {
            var random = new Random(seed);
            var noise = Signal(Enumerable.Range(0, 3000).Select(
                _ => 70 * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble())));

            var status = await JsonAsync<LifeStatus>("predict", Shaft, noise);

            Assert.DoesNotContain(status.Warnings, warning => warning.Code == "load_changed");
        }
    }

    [Theory]
    [InlineData("--column", "dead")]
    [InlineData("--all-columns")]
    [InlineData("--column", "dead", "--design-life", "20")]
    [InlineData("--all-columns", "--design-life", "20")]
    public async Task ADeadGaugeIsReportedOnceAndInTheJson(params string[] flags)
    {
        var record = Write("record.csv", "time_s,live (MPa),dead (MPa)", "0,0,5", "1,80,5", "2,0,5");

        var run = await SucceedAsync(["predict", Weld, record, "--json", .. flags]);

        Assert.Equal(2, run.Error.Split("dead gauge").Length);
        Assert.Equal(2, run.Output.Split("constant_signal").Length);
    }

    [Fact]
    public async Task ARefusedRuleGetsNoAdviceAboutTheTable() => Assert.DoesNotContain(
        "--stress-ratio", await RefusalAsync("predict", Weld, Write("h.csv", "stress_range_mpa,cycles", "80,1e5"), "--rule", "iso-damage"));

    [Fact]
    public async Task ASurvivorsLowerEndIsAtMostHalfItsMedian()
    {
        var estimate = (await JsonAsync<LifeStatus>("predict", PetgTests, Stages("45,0.4,60000"), "--survived")).SurvivorEstimate;

        Assert.True(estimate.RemainingCycles > 0);
        Assert.Equal(estimate.RemainingCycles / 2, estimate.LowerCycles);
    }

    [Fact]
    public async Task AUnitInASnakeCaseHeadingIsSpeltProperly() =>
        Assert.Contains("is 100 MPa", (await SucceedAsync("del", Signal(0, 100, 0), "--slope", "4", "--equivalent-cycles", "1")).Prose);

    [Fact]
    public async Task ParkedRecordsDoNotMoveTheBinsOfOperatingOnes()
    {
        Write("a.csv", "time_s,moment", "0,0", "1,10", "2,0");
        var cases = Write(
            "cases.csv", "file,wind_speed,state", "a.csv,8,operating", "a.csv,12,operating", "a.csv,18,operating", "a.csv,10,parked");

        var total = await JsonAsync<CombineLoadCasesResponse>(
            "predict", Weld, "--cases", cases, "--design-life", "1", "--wind-mean", "10", "--cut-in", "3", "--cut-out", "25",
            "--availability", "0.9");

        // The Rayleigh probabilities between 3, 10, 15 and 25 m/s. The one parked record stands for all three bins.
        double[] shares = [0.9 * 0.475816, 0.9 * 0.285118, 0.9 * 0.163438, 0.1 * 0.924373];
        Assert.Equal(shares, total.Cases.Select(each => each.Hours / 8766), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.DoesNotContain(total.Warnings, warning => warning.Code == "wind_bin_without_records");
    }
}
