using CsCheck;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

/// <summary>What a person reads and sees of a prediction.</summary>
public sealed class LifeAnswerTests : ToolTest
{
    [Theory]
    [InlineData("petg-tests.csv high-low.csv")]
    [InlineData("petg-tests.csv spectrum.csv --sample-rate 40")]
    [InlineData("petg-tests.csv spectrum.csv --repeat")]
    [InlineData("iiw:71 gauge.csv --modulus 210000")]
    public async Task The_first_three_lines_give_one_life_to_three_digits_and_name_no_rule(string line)
    {
        var opening = string.Join(' ', (await SucceedAsync(Command(line))).Output.Split('\n').Take(3));

        Assert.Matches("^(Life used: .* Remaining life|Life under the repeated load): [0-9]", opening);
        Assert.DoesNotMatch("(?i)iso-damage|miner|kim", opening);
        Assert.DoesNotMatch(@"life: \d*[1-9]\d{0,2},?\d[1-9]\d*\d\d cycles|\d\.\d*[1-9]\d{3}", opening);
        Assert.Equal(line.StartsWith("petg", StringComparison.Ordinal), opening.Contains("90 % range", StringComparison.Ordinal));
    }

    [Fact]
    public async Task What_is_applied_and_what_remains_add_up_to_the_total()
    {
        // Kim (2022): 40,000 of 85,719 cycles. Both rules agree at one level.
        var run = await SucceedAsync("predict", Alclad, Stages("241,-0.2,40000"));

        Assert.StartsWith("Life used: 46.7 %. Remaining life: 45,700 cycles.", run.Output);
        Assert.Contains("Applied so far: 40,000 cycles in 1 stage. Total life: 85,700 cycles.", run.Prose);
    }

    [Fact]
    public async Task A_records_headline_is_its_life_when_it_repeats_and_a_different_forecast_is_explained()
    {
        // A storm, and then a long calm.
        var record = Signal(Enumerable.Range(0, 6_001).Select(i => (i % 2 == 0 ? 0.4 : 1) * (i < 1_000 ? 35 : 12)));

        var once = await JsonAsync<LifeStatus>("predict", Petg, record);
        var repeated = await JsonAsync<LifeStatus>("predict", Petg, record, "--repeat");
        var recent = await JsonAsync<LifeStatus>("predict", Petg, record, "--continuation", "recent-load");

        Assert.Equal(1, (once.Summary.RemainingCycles + once.CyclesApplied) / repeated.BestEstimate.Cycles, 0.05);
        Assert.Equal(recent.Outcomes, once.Outcomes);
        Assert.Equal(recent.Summary.RemainingCycles, once.Summary.RecentLoadForecast.Cycles, 1e-6);
        Assert.Contains("peaks higher than any seen", (await SucceedAsync("predict", Petg, record)).Prose);
    }

    [Fact]
    public async Task A_steady_signal_has_no_second_life()
    {
        var run = await SucceedAsync("predict", Alclad, Signal(Enumerable.Range(0, 20_001).Select(i => i % 2 == 0 ? -48.2 : 241)));

        Assert.DoesNotContain("forecast", run.Prose);
    }

    [Fact]
    public async Task A_survivor_has_life_left_beyond_the_predicted_failure()
    {
        // A Miner sum of 1.5 with a scatter of 0.3 leaves 0.61365 of a new part's life.
        var material = Write("m.json", """
            {"piecewise": {"measure": "STRESS_MEASURE_RANGE", "stressMpa": 100, "cycles": 1e5, "slope": 5, "lifeScatter": 5.87396}}
            """);
        string[] command = ["predict", material, Write("load.csv", "stress_range_mpa,cycles", "100,150000"), "--survived"];

        Assert.Equal(61_365, (await JsonAsync<LifeStatus>(command)).SurvivorEstimate.RemainingCycles, 5.0);
        Assert.Contains("has about 61,400 cycles left (90 % range: ", (await SucceedAsync(command)).Prose);
        Assert.Contains("--survived", await RefusalAsync([.. command, "--repeat"]));
        Assert.Contains("scatter", await RefusalAsync("predict", Petg, HighLow, "--survived"));
    }

    [Theory]
    [InlineData("petg.json high-low.csv", "Load path|Life used|Load history|Load spectrum|Damage by range|Residual tensile")]
    [InlineData("petg.json high-low.csv --rule miner", "Life used|Load history|Load spectrum|Damage by range")]
    [InlineData("petg.json spectrum.csv", "Life used|Load history|Load spectrum|Damage by range|Residual tensile")]
    [InlineData("petg.json spectrum.csv --repeat", "Life used|Load history|Load spectrum|Damage by range|Residual tensile")]
    [InlineData("iiw:71 gauge.csv --modulus 210000", "Load spectrum|Damage by range|Load history|Life used")]
    [InlineData("iiw:71 --weibull-shape 1 --largest-range 200 --cycles 1e8", "Load spectrum|Damage by range")]
    public async Task The_report_has_its_figures_in_order(string line, string titles)
    {
        var run = await SucceedAsync([.. Command(line), "--report", PathOf("a.html")]);

        var page = File.ReadAllText(PathOf("a.html"));
        var figures = page.Split("<svg").Skip(1).Select(svg => svg.Split("<title>")[1]);
        Assert.Equal(titles.Split('|'), figures, (title, figure) => figure.StartsWith(title, StringComparison.Ordinal));
        Assert.DoesNotMatch("NaN|Infinity", page);
        Assert.All(run.Output.Split('\n'), each => Assert.InRange(each.Length, 0, 80));
    }

    [Theory]
    [InlineData("")]
    [InlineData("5")]
    [InlineData("0 0 0")]
    [InlineData("0 1e-9 0")]
    [InlineData("0 1e9 0")]
    public async Task A_signal_with_nothing_to_draw_still_gets_a_report(string samples)
    {
        var signal = Write("signal.csv", ["stress_mpa", .. samples.Split(' ')]);
        foreach (var material in new[] { Petg, "en1993-2005:71" })
        {
            var run = await SucceedAsync("predict", material, signal, "--report", PathOf("a.html"));

            Assert.DoesNotMatch("NaN|Infinity|∞|Exception", run.Output + File.ReadAllText(PathOf("a.html")));
        }
    }

    [Fact]
    public async Task A_scaled_force_raises_no_warning_about_its_unit()
    {
        var run = await SucceedAsync("predict", "iiw:90", Write("rig.csv", "Force (kN)", "0", "10", "0"), "--scale", "10");

        Assert.DoesNotMatch("warning|not converted", run.Error);
    }

    [Fact]
    public void The_exceedance_spectrum_counts_down_from_the_largest_range() => Assert.Equal(
        [(2, 110), (2, 55), (32, 55)],
        SpectrumFigures.Exceedance(
            [new() { RangeToMpa = 0.5, Cycles = 9e9 }, new() { RangeToMpa = 55, Cycles = 30 }, new() { RangeToMpa = 110, Cycles = 2 }])
            .Select(corner => (corner.X, corner.Y)));

    [Fact]
    public void A_thinned_signal_is_bounded_keeps_its_extremes_and_does_not_depend_on_the_chunks() =>
        Gen.Select(Gen.Double[-500, 500].Array[1, 20_000], Gen.Int[1, 5_000]).Sample(
            (samples, size) =>
            {
                var (whole, chunked) = (new LoadEnvelope(), new LoadEnvelope());
                whole.Add(samples);
                Array.ForEach([.. samples.Chunk(size)], chunk => chunked.Add(chunk));
                var points = whole.Points.ToList();
                Assert.Equal(points, chunked.Points);
                Assert.InRange(points.Count, 1, 4_096);
                Assert.Equal((samples.Min(), samples.Max()), (points.Min(point => point.Y), points.Max(point => point.Y)));
                Assert.True(points.TrueForAll(point => samples[(int)point.X] == point.Y));
            },
            seed: "0N0XIzNsQ0O2", iter: 20, threads: 1);

    [Fact]
    public void Rounding_hides_neither_a_failed_check_nor_the_last_of_a_life()
    {
        Assert.Equal(("1.0004", "1"), Format.Apart(1.0004, 1));
        Assert.Equal((">99.9 %", "100 %"), (Format.LifeUsed(0.9996), Format.LifeUsed(1)));
    }

    private static string[] Command(string line) =>
        ["predict", .. line.Split(' ').Select(word => File.Exists(TestFiles.Example(word)) ? TestFiles.Example(word) : word)];
}
