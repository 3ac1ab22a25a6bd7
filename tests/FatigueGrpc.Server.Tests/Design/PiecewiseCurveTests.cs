using FatigueGrpc.Server.Tests.Life;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Design.Designs;

namespace FatigueGrpc.Server.Tests.Design;

/// <summary>The expected values come from pyLife, fatpack and py_fatigue.</summary>
public class PiecewiseCurveTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private const string Strong = "\"tensileStrengthMpa\": 600,";

    private static Load FourAmplitudes => Ranges((600, 1e3), (440, 2e4), (300, 5e5), (200, 5e6));

    [Theory]
    [InlineData("ORIGINAL", 0.03980395)]
    [InlineData("ELEMENTARY", 0.31470629)]
    [InlineData("HAIBACH", 0.08711192)]
    public async Task A_variant_of_Miners_rule_sets_the_slope_below_the_knee(string variant, double sum)
    {
        var material = Shaft($"\"minerVariant\": \"MINER_VARIANT_{variant}\",");

        Close.To(sum, (await server.CheckAsync(On(material, FourAmplitudes))).DamageSum, 1e-6);
        Close.To(1e6, await server.LifeAsync(On(material, Ranges((400, 0)))), 1e-9);
        Close.To(1e-6, (await server.CheckAsync(On(material, Signal([-200, 200, -200])))).DamageSum, 1e-9);
    }

    [Fact]
    public async Task The_FKM_allowed_sum_follows_the_shape_of_the_spectrum()
    {
        var check = await server.CheckAsync(On(Shaft(), FourAmplitudes).With("\"designFactors\": {\"fkmAllowedSum\": true}"));

        Close.To(0.588692, check.AllowedSum, 1e-6);
    }

    [Fact]
    public async Task A_survival_probability_moves_the_knee_by_both_scatters()
    {
        var material = Shaft("\"lifeScatter\": 4, \"stressScatter\": 1.25, \"minerVariant\": \"MINER_VARIANT_ORIGINAL\",");
        Task<double> LifeAsync(double amplitude) =>
            server.LifeAsync(On(material, Ranges((2 * amplitude, 0))).With("\"reliability\": {\"survivalProbability\": 0.975}"));

        Close.To(45_620, await LifeAsync(300), 2e-5);
        Close.To(813_096, await LifeAsync(168.6263), 2e-5);
        Assert.Equal(double.PositiveInfinity, await LifeAsync(168.62));
        var summary = (await server.PredictAsync(On(material, Ranges((600, 0))))).Summary;
        Close.To(Math.Pow(10, 1.644854 * 0.234895), summary.Upper.Cycles / summary.RemainingCycles, 1e-5);
    }

    [Theory]
    [InlineData("\"goodman\": {}", new[] { 109.091, 150, 300, 100, 100 })]
    [InlineData("\"goodman\": {\"creditCompression\": true}", new[] { 109.091, 150, 300, 92.308, 75 })]
    [InlineData("\"gerber\": {}", new[] { 100.699, 112.5, 180, 100, 100 })]
    [InlineData(
        "\"soderberg\": {\"yieldStrengthMpa\": 400, \"creditCompression\": true}", new[] { 114.286, 200, double.NaN, 88.889, 66.667 })]
    [InlineData("\"morrow\": {\"fractureStrengthMpa\": 900, \"creditCompression\": true}", new[] { 105.882, 128.571, 180, 94.737, 81.818 })]
    [InlineData("\"smithWatsonTopper\": {}", new[] { 122.474, 173.205, 223.607, 70.711, 0 })]
    [InlineData("\"walker\": {\"exponent\": 0.7}", new[] { 112.935, 139.039, 162.066, 81.225, 0 })]
    [InlineData("\"fkm\": {\"sensitivity\": 0.3}", new[] { 115, 141.818, 153.636, 85, 70 })]
    [InlineData("\"reducedCompression\": {}", new[] { 90.0, 100, 100, 70, 60 })]
    public async Task A_correction_gives_the_equivalent_amplitude_in_stages_and_signals(string correction, double[] amplitudes)
    {
        var material = Shaft($"\"meanStress\": {{{correction}}},", Strong);
        foreach (var (mean, expected) in ((double[])[50, 200, 400, -50, -200]).Zip(amplitudes).Where(each => !double.IsNaN(each.Second)))
        {
            foreach (var load in (Load[])[AtMean(100, mean, 1), Signal([mean - 100, mean + 100, mean - 100])])
            {
                Assert.Equal(expected, 200 * Math.Pow(1e6 * (await server.CheckAsync(On(material, load))).DamageSum, 0.2), 6e-4);
            }
        }
    }

    [Theory]
    [InlineData("\"goodman\": {}")]
    [InlineData("\"gerber\": {}")]
    [InlineData("\"walker\": {\"exponent\": 0.6}")]
    [InlineData("\"fkm\": {\"sensitivity\": 0.3}")]
    public async Task A_curve_holds_unchanged_at_its_own_ratio(string correction) => Close.To(
        1e6, await server.LifeAsync(On(Shaft($"\"stressRatio\": 0.1, \"meanStress\": {{{correction}}},", Strong), AtMean(200, 2200 / 9.0))),
        1e-9);

    [Fact]
    public async Task A_cycle_is_converted_to_the_ratio_of_the_curve()
    {
        var life = await server.LifeAsync(On(Shaft("\"stressRatio\": 0.1, \"meanStress\": {\"goodman\": {}},", Strong), AtMean(100, 200)));

        Assert.Equal(114.894, 200 * Math.Pow(1e6 / life, 0.2), 6e-4);
    }

    [Fact]
    public async Task A_mean_at_the_strength_is_refused_in_a_stage_and_fails_the_part_in_a_signal()
    {
        var material = Shaft("\"meanStress\": {\"soderberg\": {\"yieldStrengthMpa\": 400}},");

        var refusal = await Refused.FieldAsync(
            "loads[0].stages.stages[0].max_stress_mpa", server.Life.PredictLifeAsync(On(material, AtMean(100, 400))));
        var status = await server.PredictAsync(On(material, Signal([0, 500, 350, 500, 0, 10])));

        Assert.Contains("static failure", refusal);
        Assert.True(status is { Summary.Failed: true, DesignCheck: { Passed: false, Overloaded: true } });
        Assert.Equal(["mean_reaches_strength", "stress_above_yield"], status.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public async Task Cycles_without_tension_are_counted_in_a_warning()
    {
        var status = await server.PredictAsync(On(Shaft("\"meanStress\": {\"smithWatsonTopper\": {}},"), AtMean(100, -200, 1500)));

        Assert.StartsWith("1,500 cycles", Assert.Single(status.Warnings).Message);
    }

    [Theory]
    [InlineData("\"knees\": [{\"cycles\": 1e7, \"slope\": 9}, {\"cycles\": 2e6, \"slope\": 11}],", "piecewise.knees[1].cycles")]
    [InlineData("\"knees\": [{\"cycles\": 1e5, \"slope\": 9}],", "piecewise.knees[0].cycles")]
    [InlineData("\"knees\": [{\"cycles\": 1e7}],", "piecewise.knees[0].slope")]
    [InlineData("\"knees\": [{\"cycles\": 1e7, \"slope\": -9}],", "piecewise.knees[0].slope")]
    [InlineData("\"cutoffCycles\": 1e5,", "piecewise.cutoff_cycles")]
    [InlineData("\"lifeScatter\": 0.25,", "piecewise.life_scatter")]
    [InlineData("\"stressRatio\": 1,", "piecewise.stress_ratio")]
    [InlineData("\"meanStress\": {},", "piecewise.mean_stress")]
    [InlineData("\"meanStress\": {\"goodman\": {}},", "tensile_strength_mpa")]
    [InlineData("\"meanStress\": {\"walker\": {}},", "piecewise.mean_stress.walker.exponent")]
    [InlineData("\"meanStress\": {\"fkm\": {\"sensitivity\": \"NaN\"}},", "piecewise.mean_stress.fkm.sensitivity")]
    public Task A_bad_constant_is_named(string fields, string field) =>
        Refused.FieldAsync($"material.{field}", server.Life.PredictLifeAsync(On(Shaft(fields), AtMean(100, 0))));

    [Fact]
    public async Task What_the_curve_cannot_do_is_refused_with_the_reason()
    {
        Task<string> RefusalAsync(string field, PredictLifeRequest request) =>
            Refused.FieldAsync(field, server.Life.PredictLifeAsync(request));
        var unmeasured = Shaft();
        unmeasured.Piecewise.Measure = StressMeasure.Unspecified;

        Assert.Contains("ranges", await RefusalAsync("material.piecewise.measure", On(unmeasured, FourRanges)));
        Assert.Contains(
            "static strength", await RefusalAsync("settings.rules[1]", On(Shaft(), FourRanges).With("\"rules\": [\"RULE_MINER\", \"RULE_ISO_DAMAGE\"]")));
        Assert.Contains("tensile strength",
            await RefusalAsync("settings.rules[0]", On(Shaft(), FourRanges).With("\"rules\": [\"RULE_RESIDUAL_STRENGTH\"]")));
        await RefusalAsync(
            "loads[0].stages.stages[0].stress_range_mpa", On(Shaft("\"meanStress\": {\"gerber\": {}},", Strong), FourRanges));
        await RefusalAsync("loads[0].stages.stages[0].stress_range_mpa", On(Predictions.Alclad, FourRanges));
        await RefusalAsync(
            "settings.design_factors.thickness_exponent", On(Shaft(), FourRanges).With("\"designFactors\": {\"thicknessMm\": 40}"));
        await RefusalAsync(
            "settings.design_factors.safety_factor", On(Predictions.Alclad).With("\"designFactors\": {\"safetyFactor\": 1.1}"));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(-200, false)]
    [InlineData(200, true)]
    public async Task A_fitted_curve_warns_where_it_ignores_a_more_tensile_mean(double mean, bool warns)
    {
        var fitted = Shaft("\"testedRange\": {\"minCycles\": 1e4, \"maxCycles\": 1e7},");
        static bool HasWarning(IEnumerable<Warning> warnings) => warnings.Any(warning => warning.Code == "mean_stress_ignored");

        var point = await server.Curves.EvaluateCurveAsync(new() { Material = fitted, MeanStressMpa = mean, AmplitudeMpa = { 250 } });

        Assert.Equal(warns, HasWarning(point.Warnings));
        Assert.Equal(warns, HasWarning((await server.PredictAsync(On(fitted, AtMean(250, mean)))).Warnings));
        Assert.Equal(warns, HasWarning((await server.PredictAsync(On(fitted, Signal([mean - 250, mean + 250, mean - 250])))).Warnings));
        Assert.False(HasWarning((await server.PredictAsync(On("iiw:90", AtMean(250, mean)))).Warnings));
    }

    [Fact]
    public async Task A_spectrum_that_ends_below_the_cut_off_is_not_called_unlimited_in_silence()
    {
        var request = On("en1993-2005:71", FourRanges);

        Assert.Contains((await server.PredictAsync(request)).Warnings, warning => warning.Code == "last_stage_does_no_damage");
        var repeated = await server.PredictAsync(request.With("\"continuation\": \"CONTINUATION_REPEAT\""));
        Assert.Equal("transcribed_curve", Assert.Single(repeated.Warnings).Code);
    }

    [Fact]
    public async Task A_backtest_runs_the_rules_that_the_curve_can_carry()
    {
        var specimen = new BacktestSpecimen { Stages = Ranges((100, 357_911), (80, 699_044)).Stages };

        var response = await server.Life.BacktestAsync(new() { MaterialName = "en1993-2005:71", Specimens = { specimen } });

        Assert.Equal([Rule.Miner, Rule.MansonHalford], response.Rules.Select(each => each.Rule));
        Close.To(1, response.Specimens[0].Predictions[0].Ratio, 1e-5);
    }
}
