using FatigueGrpc.Server.Tests.Life;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Design.Designs;

namespace FatigueGrpc.Server.Tests.Design;

/// <summary>The expected sums come from fatpack and sncurves, or from a plain count.</summary>
public class DesignCheckTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private const string Weld = "en1993-2005:71";
    private const string Repeats = "\"continuation\": \"CONTINUATION_REPEAT\"";
    private const string Factors = "\"designFactors\": {\"stressConcentrationFactor\": 1.2, \"thicknessMm\": 40, \"safetyFactor\": 1.35}";

    [Theory]
    [InlineData(Weld, "", 0.1479385)]
    [InlineData(Weld, "\"thicknessMm\": 40, \"safetyFactor\": 1.35", 0.7208917)]
    [InlineData("dnv-2016:D", "", 0.0802388)]
    [InlineData("dnv-2016:D", "\"stressConcentrationFactor\": 1.15, \"thicknessMm\": 40", 0.2018059)]
    public async Task Factors_act_before_the_branch_of_the_curve_is_chosen(string name, string factors, double sum) =>
        Close.To(sum, (await server.CheckAsync(On(name, FourRanges).With($"\"designFactors\": {{{factors}}}"))).DamageSum, 1e-6);

    [Fact]
    public async Task The_equivalent_range_and_a_thick_plate_are_as_computed_elsewhere()
    {
        Assert.Equal(37.551, (await server.CheckAsync(On(Weld, FourRanges))).EquivalentRangeMpa, 6e-4);
        Close.To(
            6_968_294, await server.LifeAsync(On("dnv-2016:D", Ranges((45, 0))).With("\"designFactors\": {\"thicknessMm\": 100}")), 1e-6);
    }

    [Theory]
    [InlineData(1, false, 4.955)]
    [InlineData(3, false, 1.652)]
    [InlineData(3, true, 1.652)]
    [InlineData(10, false, 0.4955)]
    public async Task The_design_fatigue_factor_divides_the_allowed_sum_and_the_life(double factor, bool toFailure, double years)
    {
        var request = On("dnv-2016:D", FourRanges.Lasting(Year)).With(Repeats);
        request.Settings.DesignFactors = new() { StressConcentrationFactor = 1.15, ThicknessMm = 40, DesignFatigueFactor = factor };
        request.Repeat = toFailure;

        var status = await server.PredictAsync(request);

        Assert.Equal((1 / factor, years > 1, years < 1), (status.DesignCheck.AllowedSum, status.DesignCheck.Passed, status.Summary.Failed));
        Close.To(years, status.DesignCheck.LifeSeconds / Year, 2e-4);
        Close.To(years, status.Summary.Total.Seconds / Year, 2e-4);
        Assert.Equal(Math.Max(0, years - 1), status.Summary.RemainingPasses, 5e-4);
        Assert.Equal(Math.Min(1, 0.2018059 * factor), status.Summary.LifeUsed, 1e-6);
    }

    [Fact]
    public async Task Only_the_stress_concentration_factor_scales_the_mean()
    {
        var goodman = Shaft("\"meanStress\": {\"goodman\": {}},", "\"tensileStrengthMpa\": 600,");
        var request = On(goodman, AtMean(50, 100)).With("\"designFactors\": {\"stressConcentrationFactor\": 2, \"safetyFactor\": 1.5}");

        // An amplitude of 150 at a mean of 200 is one of 225 at R = -1.
        Close.To(1e6 * Math.Pow(200 / 225.0, 5), await server.LifeAsync(request), 1e-9);
    }

    [Fact]
    public async Task A_stress_concentration_factor_also_serves_tested_curves()
    {
        var request = On(Predictions.Alclad, AtMean(62.5, 62.5)).With("\"designFactors\": {\"stressConcentrationFactor\": 2}");

        Close.To(129_058.6, await server.LifeAsync(request), 1e-6);
    }

    [Theory]
    [InlineData(1, 30)]
    [InlineData(2, 900)]
    public async Task A_signal_gives_the_plain_sum_past_one_and_across_checkpoints(int seed, double deviation)
    {
        var signal = Signals.White(30_000, seed, deviation: deviation);
        var factor = 1.2 * 1.35 * Math.Pow(40 / 25.0, 0.2);
        var expected = PlainRainflow.Count(signal).Sum(cycle => cycle.Count / PlainLife(factor * (cycle.Max - cycle.Min)));

        var status = new LifeStatus();
        foreach (var chunk in signal.Chunk(7001))
        {
            var request = On(Weld, Signal(chunk)).With(Factors);
            (request.Checkpoint, request.IncludeCheckpoint) = (status.Checkpoint, true);
            status = await server.PredictAsync(request);
        }

        Close.To(expected, status.DesignCheck.DamageSum, 1e-9);
        Close.To(factor * (signal.Max() - signal.Min()), status.DesignCheck.LargestRangeMpa, 1e-12);
        Assert.Equal((expected > 1, expected < 1), (status.Summary.Failed, status.DesignCheck.Passed));
        Assert.Equal(expected > 1, status.Warnings.Any(warning => warning.Code == "low_cycle_range"));
        var withoutFactors = On(Weld);
        withoutFactors.Checkpoint = status.Checkpoint;
        await Refused.FieldAsync("checkpoint", server.Life.PredictLifeAsync(withoutFactors));
    }

    [Fact]
    public async Task Repeating_a_record_closes_its_open_cycles()
    {
        // ASTM E1049's example: its cubed ranges sum to 1094 with half cycles, and to 1163 when it repeats.
        double[] record = [-2, 1, -3, 5, -1, 3, -4, 4, -2];
        var request = On(Weld, Signal(record)).With(Repeats + ", \"signal\": {\"scaleMpa\": 50, \"sampleRateHz\": 3}");
        var (first, later) = (1094 * Math.Pow(50 / 71.0, 3) / 2e6, 1163 * Math.Pow(50 / 71.0, 3) / 2e6);

        var status = await server.PredictAsync(request);

        Close.To(first, status.DesignCheck.DamageSum, 1e-9);
        Close.To(later, status.DesignCheck.DamagePerPass, 1e-9);
        Close.To((1 - first) / later, status.Summary.RemainingPasses, 1e-9);
        Close.To(3 * (1 - first) / later, status.Summary.RemainingSeconds, 1e-9);
        request.Repeat = true;
        Assert.Equal((1 - first) / later, (await server.PredictAsync(request)).Summary.RemainingPasses, 1.0);
    }

    [Fact]
    public async Task Damage_by_range_and_equivalent_loads_cover_the_whole_signal()
    {
        var signal = Signals.NarrowBand(20_000);
        var cycles = PlainRainflow.Count(signal).Select(cycle => (Range: cycle.Max - cycle.Min, cycle.Count)).ToList();
        var settings = "\"includeDamageByRange\": true, \"equivalentLoads\": {\"slopes\": [4]}, \"signal\": {\"sampleRateHz\": 50}";

        var status = await server.PredictAsync(On(Weld, Signal(signal)).With(settings));

        Assert.Equal(cycles.Sum(cycle => cycle.Count), status.DamageByRange.Sum(each => each.Cycles));
        Assert.All(status.DamageByRange, each => Close.To(
            cycles.Where(cycle => cycle.Range >= each.RangeFromMpa && cycle.Range < each.RangeToMpa).Sum(
                cycle => cycle.Count / PlainLife(cycle.Range)),
            each.Damage,
            1e-9));
        Close.To(Math.Pow(cycles.Sum(cycle => cycle.Count * Math.Pow(cycle.Range, 4)) / (19_999 / 50.0), 0.25),
            status.EquivalentLoads[0].Range, 1e-9);
    }

    private static double PlainLife(double range)
    {
        var knee = 71 * Math.Cbrt(2 / 5.0);
        return range >= knee ? 2e6 * Math.Pow(71 / range, 3)
            : range >= knee * Math.Pow(0.05, 0.2) ? 5e6 * Math.Pow(knee / range, 5)
            : double.PositiveInfinity;
    }
}
