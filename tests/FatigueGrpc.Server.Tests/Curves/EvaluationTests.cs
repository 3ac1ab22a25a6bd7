using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Curves;

public sealed class EvaluationTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private readonly Material _alclad = Tables.Example("alclad.json");

    [Theory]
    [InlineData(250, 0, 129_058.6, false)]
    [InlineData(250, 87.5, 306_023.0, false)]
    [InlineData(300, 240, 1_254_164, true)]
    [InlineData(200, -200, 64_616.3, true)]
    [InlineData(-20, -200, 297_748.3, true)]
    public async Task Alclad_has_a_life_at_any_ratio_whichever_way_it_is_asked(double max, double min, double life, bool extrapolated)
    {
        var (peak, amplitude) = (Math.Max(max, -min), (max - min) / 2);

        var atRatio = await EvaluateAsync(
            new() { StressRatio = min / max, Cycles = { life }, PeakStressMpa = { peak }, AmplitudeMpa = { amplitude } });
        var atMean = await EvaluateAsync(new() { MeanStressMpa = (max + min) / 2, Cycles = { life }, AmplitudeMpa = { amplitude } });

        Assert.Equal((3, 2), (atRatio.Points.Count, atMean.Points.Count));
        Assert.All(atRatio.Points.Concat(atMean.Points), point =>
        {
            Assert.Equal(1, point.Cycles / life, 1e-6);
            Assert.Equal(peak, point.PeakStressMpa, 1e-3);
            Assert.Equal(max, point.MaxStressMpa, 1e-3);
            Assert.Equal(min, point.MinStressMpa, 1e-3);
            Assert.Equal(extrapolated, point.Extrapolated);
        });
    }

    [Fact]
    public async Task Points_beyond_the_curve_are_flagged_and_hold_only_real_numbers()
    {
        var response = await EvaluateAsync(new() { StressRatio = 0.2, Cycles = { 0.25 }, PeakStressMpa = { 475, 241e6, 0, 1e-20 } });

        Assert.Equal([true, true, true, false, false], response.Points.Select(point => point.Overload));
        Assert.Equal([false, false, false, true, true], response.Points.Select(point => point.Unlimited));
        Assert.Equal([0.25, 0, 0, null, null], response.Points.Select(point => point.HasCycles ? point.Cycles : (double?)null));
        Assert.Equal(475, response.Points[0].PeakStressMpa);
        response.Warnings.Coded("stress_far_above_strength");
    }

    [Fact]
    public async Task A_curve_that_meets_zero_stress_has_no_stress_for_a_longer_life()
    {
        var material = Tables.Example("petg.json");
        material.Curves[0].KimZhang.Beta = 0.86;

        var point = Assert.Single((await EvaluateAsync(new() { Material = material, Cycles = { 1e12 } })).Points);

        Assert.True(point is { HasPeakStressMpa: true, PeakStressMpa: 0, Cycles: 1e12, StressRatio: 0.4 });
    }

    [Fact]
    public async Task A_cycle_whose_maximum_is_zero_is_ordinary_and_the_assumed_strength_is_named()
    {
        var response = await EvaluateAsync(new() { StressRatio = -1e9, PeakStressMpa = { 100 } });

        Assert.True(response.Points[0] is { MaxStressMpa: 0, MinStressMpa: -100, Cycles: > 1e5 and < 1e8 });
        response.Warnings.Coded("compressive_strength_assumed");
    }

    [Fact]
    public async Task A_line_of_constant_life_is_straight_between_tested_ratios_and_ends_at_the_strengths()
    {
        _alclad.CompressiveStrengthMpa = 400;

        var response = await EvaluateAsync(new() { ConstantLifeCycles = { 1e5 } });

        var points = Assert.Single(response.ConstantLifeLines).Points;
        Assert.Empty(response.Points);
        Assert.Equal((-400, 475), (points[0].MeanStressMpa, points[^1].MeanStressMpa));
        var (left, right) = (points.Single(point => point.StressRatio == -0.2), points.Single(point => point.StressRatio == 0.2));
        var slope = (right.AmplitudeMpa - left.AmplitudeMpa) / (right.MeanStressMpa - left.MeanStressMpa);
        var between = points.SkipWhile(point => !point.Equals(left)).Skip(1).TakeWhile(point => !point.Equals(right)).ToList();
        Assert.NotEmpty(between);
        Assert.All(
            between,
            point => Assert.Equal(left.AmplitudeMpa + (slope * (point.MeanStressMpa - left.MeanStressMpa)), point.AmplitudeMpa, 1e-9));
    }

    [Fact]
    public async Task Without_a_question_the_answer_is_the_whole_falling_curve()
    {
        var points = (await EvaluateAsync(new() { StressRatio = 0 })).Points;

        Assert.Equal(1, points[0].Cycles);
        Assert.Equal(1e8, points[^1].Cycles, 1e-3);
        Assert.All(points.Zip(points.Skip(1)), pair => Assert.True(pair.Second.PeakStressMpa < pair.First.PeakStressMpa));
    }

    [Theory]
    [InlineData(0.2, 224)]
    [InlineData(0.35, 311.7)]
    [InlineData(10, 200)]
    public async Task An_evaluated_life_applied_as_a_stage_fails_at_that_very_cycle_under_every_rule(double ratio, double peak)
    {
        var point = (await EvaluateAsync(new() { StressRatio = ratio, PeakStressMpa = { peak } })).Points[0];
        var stage = new Stage { MaxStressMpa = point.MaxStressMpa, MinStressMpa = point.MinStressMpa, Cycles = point.Cycles };

        var prediction = await server.Life.PredictLifeAsync(new()
        {
            Material = _alclad,
            Settings = new() { Rules = { Rule.IsoDamage, Rule.Miner, Rule.ResidualStrength, Rule.MansonHalford } },
            Loads = { Client.Loads.FromStages([stage]) },
        });

        Assert.Equal(4, prediction.Status.Outcomes.Count);
        Assert.All(prediction.Status.Outcomes, outcome => Assert.Equal(point.Cycles, outcome.Failure.Cycle, point.Cycles * 1e-12));
    }

    [Fact]
    public async Task Questions_without_an_answer_are_refused()
    {
        var noRatio = new Material { Curves = { new Curve { Basquin = new() { AlphaMpa = 900, Beta = -0.1 } } } };

        await RefusedAsync("stress_ratio", new() { Cycles = { 1e5 } });
        await RefusedAsync("stress_ratio", new() { StressRatio = double.NaN, Cycles = { 1e5 } });
        await RefusedAsync("cycles[1]", new() { StressRatio = 0, Cycles = { 1e5, -1 } });
        await RefusedAsync("peak_stress_mpa[0]", new() { StressRatio = 10, PeakStressMpa = { -200 } });
        await RefusedAsync("peak_stress_mpa", new() { MeanStressMpa = 10, PeakStressMpa = { 200 } });
        await RefusedAsync("cycles", new() { StressRatio = 0, Cycles = { Enumerable.Repeat(1e5, 10_001) } });
        await RefusedAsync("band_confidence", new() { StressRatio = 0, BandConfidence = 0.95 });
        await RefusedAsync("material.curves[1].scatter_log10", new() { StressRatio = 0.2, BandConfidence = 0.95 });
        await RefusedAsync("stress_ratio", new() { Material = noRatio, StressRatio = 0.1, Cycles = { 1e5 } });
        await RefusedAsync("mean_stress_mpa", new() { Material = noRatio, MeanStressMpa = 0, Cycles = { 1e5 } });
        await RefusedAsync("constant_life_cycles[0]", new() { Material = noRatio, ConstantLifeCycles = { 1e5 } });
    }

    private Task<string> RefusedAsync(string field, EvaluateCurveRequest request) =>
        Refused.FieldAsync(field, () => EvaluateAsync(request));

    private Task<EvaluateCurveResponse> EvaluateAsync(EvaluateCurveRequest request)
    {
        request.Material ??= _alclad;
        return server.Curves.EvaluateCurveAsync(request).ResponseAsync;
    }
}
