using FatigueGrpc.Server.Tests.Curves;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Continuum;

public class ContinuumFitCallTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Fact]
    public async Task A_fit_gives_a_material_that_predicts_and_its_tests_on_one_curve()
    {
        var response = await server.Curves.FitCurvesAsync(new(Request()) { IncludeTests = true, Name = "alloy" });

        // The tests lie a factor of two to either side of the reference lives.
        var curve = response.Material.Continuum;
        Assert.Equal(Math.Log10(1.41e13), curve.Log10C, 1e-5);
        Assert.Equal(-1, curve.Kappa, 1e-4);
        Assert.Equal(Math.Log10(2), curve.ScatterLog10, 1e-5);
        Assert.Equal([false, false], response.SharedParameters.Where(each => each.Name is "log10_c" or "kappa").Select(each => each.Held));
        Assert.Equal([87, 51.81], response.ContinuumFit.FatigueLimits.Select(limit => Math.Round(limit.AmplitudeMpa, 2)));
        Assert.Equal(100 * 87 / 51.8105, response.ContinuumFit.MappedTests[4].AmplitudeMpa, 1e-3);
        Assert.Equal(Math.Log10(2), response.Tests[4].ResidualLog10, 1e-5);

        var beyond = new EvaluateCurveRequest { Material = response.Material, MeanStressMpa = 150, AmplitudeMpa = { 80 } };
        Assert.True((await server.Curves.EvaluateCurveAsync(beyond)).Points[0].Extrapolated);
    }

    [Fact]
    public async Task A_confidence_lowers_a_fitted_fatigue_limit_and_the_answer_says_what_the_bound_covers()
    {
        var request = Request();
        request.HeldParameters.Remove("fatigue_limit_mpa");
        var material = (await server.Curves.FitCurvesAsync(request)).Material;
        async Task<EvaluateCurveResponse> DesignAsync() => await server.Curves.EvaluateCurveAsync(new()
        {
            Material = material,
            FatigueLimitMeanStressMpa = { 0 },
            Reliability = new() { SurvivalProbability = 0.95, Confidence = 0.95 },
        });

        var (error, bounded) = (material.Continuum.Uncertainty.FatigueLimitLogError, await DesignAsync());
        material.Continuum.Uncertainty.ClearFatigueLimitLogError();
        var median = await DesignAsync();

        // Six failures and three constants: t(0.95, 3) = 2.3534, on a standard error that is √(6/3) times larger.
        Assert.InRange(error, 0.005, 0.5);
        Assert.Equal(87 * Math.Exp(-2.3534 * Math.Sqrt(2) * error), bounded.FatigueLimits[0].AmplitudeMpa, 0.01);
        Assert.Equal(87, median.FatigueLimits[0].AmplitudeMpa, 0.01);
        Assert.Contains("lower confidence bound", bounded.Warnings.Coded("median_fatigue_limit").Message);
        Assert.Contains("less safe than the stated", median.Warnings.Coded("median_fatigue_limit").Message);
    }

    [Fact]
    public async Task Settings_of_other_models_are_refused()
    {
        await Refused.FieldAsync("method", server.Curves.FitCurvesAsync(new(Request()) { Method = FitMethod.DamageRate }));
        await Refused.FieldAsync(
            "scatter_distribution", server.Curves.FitCurvesAsync(new(Request()) { ScatterDistribution = ScatterDistribution.Weibull }));
    }

    private static FitCurvesRequest Request() => new()
    {
        Model = Model.Continuum,
        TensileStrengthMpa = 508,
        HeldParameters = { ["fatigue_limit_mpa"] = 87, ["beta"] = 2.3, ["gamma"] = 20, ["eta"] = 0.408, ["alpha"] = 2.3 },
        Tests =
        {
            from level in new[] { (Max: 200.0, Ratio: -1.0, Life: 68_643.4), (90, -1, 5_042_031), (200, 0, 213_392.5) }
            from factor in (double[])[2, 0.5]
            select Tables.Test(level.Max, factor * level.Life, level.Ratio),
        },
    };
}
