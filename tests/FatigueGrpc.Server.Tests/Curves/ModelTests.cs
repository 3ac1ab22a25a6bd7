using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Curves.Tables;

namespace FatigueGrpc.Server.Tests.Curves;

/// <summary>The catalogue of models, and the methods that belong to some of them.</summary>
public sealed class ModelTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    public static TheoryData<Model> FittedModels =>
        [.. Enum.GetValues<Model>().Except([Model.Unspecified, Model.WyzgoskiNovak, Model.Continuum, Model.Woehler, Model.Walker])];

    [Fact]
    public async Task Four_published_fits_to_one_steel_agree_within_a_few_per_cent()
    {
        Curve[] curves =
        [
            new() { Weibull = new() { Alpha = 0.0021, Beta = 3.8, FatigueLimitMpa = 353 } },
            new() { Sendeckyj = new() { Alpha = 0.001, Beta = 0.093 } },
            new() { KohoutVechet = new() { Alpha = 776.25, Beta = -0.0895 } },
            new() { KimZhang = new() { Log10Alpha = -38.44, Beta = 11.809 } },
        ];

        foreach (var cycles in new[] { 1e4, 1e5, 1e6 })
        {
            var stresses = await Task.WhenAll(curves.Select(curve => StressAsync(curve, 829, cycles)));
            Assert.InRange(stresses.Max() / stresses.Min(), 1, 1.04);
        }
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1e6)]
    public async Task The_published_Kim_Zhang_and_Sendeckyj_constants_of_one_laminate_give_one_curve(double cycles)
    {
        var kimZhang = await StressAsync(new() { KimZhang = new() { Log10Alpha = Math.Log10(3.13e-27), Beta = 7.381 } }, 2013, cycles);
        var sendeckyj = await StressAsync(new() { Sendeckyj = new() { Alpha = 0.0485, Beta = 0.157 } }, 2013, cycles);

        Assert.Equal(1, kimZhang / sendeckyj, 0.005);
    }

    [Theory]
    [MemberData(nameof(FittedModels))]
    public async Task Any_fitted_model_predicts_with_the_rules_that_it_can_carry(Model model)
    {
        Model[] fromStrength =
            [Model.KimZhang, Model.PoursartipBeaumont, Model.Weibull, Model.Sendeckyj, Model.Damore, Model.EpaarachchiClausen];
        var fit = await server.Curves.FitCurvesAsync(Petg().With(request => request.Model = model));

        var point = (await server.Curves.EvaluateCurveAsync(new() { Material = fit.Material, PeakStressMpa = { 35 } })).Points[0];
        var back = (await server.Curves.EvaluateCurveAsync(new() { Material = fit.Material, Cycles = { point.Cycles } })).Points[0];
        var status = (await server.Life.PredictLifeAsync(new() { Material = fit.Material, Loads = { LoadOf(35, 0.4, 1e9) } })).Status;

        Assert.Equal(35, back.PeakStressMpa, 1e-6);
        Assert.Equal(fromStrength.Contains(model) ? [Rule.IsoDamage, Rule.Miner] : [Rule.Miner], status.Outcomes.Select(each => each.Rule));
        Assert.All(status.Outcomes, outcome => Assert.Equal(1, outcome.Failure.Cycle / point.Cycles, 1e-9));
        Assert.Equal(!fromStrength.Contains(model), fit.Warnings.Any(warning => warning.Code == "no_iso_damage"));
    }

    [Fact]
    public async Task Basquin_held_at_the_strength_is_a_line_through_it()
    {
        var request = Plain().With(each => (each.Model, each.HeldParameters["alpha_mpa"]) = (Model.Basquin, 500));
        var points = request.Tests.Select(test => (X: Math.Log(test.MaxStressMpa / 500), Y: Math.Log(test.Cycles))).ToList();

        var fit = (await server.Curves.FitCurvesAsync(request)).Fits[0];

        Assert.Equal(new ParameterEstimate { Name = "alpha_mpa", Value = 500, Held = true }, fit.Parameters[0]);
        Assert.Equal(points.Sum(point => point.X * point.X) / points.Sum(point => point.X * point.Y), fit.Parameters[1].Value, 1e-7);
    }

    [Fact]
    public async Task Sendeckyjs_own_fit_gives_Kensches_survival_curves()
    {
        var request = Petg().With(each => (each.Model, each.Method) = (Model.Sendeckyj, FitMethod.EquivalentStrength));

        var found = (await server.Curves.FitCurvesAsync(request)).Fits[0].EquivalentStrengths;

        Assert.Equal([0.95, 0.5, 0.05], found.SurvivalCurves.Select(curve => curve.SurvivalProbability));
        Assert.All(found.SurvivalCurves, curve => Assert.All(curve.Points, point =>
        {
            var strength = point.PeakStressMpa * Math.Pow(1 - found.Alpha + (found.Alpha * point.Cycles), found.Beta);
            Assert.Equal(curve.SurvivalProbability, Math.Exp(-Math.Pow(strength / found.WeibullScaleMpa, found.WeibullShape)), 1e-9);
        }));
    }

    [DataFact]
    public async Task A_fit_across_ratios_leaves_out_those_beyond_its_form_and_shares_its_parameters()
    {
        var request = Qq1().With(each => (each.Model, each.Method) = (Model.Damore, FitMethod.AcrossRatios));

        var response = await server.Curves.FitCurvesAsync(request);

        var (alpha0, beta) = (response.SharedParameters[0].Value, response.SharedParameters[1].Value);
        Assert.Equal([-2, -1, -0.5, 0.1, 0.5], response.Material.Curves.Select(curve => curve.StressRatio));
        Assert.Contains("R = 10", response.Warnings.Coded("ratios_not_fitted").Message, StringComparison.Ordinal);
        Assert.All(
            response.Material.Curves, curve => Assert.Equal(new() { Alpha = alpha0 * (1 - curve.StressRatio), Beta = beta }, curve.Damore));
    }

    [Fact]
    public async Task Tests_at_one_mean_stress_each_with_its_own_ratio_can_be_fitted_across_them()
    {
        // On D'Amore's curve with alpha0 = 0.02 and beta = 0.3.
        var tests =
            from max in Enumerable.Range(0, 6).Select(index => 200.0 + (20 * index))
            let ratio = (200 - max) / max
            select Test(max, Math.Pow(1 + (((500 / max) - 1) / (0.02 * (1 - ratio))), 1 / 0.3), ratio);
        var request = Of(tests).With(each => (each.Model, each.Method) = (Model.Damore, FitMethod.AcrossRatios));

        var response = await server.Curves.FitCurvesAsync(request);

        Assert.Equal([0.02, 0.3], response.SharedParameters.Select(parameter => Math.Round(parameter.Value, 5)));
    }

    private async Task<double> StressAsync(Curve curve, double strength, double cycles)
    {
        var material = new Material { TensileStrengthMpa = strength, Curves = { curve.Clone() } };
        material.Curves[0].StressRatio = -1;
        return (await server.Curves.EvaluateCurveAsync(new() { Material = material, Cycles = { cycles } })).Points[0].PeakStressMpa;
    }
}
