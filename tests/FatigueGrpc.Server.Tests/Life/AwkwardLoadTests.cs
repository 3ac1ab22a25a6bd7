using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Core;
using static FatigueGrpc.Client.Loads;
using static FatigueGrpc.Server.Tests.Life.Predictions;

namespace FatigueGrpc.Server.Tests.Life;

public class AwkwardLoadTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    public static TheoryData<string, string, Stage> BadStages => new()
    {
        { "max_stress_mpa", "a maximum of -24", StageAtRatio(240, 10, 5) },
        { "min_stress_mpa", "swapped", StageBetween(100, 200, 5) },
        { "cycles", "negative", StageBetween(200, 100, -5) },
        { "cycles", "missing", new() { MaxStressMpa = 200, StressRatio = 0 } },
        { "max_stress_mpa", "finite", StageBetween(double.NaN, 0, 5) },
        { "min_stress_mpa", "only one end", new() { MaxStressMpa = 200, Cycles = 5 } },
    };

    [Theory]
    [InlineData(475, 0)]
    [InlineData(700, 600)]
    [InlineData(-500, -600)]
    [InlineData(480, 480)]
    public async Task A_peak_or_a_mean_beyond_the_strength_is_an_overload_under_every_rule(double max, double min)
    {
        var status = await server.PredictAsync(Alclad, StageAtRatio(200, 0.2, 10), StageBetween(max, min, 1));
        Assert.All(status.Outcomes, outcome => Assert.Equal(
            (FailureCause.Overload, 10, 1, 0),
            (outcome.Failure.Cause, outcome.Failure.Cycle, outcome.Failure.Stage, outcome.RemainingCycles)));
        Assert.Equal(10, status.BestEstimate.Cycles);
    }

    [Fact]
    public async Task A_maximum_of_zero_is_an_ordinary_compressive_cycle()
    {
        var stage = (await server.PredictAsync(Dd16, StageBetween(0, -200, 10))).Outcomes[0].Stages[0];
        Close.To(new PlainLevels(PlainMaterial.Dd16).Of(0, -200).Life, stage.CyclesToFailure, 1e-9);
        Assert.Equal(200, stage.PeakStressMpa);
    }

    [Theory]
    [MemberData(nameof(BadStages))]
    public async Task A_bad_stage_is_refused_by_its_row(string field, string hint, Stage stage) => Assert.Contains(
        hint,
        await Refused.FieldAsync($"loads[0].stages.stages[1].{field}", () => server.PredictAsync(Alclad, StageAtRatio(200, 0, 1), stage)));

    [Fact]
    public async Task Pascals_are_named_as_the_likely_cause()
    {
        var status = await server.PredictAsync(Alclad, StageAtRatio(241e6, 0.2, 1000));
        var warning = Assert.Single(status.Warnings, warning => warning.Code == "stress_far_above_strength");
        Assert.Equal(["stages[0]"], warning.Fields);
        Assert.Contains("Pa", warning.Message);
    }

    [Fact]
    public async Task Pascals_are_named_too_where_the_material_has_no_strength()
    {
        var request = Request(new() { Curves = { new Curve { Basquin = new() { AlphaMpa = 1000, Beta = -0.1 } } } });
        (request.Settings, request.Loads[0]) = (null, FromStages(new Stage { MaxStressMpa = 250e6, Cycles = 10 }));
        Assert.Contains((await server.PredictAsync(request)).Warnings, warning => warning.Code == "stress_far_above_strength");
    }

    [Fact]
    public Task A_setting_of_a_rule_that_does_not_run_is_refused() => Refused.FieldAsync(
        "settings.residual_strength_exponent",
        server.Life.PredictLifeAsync(new() { Material = Alclad, Settings = new() { ResidualStrengthExponent = 2 } }));

    [Fact]
    public async Task The_same_request_gets_the_same_answer_whatever_came_between()
    {
        var material = PlainMaterial.Random(99).ToMessage();
        var request = SignalRequest(material, Signals.White(5000, 1));
        var first = await server.PredictAsync(request);
        await server.PredictAsync(SignalRequest(material, Signals.White(5000, 2, deviation: 60)));
        Assert.Equal(first, await server.PredictAsync(request));
    }

    [Theory]
    [InlineData(0.1, 300)]
    [InlineData(0.33, 211.7)]
    [InlineData(-1.4, 150)]
    [InlineData(7, 250)]
    public async Task The_life_from_EvaluateCurve_fails_at_that_very_cycle_under_every_rule(double ratio, double peak)
    {
        var curve = await server.Curves.EvaluateCurveAsync(new() { Material = Dd16, StressRatio = ratio, PeakStressMpa = { peak } });
        var point = curve.Points[0];
        var status = await server.PredictAsync(Dd16, StageBetween(point.MaxStressMpa, point.MinStressMpa, point.Cycles));
        Assert.All(status.Outcomes, outcome => Close.To(point.Cycles, outcome.Failure.Cycle, 1e-12));
    }

    [Fact]
    public async Task A_survival_probability_shortens_the_life_by_the_scatter_or_is_refused_without_one()
    {
        var request = Request(Dd16, StageAtRatio(250, 0.1, 0));
        var median = (await server.PredictAsync(request)).Outcomes[0].RemainingCycles;
        request.Settings.Reliability = new() { SurvivalProbability = 0.95 };

        // The curve's scatter is 0.32 decades, and 1.644854 is the normal quantile of 0.95.
        Assert.All(
            (await server.PredictAsync(request)).Outcomes,
            outcome => Close.To(median / Math.Pow(10, 1.644854 * 0.32), outcome.RemainingCycles, 1e-4));
        request.Material = Alclad;
        await Refused.FieldAsync("material.curves[0].scatter_log10", () => server.PredictAsync(request));
    }

    [Fact]
    public async Task A_curve_that_does_not_start_at_the_strength_says_so_and_goes_on_with_Miner()
    {
        var basquin = new Curve { StressRatio = 0.1, Basquin = new() { AlphaMpa = 1000, Beta = -0.1 } };
        var request = Request(new() { TensileStrengthMpa = 600, Curves = { basquin } }, StageAtRatio(250, 0.1, 1024));
        request.Settings = null;
        var status = await server.PredictAsync(request);
        Assert.Equal(Rule.Miner, Assert.Single(status.Outcomes).Rule);
        Close.To(1024 / Math.Pow(4, 10), status.Outcomes[0].Damage, 1e-12);
        Assert.Contains(status.Warnings, warning => warning.Code == "rule_cannot_run");
    }

    [Theory]
    [InlineData(10, true)]
    [InlineData(40, false)]
    public async Task A_stage_that_is_harmless_only_by_a_fitted_fatigue_limit_is_a_warning(double max, bool warns)
    {
        var tests = TestFiles.Rows(TestFiles.Example("petg-tests.csv")).Select(row =>
            new FatigueTest { MaxStressMpa = row["max_stress_mpa"], StressRatio = 0.4, Cycles = Math.Pow(10, row["log10_cycles"]) });
        var fit = await server.Curves.FitCurvesAsync(new() { Tests = { tests }, Model = Model.Henry });
        foreach (var reliability in new Reliability?[] { null, new() { SurvivalProbability = 0.99 } })
        {
            var request = Request(fit.Material, StageAtRatio(max, 0.4, 10));
            request.Settings = new() { Reliability = reliability };
            var status = await server.PredictAsync(request);
            Assert.Equal(warns, status.Outcomes[0].Unlimited);
            Assert.Equal(warns, status.Warnings.Any(warning => warning.Code == "below_fitted_fatigue_limit"));
        }
    }

    [Fact]
    public async Task No_figure_is_ever_negative_or_not_finite()
    {
        var random = new Random(7);
        double Stress() =>
            (random.Next(2) == 0 ? 1 : -1) * (random.Next(4) == 0 ? Math.Pow(10, random.Next(-12, 5)) : 500 * random.NextDouble());
        Load AnyLoad() => random.Next(2) == 0
            ? FromSamples([.. Enumerable.Range(0, random.Next(40)).Select(_ => Stress() / 2)])
            : FromStages(Enumerable.Range(0, 3).Select(_ => (A: Stress(), B: Stress())).Select(ends =>
                StageBetween(Math.Max(ends.A, ends.B), Math.Min(ends.A, ends.B), Math.Pow(10, random.Next(-2, 6)))));
        for (var round = 0; round < 240; round++)
        {
            var request = Request(PlainMaterial.Random(round % 4).ToMessage());
            request.Loads.Add([FromSamples([0.0, 1]), AnyLoad(), AnyLoad()]);
            request.Repeat = request.IncludeTrace = round % 3 == 0;
            Assert.DoesNotMatch("NaN|Infinity|∞|\": -", (await server.PredictAsync(request)).ToString());
        }
    }

    [Fact]
    public async Task A_deadline_ends_a_long_call()
    {
        var random = new Random(1);
        var request = Request(Dd16, [.. Enumerable.Range(0, 300_000).Select(_ => StageAtRatio(100, random.NextDouble() - 0.5, 1e-3))]);
        await Refused.WithAsync(
            StatusCode.DeadlineExceeded, server.Life.PredictLifeAsync(request, deadline: DateTime.UtcNow.AddMilliseconds(50)));
    }
}
