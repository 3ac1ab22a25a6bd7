using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Curves.Tables;

namespace FatigueGrpc.Server.Tests.Curves;

/// <summary>
/// Bounds against a hand calculation. Pairs of tests at log10 σ = 1, 2 and 3 give log10 N = 9.1 − 2·log10 σ, with squared residuals
/// of 0.12 between the levels and 0.06 within them. The tables give t = 2.7764 and F = 6.9443 for its 4 degrees of freedom.
/// </summary>
public sealed class UncertaintyTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private const double StudentsT = 2.7764;

    // The variance of the line at either end of the tests, over that of one test.
    private const double EndLeverage = (1 / 6.0) + (1 / 4.0);

    private static readonly double Deviation = Math.Sqrt(0.18 / 4);

    [Fact]
    public async Task The_analysis_of_ASTM_E739_has_its_intervals_band_and_lack_of_fit()
    {
        var analysis = (await FitLineAsync()).Fits[0].AstmE739;

        Assert.Equal(9.1, analysis.Intercept.Value, 1e-9);
        Assert.Equal(-2, analysis.Slope.Value, 1e-9);
        Assert.Equal(Deviation, analysis.StandardDeviationLog10, 1e-9);
        Assert.Equal(-2 + (StudentsT * Deviation / 2), analysis.Slope.Interval.Upper, 1e-4);
        Assert.Equal(6, analysis.LackOfFitF, 1e-6);
        Assert.Equal(0.0917, analysis.LackOfFitPValue, 1e-4);
        Assert.False(analysis.LinearityRejected);
        Assert.NotEmpty(analysis.Band);
        Assert.All(analysis.Band, point =>
        {
            var x = Math.Log10(point.PeakStressMpa);
            var reach = Deviation * Math.Sqrt(2 * 6.9443 * ((1 / 6.0) + (Math.Pow(x - 2, 2) / 4)));
            AssertAround(9.1 - (2 * x), reach, point.ConfidenceCycles);
        });
    }

    [Fact]
    public async Task A_rejected_line_is_warned_of()
    {
        var response = await FitLineAsync(confidence: 0.9);

        Assert.True(response.Fits[0].AstmE739.LinearityRejected);
        Assert.Contains("F = 6", response.Warnings.Coded("lack_of_fit").Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_bands_of_a_line_are_those_of_least_squares()
    {
        var material = (await FitLineAsync()).Material;

        var response = await server.Curves.EvaluateCurveAsync(new() { Material = material, PeakStressMpa = { 10 }, BandConfidence = 0.95 });

        AssertAround(7.1, StudentsT * Deviation * Math.Sqrt(EndLeverage), response.Points[0].ConfidenceCycles);
        AssertAround(7.1, StudentsT * Deviation * Math.Sqrt(1 + EndLeverage), response.Points[0].PredictionCycles);
    }

    [Fact]
    public async Task A_design_life_is_the_tolerance_limit_in_a_curve_and_in_a_prediction()
    {
        var (material, reliability) = ((await FitLineAsync()).Material, new Reliability { SurvivalProbability = 0.95, Confidence = 0.95 });

        var curve = await server.Curves.EvaluateCurveAsync(
            new() { Material = material, PeakStressMpa = { 100 }, Reliability = reliability });
        var prediction = await server.Life.PredictLifeAsync(
            new() { Material = material, Settings = new() { Reliability = reliability }, Loads = { LoadOf(100, 0.1, 1e9) } });

        // The 95 % point of the noncentral t on 4 degrees of freedom at 1.6449·√6, over √6, by numerical integration.
        Assert.Equal(5.1 - (4.1562 * Deviation), Math.Log10(curve.Points[0].Cycles), 1e-3);
        Assert.Equal(1, prediction.Status.Outcomes[0].Failure.Cycle / curve.Points[0].Cycles, 1e-9);
    }

    [Fact]
    public async Task A_survival_probability_needs_scatter_and_a_confidence_needs_the_fit()
    {
        var material = (await FitLineAsync()).Material;
        var request =
            new EvaluateCurveRequest { Material = material, Reliability = new() { SurvivalProbability = 0.95, Confidence = 0.95 } };

        material.Curves[0].Uncertainty = null;
        await Refused.FieldAsync("material.curves[0].uncertainty", server.Curves.EvaluateCurveAsync(request));
        material.Curves[0].ClearScatterLog10();
        await Refused.FieldAsync("material.curves[0].scatter_log10", server.Curves.EvaluateCurveAsync(request));
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(250, false)]
    [InlineData(0, false)]
    public async Task A_life_that_is_unlimited_by_a_fitted_fatigue_limit_is_warned_of(double stress, bool warned)
    {
        var material = (await server.Curves.FitCurvesAsync(Plain().With(request => request.Model = Model.Henry))).Material;

        var response = await server.Curves.EvaluateCurveAsync(new() { Material = material, PeakStressMpa = { stress } });

        Assert.Equal(warned, response.Warnings.Any(warning => warning.Code == "below_fitted_fatigue_limit"));
    }

    private static void AssertAround(double log10Life, double reach, Interval cycles)
    {
        Assert.Equal(log10Life - reach, Math.Log10(cycles.Lower), 1e-4);
        Assert.Equal(log10Life + reach, Math.Log10(cycles.Upper), 1e-4);
    }

    private Task<FitCurvesResponse> FitLineAsync(double confidence = 0.95)
    {
        (double Stress, double Log10Life)[] rows = [(10, 7.1), (10, 6.9), (100, 5.4), (100, 5.2), (1000, 3.1), (1000, 2.9)];
        var tests = rows.Select(row => Test(row.Stress, Math.Pow(10, row.Log10Life)));
        var request = new FitCurvesRequest { Tests = { tests }, Model = Model.Basquin, Confidence = confidence, IncludePoints = true };
        return server.Curves.FitCurvesAsync(request).ResponseAsync;
    }
}
