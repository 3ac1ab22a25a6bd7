using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Curves;

/// <summary>Figures from the papers, from R's survreg, and from a separate implementation of the method.</summary>
public sealed class PublishedFitTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Fact]
    public async Task The_likelihood_fit_of_PETG_takes_its_strength_from_the_static_row()
    {
        var response = await server.Curves.FitCurvesAsync(Tables.Petg());

        Assert.Equal(52, response.Material.TensileStrengthMpa);
        Assert.False(response.Material.HasCompressiveStrengthMpa);
        Assert.Equal((15, 0, 0.4), (response.Fits[0].Failures, response.Fits[0].Runouts, response.Fits[0].StressRatio));
        AssertFit(response, 0, -8.168, 1.760, 0.0409, 26.652, 9.421);
        Assert.Equal(0.041, response.Fits[0].RmsLog10, 0.0005);
    }

    [DataTheory]
    [InlineData(0.1, 0, -23.202, 7.173, 0.2017, 6.004, 2.641)]
    [InlineData(-1, 1, -25.768, 8.481, 0.2671, -3.737, 1.966)]
    [InlineData(10, 1, -66.154, 22.787, 0.3873, -9.008, 1.299)]
    public async Task QQ1_is_fitted_with_its_runouts(
        double ratio, int runouts, double log10Alpha, double beta, double scatter, double logLikelihood, double least)
    {
        var response = await server.Curves.FitCurvesAsync(Tables.Qq1());

        var index = response.Fits.ToList().FindIndex(fit => fit.StressRatio == ratio);
        Assert.Equal(runouts, response.Fits[index].Runouts);
        AssertFit(response, index, log10Alpha, beta, scatter, logLikelihood, least);
    }

    [Theory]
    [InlineData(true, 3, -7.0156, 1.0309)]
    [InlineData(true, 5, -6.2396, 0.5321)]
    [InlineData(true, 7, -6.4818, 0.6915)]
    [InlineData(false, 3, -7.8887, 1.5789)]
    [InlineData(false, 5, -7.6452, 1.4184)]
    [InlineData(false, 7, -7.8519, 1.5340)]
    public async Task The_damage_rate_regression_of_PETG_depends_on_window_and_order(
        bool keepOrder, int points, double log10Alpha, double beta)
    {
        var response = await server.Curves.FitCurvesAsync(DamageRate(Tables.Petg(), points, keepOrder));

        Assert.Equal(log10Alpha, response.Material.Curves[0].KimZhang.Log10Alpha, 0.0001);
        Assert.Equal(beta, response.Material.Curves[0].KimZhang.Beta, 0.0001);
    }

    [Fact]
    public async Task The_published_PETG_curve_misses_its_own_tests_by_more_than_the_likelihood_fit() =>
        Assert.Equal(0.076, (await server.Curves.FitCurvesAsync(DamageRate(Tables.Petg(), 3, keepOrder: true))).Fits[0].RmsLog10, 0.001);

    [Fact]
    public async Task Two_point_rates_stand_at_the_mean_stress_of_averaged_levels()
    {
        // By hand: (500, 0.5), (400, 1000.5) and (200, 101,000.5) give the rates 2e-4 at 450 MPa and 4e-6 at 300 MPa.
        var request = Tables.Of(Tables.Test(200, 101_000.5), Tables.Test(400, 1000.5 * 2), Tables.Test(400, 1000.5 / 2));

        var curve = (await server.Curves.FitCurvesAsync(DamageRate(request, 2, keepOrder: false))).Material.Curves[0].KimZhang;

        Assert.Equal(Math.Log(50) / Math.Log(1.5), curve.Beta, 1e-9);
        Assert.Equal(Math.Log10(4e-6) - (curve.Beta * Math.Log10(300)), curve.Log10Alpha, 1e-9);
    }

    [Fact]
    public async Task A_window_without_a_positive_rate_and_a_runout_are_left_out_with_warnings()
    {
        var request = Tables.Of(
            Tables.Test(400, 1000),
            Tables.Test(350, 9000),
            Tables.Test(300, 8000),
            Tables.Test(200, 400_000),
            Tables.Test(100, 1e7, runout: true));

        var response = await server.Curves.FitCurvesAsync(DamageRate(request, 2, keepOrder: false));

        Assert.Equal(["tests[2]"], response.Warnings.Coded("windows_left_out").Fields);
        Assert.Equal(["tests[4]"], response.Warnings.Coded("runouts_left_out").Fields);
    }

    [DataFact]
    public async Task DD16_becomes_one_material_of_ten_ratios_that_predict_each_other()
    {
        var response = await server.Curves.FitCurvesAsync(Tables.Dd16());

        Assert.Equal([-2, -1, -0.5, 0.1, 0.5, 0.7, 0.8, 0.9, 2, 10], response.Material.Curves.Select(curve => curve.StressRatio));
        var thin = response.Warnings.Coded("ratios_not_fitted");
        Assert.Contains("R = 1.1", thin.Message, StringComparison.Ordinal);
        Assert.Contains("R = 1.43", thin.Message, StringComparison.Ordinal);
        Assert.Equal((9, 3), (thin.Fields.Count, response.Warnings.Coded("tests_above_strength").Fields.Count));
        Assert.Equal(409 - 9 - 3, response.Fits.Sum(fit => fit.Failures + fit.Runouts));
        Assert.Equal(0.143, response.StressErrorFromOtherRatios, 0.001);
        Assert.All(response.Fits, fit => Assert.True(fit.HasStressErrorFromOtherRatios));
        Assert.Contains(response.Warnings, warning => warning.Code == "ratios_out_of_order");
    }

    [DataFact]
    public async Task The_six_ratios_of_QQ1_predict_each_other() =>
        Assert.Equal(0.162, (await server.Curves.FitCurvesAsync(Tables.Qq1())).StressErrorFromOtherRatios, 0.001);

    [DataFact]
    public async Task Steel_wire_without_strength_or_ratio_matches_survreg()
    {
        var response = await server.Curves.FitCurvesAsync(Tables.SteelWire());

        var (line, curve) = (response.Fits[0].Regression, response.Material.Curves[0]);
        Assert.Equal(66.2213, line.Intercept, 1e-4);
        Assert.Equal(-7.83957, line.Slope, 1e-5);
        Assert.Equal(1.16936, line.Scale, 1e-5);
        Assert.Equal(2.6653, line.InterceptStandardError, 1e-4);
        Assert.Equal(0.38723, line.SlopeStandardError, 1e-5);
        Assert.Equal(-7.83957, 1 / curve.Basquin.Beta, 1e-5);
        Assert.Equal(66.2213, -Math.Log(curve.Basquin.AlphaMpa) / curve.Basquin.Beta, 1e-4);
        Assert.False(curve.HasStressRatio || response.Material.HasTensileStrengthMpa);
        Assert.Null(response.Fits[0].AstmE739);
    }

    [DataFact]
    public async Task Steel_wire_with_Weibull_lives_matches_survreg_and_its_curve_is_the_median()
    {
        var response = await server.Curves.FitCurvesAsync(
            Tables.SteelWire().With(request => request.ScatterDistribution = ScatterDistribution.Weibull));
        var life = await server.Curves.EvaluateCurveAsync(new() { Material = response.Material, PeakStressMpa = { 1000 } });

        var line = response.Fits[0].Regression;
        Assert.Equal(73.8459, line.Intercept, 1e-4);
        Assert.Equal(-8.86905, line.Slope, 1e-5);
        Assert.Equal(1.01383, line.Scale, 1e-5);
        Assert.Equal(73.8459 - (8.86905 * Math.Log(1000)) + (1.01383 * Math.Log(Math.Log(2))), Math.Log(life.Points[0].Cycles), 2e-4);
    }

    private static FitCurvesRequest DamageRate(FitCurvesRequest request, int points, bool keepOrder) =>
        request.With(
            each => (each.Method, each.DamageRate) = (FitMethod.DamageRate, new() { WindowPoints = points, KeepOrder = keepOrder }));

    private static void AssertFit(
        FitCurvesResponse response, int index, double log10Alpha, double beta, double scatter, double logLikelihood, double least)
    {
        var (curve, fit) = (response.Material.Curves[index], response.Fits[index]);
        Assert.Equal(log10Alpha, curve.KimZhang.Log10Alpha, 0.0006);
        Assert.Equal(beta, curve.KimZhang.Beta, 0.0006);
        Assert.Equal(scatter, curve.ScatterLog10, 0.00006);
        Assert.Equal(logLikelihood, fit.LogLikelihood, 0.0006);
        Assert.Equal(least, fit.LeastValidExponent, 0.0006);
    }
}
