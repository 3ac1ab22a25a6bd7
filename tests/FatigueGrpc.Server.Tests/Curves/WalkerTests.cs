using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Curves.Tables;

namespace FatigueGrpc.Server.Tests.Curves;

public sealed class WalkerTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    // By an independent regression, log N = 27.81713 - 9.016836 * (log max + 0.618975 * log((1 - R)/2)).
    private static readonly FatigueTest[] ThreeRatios =
    [
        Test(400, 21e3, -1), Test(320, 150e3, -1), Test(260, 1.1e6, -1),
        Test(600, 32e3, 0), Test(500, 190e3, 0), Test(420, 690e3, 0),
        Test(850, 55e3, 0.5), Test(740, 160e3, 0.5), Test(640, 820e3, 0.5),
    ];

    [Fact]
    public async Task The_fit_is_the_regression_on_the_maximum_and_the_ratio()
    {
        var response = await FitAsync(ThreeRatios);

        var curve = response.Material.Piecewise;
        Close.To(9.016836, curve.Slope, 1e-6);
        Close.To(0.618975, curve.MeanStress.Walker.Exponent, 1e-5);
        Close.To(27.81713, Math.Log10(curve.Cycles) + (curve.Slope * Math.Log10(curve.StressMpa)), 1e-6);
        Close.To(0.074725, response.Fits[0].ScatterLog10.Value, 1e-4);
        Assert.Empty(response.Warnings);
    }

    [Fact]
    public async Task The_material_gives_the_life_at_an_untested_ratio()
    {
        var material = (await FitAsync(ThreeRatios)).Material;

        var response = await server.Curves.EvaluateCurveAsync(new() { Material = material, StressRatio = 0.2, PeakStressMpa = { 550 } });

        Close.To(Math.Pow(10, 27.81713 - (9.016836 * Math.Log10(550 * Math.Pow(0.4, 0.618975)))), response.Points[0].Cycles, 1e-4);
    }

    [Theory]
    [InlineData(0.7, 0.7, false)]
    [InlineData(1.3, 1.3, true)]
    [InlineData(-0.2, 0.01, true)]
    public async Task Tests_whose_ratios_all_differ_are_pooled(double exponent, double fitted, bool warned)
    {
        var tests =
            from index in Enumerable.Range(0, 12)
            let ratio = -1 + (0.13 * index)
            let max = 300.0 + (60 * (index * 5 % 12))
            select Test(max, 1e6 * Math.Pow(250 / (max * Math.Pow((1 - ratio) / 2, exponent)), 6), ratio);

        var response = await FitAsync(tests);

        Close.To(fitted, response.Material.Piecewise.MeanStress.Walker.Exponent, 1e-5);
        Assert.Equal(warned, response.Warnings.Any(warning => warning.Code == "walker_exponent_out_of_range"));
    }

    [Fact]
    public async Task A_runout_is_a_censored_life()
    {
        async Task<double> StressAsync(params FatigueTest[] more) =>
            (await FitAsync([.. ThreeRatios, .. more])).Material.Piecewise.StressMpa;

        Close.To(await StressAsync(), await StressAsync(Test(100, 1e7, -1, runout: true)), 1e-6);
        Assert.True(await StressAsync(Test(260, 2e6, -1, runout: true)) > await StressAsync(Test(260, 2e6, -1)));
    }

    [Fact]
    public async Task Tests_without_tension_are_left_out_and_named()
    {
        var response = await FitAsync([.. ThreeRatios, new FatigueTest { MaxStressMpa = -50, MinStressMpa = -500, Cycles = 1e5 }]);

        Assert.Equal(["tests[9]"], response.Warnings.Coded("ratios_not_fitted").Fields);
        Close.To(9.016836, response.Material.Piecewise.Slope, 1e-6);
    }

    [Fact]
    public async Task A_ratio_that_lies_off_the_line_is_warned_of()
    {
        var tests = ThreeRatios.Select(test => new FatigueTest(test) { Cycles = test.Cycles * (test.StressRatio == 0 ? 10 : 1) });

        Assert.Contains("At R = 0 ", (await FitAsync(tests)).Warnings.Coded("lack_of_fit").Message);
    }

    [Fact]
    public async Task One_ratio_is_refused() =>
        Assert.Contains("two stress ratios", await Refused.FieldAsync("tests", () => FitAsync(Plain().Tests)));

    private async Task<FitCurvesResponse> FitAsync(IEnumerable<FatigueTest> tests) =>
        await server.Curves.FitCurvesAsync(new() { Model = Model.Walker, Tests = { tests } });
}
