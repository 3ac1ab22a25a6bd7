using System.Globalization;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Curves;

/// <summary>In these series, x marks a failure.</summary>
public sealed class StaircaseTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private const string Series = "300 310 320x 310x 300x 290 300 310x 300 310 320 330x 320x 310 320x";

    [Fact]
    public async Task The_failures_are_counted_where_they_are_rarer()
    {
        var response = await AnalyzeAsync(Parse(Series));

        // By hand: levels 0, 1, 1, 2, 2, 2 and 3 above 300, with mean 11/7 and variance 40/49.
        Assert.Equal((310.714, 13.694), (Math.Round(response.FatigueLimitMpa, 3), Math.Round(response.StandardDeviationMpa, 3)));
        Assert.Equal([0, 1, 2, 3, 1], response.Levels.Select(level => level.Failures));
        Assert.Empty(response.Warnings);
    }

    [Fact]
    public async Task The_runouts_are_counted_where_they_are_rarer_and_a_small_variance_is_warned_of()
    {
        var response = await AnalyzeAsync(Parse("220x 200 220x 200 220x 200 220x"));

        Assert.True(response.CountedRunouts);
        Close.To(210, response.FatigueLimitMpa, 1e-12);
        Close.To(0.53 * 20, response.StandardDeviationMpa, 1e-12);
        Assert.Equal(["staircase_step_too_large", "few_tests"], response.Warnings.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData(StressMeasure.Unspecified, 1)]
    [InlineData(StressMeasure.Amplitude, 0.45)]
    [InlineData(StressMeasure.Range, 0.9)]
    public async Task The_result_is_in_the_measure_asked(StressMeasure measure, double shareOfPeak)
    {
        var tests = Parse(Series).ConvertAll(test => new FatigueTest(test) { StressRatio = 0.1 });

        Close.To(shareOfPeak * 310.714286, (await AnalyzeAsync(tests, measure)).FatigueLimitMpa, 1e-8);
    }

    [Fact]
    public async Task Levels_with_a_constant_factor_are_analysed_in_the_logarithm()
    {
        var tests = Parse(Series);
        tests.ForEach(test => test.MaxStressMpa = Math.Round(300 * Math.Pow(1.08, (test.MaxStressMpa - 300) / 10), 1));

        var response = await AnalyzeAsync(tests);

        Assert.True(response.Logarithmic);
        Close.To(300 * Math.Pow(1.08, 1.0714286), response.FatigueLimitMpa, 1e-4);
    }

    [Fact]
    public async Task Measured_stresses_count_as_their_levels()
    {
        var (tests, random) = (Parse(Series), new Random(3));
        tests.ForEach(test => test.MaxStressMpa += random.NextDouble() - 0.5);

        var response = await AnalyzeAsync(tests);

        Assert.Equal(5, response.Levels.Count);
        Assert.Equal(310.714, response.FatigueLimitMpa, 0.3);
    }

    [Fact]
    public async Task A_test_that_breaks_the_rule_is_named() => Assert.Equal(
        ["tests[15]"], (await AnalyzeAsync(Parse($"{Series} 330x"))).Warnings.Coded("not_a_staircase").Fields);

    [Theory]
    [InlineData("300x 290x 280x", "tests", "both failures and run-outs")]
    [InlineData("300x 300 300x", "tests", "one stress")]
    [InlineData("300 310x 300 325x 314 360x", "tests", "evenly spaced")]
    [InlineData("300 310x 300 310x 300 310 320x 310x 450x", "tests", "evenly spaced")]
    [InlineData("300 310x", "tests", "from 3")]
    [InlineData("300 0x 310", "tests[1]", "above 0")]
    public async Task What_is_no_staircase_is_refused(string series, string field, string reason) =>
        Assert.Contains(reason, await Refused.FieldAsync(field, () => AnalyzeAsync(Parse(series))));

    private static List<FatigueTest> Parse(string series) =>
    [
        .. series.Split(' ').Select(test => new FatigueTest
        {
            MaxStressMpa = double.Parse(test.TrimEnd('x'), CultureInfo.InvariantCulture),
            Runout = !test.EndsWith('x'),
        }),
    ];

    private async Task<AnalyzeStaircaseResponse> AnalyzeAsync(IEnumerable<FatigueTest> tests, StressMeasure measure = default) =>
        await server.Curves.AnalyzeStaircaseAsync(new() { Tests = { tests }, StressMeasure = measure });
}
