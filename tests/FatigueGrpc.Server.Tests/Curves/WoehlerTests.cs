using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Curves.Tables;

namespace FatigueGrpc.Server.Tests.Curves;

public sealed class WoehlerTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    // The expected values are pyLife's on the same tests.
    [DataTheory]
    [InlineData(FiniteLifeFailures.Unspecified, 19, 6.66273, 455_450, 5.21735)]
    [InlineData(FiniteLifeFailures.AboveRunouts, 14, 9.88043, 950_208, 5.25462)]
    [InlineData(FiniteLifeFailures.All, 22, 6.94518, 482_747, 4.69803)]
    public async Task A_steel_with_a_knee_gets_the_slope_the_knee_and_both_scatters(
        FiniteLifeFailures selection, int failures, double slope, double knee, double lifeScatter)
    {
        var response = await FitAsync(SteelKnee().With(request => request.Woehler = new() { FiniteLifeFailures = selection }));

        var curve = response.Material.Piecewise;
        Close.To(333.571, curve.StressMpa, 1e-5);
        Close.To(1.17126, curve.StressScatter, 1e-4);
        Close.To(slope, curve.Slope, 1e-5);
        Close.To(knee, curve.Cycles, 1e-4);
        Close.To(lifeScatter, curve.LifeScatter, 1e-4);
        Assert.Equal((failures, StressMeasure.Amplitude), (response.Fits[0].Woehler.FailuresInSlope, curve.Measure));
        Assert.All(response.Fits[0].Parameters, each => Assert.InRange(each.Value, each.Interval.Lower, each.Interval.Upper));
    }

    [DataFact]
    public async Task The_material_gives_the_lives_of_its_line_and_none_below_the_knee()
    {
        var material = (await FitAsync(SteelKnee())).Material;

        var points = (await server.Curves.EvaluateCurveAsync(new() { Material = material, AmplitudeMpa = { 450, 350, 330 } })).Points;

        Close.To(61_962, points[0].Cycles, 1e-4);
        Close.To(330_616, points[1].Cycles, 1e-4);
        Assert.True(points[2].Unlimited);
    }

    [DataTheory]
    [InlineData(Model.Basquin)]
    [InlineData(Model.Stromeyer)]
    public async Task A_curve_with_one_scatter_is_warned_of_on_that_steel(Model model) => Assert.Contains(
        "woehler", (await FitAsync(SteelKnee().With(request => request.Model = model))).Warnings.Coded("lack_of_fit").Message);

    [DataFact]
    public async Task It_wins_the_comparison_on_that_steel()
    {
        var response = await server.Curves.CompareModelsAsync(new(SteelKnee().ToCompare()) { IncludeTests = true });

        Assert.Equal((Model.Woehler, 5, 0.0), (response.Models[0].Model, response.Models[0].ParameterCount, response.Models[0].DeltaAicc));
        Assert.Equal(response.Models[1].Aicc - response.Models[0].Aicc, response.Models[1].DeltaAicc, 1e-9);
        Assert.Equal(Math.Log10(34_000 / 61_962.0), response.Tests[0].ResidualLog10, 1e-4);
    }

    [Fact]
    public async Task A_straight_line_with_runouts_is_tested_for_lack_of_fit() => Assert.Contains(
        "woehler", (await FitAsync(Knee().With(request => request.Model = Model.Basquin))).Warnings.Coded("lack_of_fit").Message);

    [Fact]
    public async Task Its_likelihood_is_that_of_a_limit_and_a_life_for_each_specimen()
    {
        var (request, response) = (Knee(), await FitAsync(Knee()));
        var curve = response.Material.Piecewise;
        var (life, limit) = (Math.Log10(curve.LifeScatter) / 2.563103, Math.Log10(curve.StressScatter) / 2.563103);
        static double Phi(double z) => MathNet.Numerics.Distributions.Normal.CDF(0, 1, z);

        var expected = request.Tests.Sum(test =>
        {
            var fails = Phi(Math.Log10(test.MaxStressMpa / curve.StressMpa) / limit);
            var z = Math.Log10(test.Cycles / curve.Cycles * Math.Pow(test.MaxStressMpa / curve.StressMpa, curve.Slope)) / life;
            return Math.Log(test.Runout ? 1 - (fails * Phi(z)) : fails * Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI) / life);
        });

        Assert.Equal(expected, response.Fits[0].LogLikelihood, 1e-5);
    }

    [Theory]
    [InlineData(StressMeasure.Amplitude, 0.45)]
    [InlineData(StressMeasure.Range, 0.9)]
    public async Task Tests_at_a_ratio_give_a_curve_at_that_ratio_in_the_measure_asked(StressMeasure measure, double shareOfPeak)
    {
        var reversed = (await FitAsync(Knee())).Material.Piecewise;

        var curve = (await FitAsync(Knee(ratio: 0.1).With(request => request.StressMeasure = measure))).Material.Piecewise;

        Assert.Equal((measure, 0.1), (curve.Measure, curve.StressRatio));
        Close.To(shareOfPeak * reversed.StressMpa, curve.StressMpa, 1e-9);
        Close.To(reversed.Cycles, curve.Cycles, 1e-9);
    }

    [Fact]
    public async Task Neither_the_order_of_rows_nor_a_test_that_was_stopped_early_changes_the_curve()
    {
        var changed = Knee();
        changed.Tests.Clear();
        changed.Tests.Add([Test(450, 20_000, -1, runout: true), .. Knee().Tests.Reverse()]);

        var (plain, response) = ((await FitAsync(Knee())).Material.Piecewise, await FitAsync(changed));

        Assert.Equal((plain.StressMpa, plain.Slope), (response.Material.Piecewise.StressMpa, response.Material.Piecewise.Slope));
        Assert.Equal(["tests[0]"], response.Warnings.Coded("runouts_left_out").Fields);
    }

    [Fact]
    public async Task Without_an_overlap_the_limit_lies_in_the_gap_and_its_scatter_follows_from_that_of_life()
    {
        var request = Of([.. Knee().Tests.Take(6), Test(330, 1e7, -1, runout: true)]).With(each => each.Model = Model.Woehler);

        var response = await FitAsync(request);

        var curve = response.Material.Piecewise;
        response.Warnings.Coded("limit_scatter_assumed");
        Close.To(Math.Sqrt(360 * 330), curve.StressMpa, 1e-9);
        Close.To(curve.LifeScatter, Math.Pow(curve.StressScatter, curve.Slope), 1e-9);
        Assert.True(response.Fits[0].Parameters[1].Interval is { Lower: <= 330.1, Upper: >= 359.9 });
    }

    [Fact]
    public async Task The_slope_and_the_scatter_of_the_limit_can_be_held_and_the_slope_below_the_knee_chosen()
    {
        var request = Knee();
        request.HeldParameters.Add(new Dictionary<string, double> { ["slope"] = 8, ["stress_scatter"] = 1.2 });
        request.Woehler = new() { MinerVariant = MinerVariant.Haibach };

        var material = (await FitAsync(request)).Material;

        var curve = material.Piecewise;
        var below = await server.Curves.EvaluateCurveAsync(new() { Material = material, AmplitudeMpa = { 0.9 * curve.StressMpa } });
        Assert.Equal((8, 1.2), (curve.Slope, Math.Round(curve.StressScatter, 9)));
        Close.To(curve.Cycles / Math.Pow(0.9, 15), below.Points[0].Cycles, 1e-9);
    }

    [Fact]
    public async Task Tests_that_show_no_knee_are_refused_with_a_remedy()
    {
        Task<string> RefusalAsync(FitCurvesRequest request) =>
            Refused.FieldAsync("tests", server.Curves.FitCurvesAsync(request.With(each => each.Model = Model.Woehler)));

        Assert.Contains("needs run-outs", await RefusalAsync(Plain()));
        Assert.Contains("walker", await RefusalAsync(Of([.. Knee().Tests, .. Knee(ratio: 0.1).Tests])));
        Assert.Contains("finite_life_failures", await RefusalAsync(Of([.. Knee().Tests, Test(450, 1e7, -1, runout: true)])));
    }

    [Fact]
    public async Task Settings_that_would_have_no_effect_are_refused()
    {
        await Refused.FieldAsync(
            "scatter_distribution",
            server.Curves.FitCurvesAsync(Knee().With(each => each.ScatterDistribution = ScatterDistribution.Weibull)));
        await Refused.FieldAsync("held_parameters", server.Curves.FitCurvesAsync(Knee().With(each => each.HeldParameters["beta"] = 1)));
        await Refused.FieldAsync("woehler", server.Curves.FitCurvesAsync(Plain().With(each => each.Woehler = new())));
    }

    [Theory]
    [InlineData(Model.Woehler)]
    [InlineData(Model.Walker)]
    public async Task Any_table_gives_a_usable_material_or_a_refusal(Model model)
    {
        var (random, fitted) = (new Random(7), 0);
        for (var table = 0; table < 150; table++)
        {
            var (slope, scatter, scale) = (20 * random.NextDouble(), Math.Pow(random.NextDouble(), 3), Math.Pow(10, random.Next(-3, 6)));
            var tests =
                from _ in Enumerable.Range(0, random.Next(3, 20))
                let stress = 10 + random.Next(8)
                let cycles = 1e6 * Math.Pow(10.0 / stress, slope) * Math.Pow(10, scatter * ((4 * random.NextDouble()) - 2))
                let runout = random.Next(10, 15) > stress
                select Test(scale * stress, runout ? 1e7 : cycles, model == Model.Walker ? random.Next(-2, 2) / 2.0 : -1, runout);
            try
            {
                var response = await FitAsync(new() { Model = model, Tests = { tests }, IncludePoints = true, IncludeTests = true });
                Assert.DoesNotMatch("NaN|Infinity", response.ToString());
                fitted++;
            }
            catch (Grpc.Core.RpcException error)
            {
                Assert.StartsWith("tests: ", error.Status.Detail);
            }
        }

        Assert.InRange(fitted, 50, 150);
    }

    private static FitCurvesRequest Knee(double ratio = -1)
    {
        (double Stress, double Cycles)[] tests =
        [
            (450, 4e4), (450, 6e4), (400, 1.1e5), (400, 1.7e5), (360, 2.8e5), (360, 4.2e5),
            (330, 7e5), (330, 1e7), (330, 1e7), (310, 9e5), (310, 1e7), (310, 1e7),
        ];
        return new() { Model = Model.Woehler, Tests = { tests.Select(test => Test(test.Stress, test.Cycles, ratio, test.Cycles == 1e7)) } };
    }

    private async Task<FitCurvesResponse> FitAsync(FitCurvesRequest request) => await server.Curves.FitCurvesAsync(request);
}
