using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Curves;

public sealed class SteelEstimateTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private static readonly EstimateCurveRequest Shaft = new()
    {
        TensileStrengthMpa = 700,
        SurfaceFinish = SurfaceFinish.Machined,
        Loading = LoadingType.Bending,
        DiameterMm = 25,
        SurvivalProbability = 0.99,
    };

    [Fact]
    public async Task A_machined_shaft_has_the_factors_and_the_life_of_the_hand_calculation()
    {
        var response = await server.Curves.EstimateCurveAsync(Shaft);
        var lives = await server.Curves.EvaluateCurveAsync(new() { Material = response.Material, AmplitudeMpa = { 350, 198 } });

        var curve = response.Material.Piecewise;
        Assert.Equal(
            [0.79474, 0.87870, 0.81389, 0.84168],
            new[] { response.SurfaceFactor, response.SizeFactor, response.ReliabilityFactor, response.StrengthFraction }
                .Select(factor => Math.Round(factor, 5)));
        Assert.Equal((198.93, 6.3621), (Math.Round(curve.StressMpa, 2), Math.Round(curve.Slope, 4)));
        Close.To(27_476, lives.Points[0].Cycles, 1e-4);
        Assert.True(lives.Points[1].Unlimited);
        response.Warnings.Coded("estimated_curve");
        lives.Warnings.Coded("estimated_curve");
    }

    [Theory]
    [InlineData(400, SurfaceFinish.Polished, LoadingType.Axial, 0, 170, 360)]
    [InlineData(400, SurfaceFinish.HotRolled, LoadingType.Bending, 100, 114.53, 360)]
    [InlineData(400, SurfaceFinish.Forged, LoadingType.Torsion, 10, 80.14, 241.2)]
    [InlineData(400, SurfaceFinish.Ground, LoadingType.Axial, 0, 161.41, 360)]
    public async Task The_line_joins_the_strength_at_a_thousand_cycles_to_the_limit(
        double strength, SurfaceFinish surface, LoadingType loading, double diameter, double limit, double start)
    {
        var request = new EstimateCurveRequest { TensileStrengthMpa = strength, SurfaceFinish = surface, Loading = loading };
        if (diameter > 0)
        {
            request.DiameterMm = diameter;
        }

        var curve = (await server.Curves.EstimateCurveAsync(request)).Material.Piecewise;

        Close.To(limit, curve.StressMpa, 2e-4);
        Close.To(start, curve.StressMpa * Math.Pow(1e3, 1 / curve.Slope), 1e-9);
    }

    [Fact]
    public async Task The_mean_stress_is_corrected_with_constants_from_the_strength()
    {
        async Task<MeanStressCorrection> CorrectionAsync(MeanStressCorrection? asked) =>
            (await server.Curves.EstimateCurveAsync(new(Shaft) { MeanStress = asked })).Material.Piecewise.MeanStress;

        Assert.NotNull((await CorrectionAsync(null)).Goodman);
        Assert.Equal(0.7418, (await CorrectionAsync(new() { Walker = new() })).Walker.Exponent, 1e-12);
        Assert.Equal(0.145, (await CorrectionAsync(new() { Fkm = new() })).Fkm.Sensitivity, 1e-12);
        Assert.Equal(0.3, (await CorrectionAsync(new() { Fkm = new() { Sensitivity = 0.3 } })).Fkm.Sensitivity);
    }

    [Fact]
    public async Task What_the_method_does_not_cover_is_refused()
    {
        await Refused.FieldAsync("tensile_strength_mpa", server.Curves.EstimateCurveAsync(new(Shaft) { TensileStrengthMpa = 1400 }));
        await Refused.FieldAsync("surface_finish", server.Curves.EstimateCurveAsync(new(Shaft) { SurfaceFinish = default }));
        await Refused.FieldAsync("diameter_mm", server.Curves.EstimateCurveAsync(new(Shaft) { DiameterMm = 300 }));
        await Refused.FieldAsync("diameter_mm", server.Curves.EstimateCurveAsync(new(Shaft) { Loading = LoadingType.Axial }));
        await Refused.FieldAsync("survival_probability", server.Curves.EstimateCurveAsync(new(Shaft) { SurvivalProbability = 99 }));
    }
}
