using FatigueGrpc.Server.Tests.Curves;
using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Accuracy.Specimens;

namespace FatigueGrpc.Server.Tests.Accuracy;

public class CalibrationTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Fact]
    public async Task It_finds_the_exponent_that_made_the_lives()
    {
        var request = await WithLivesAsync(0.4, result => result.Of(Rule.ResidualStrength).Cycles);

        var calibration = (await server.Life.BacktestAsync(request)).Calibration;

        Assert.Equal(0.4, calibration.Material.Calibration.ResidualStrengthExponent);
        Assert.Equal(0, calibration.ResidualStrength.RmsLog10, 1e-9);
    }

    [Fact]
    public async Task It_finds_a_factor_for_each_ratio_and_later_predictions_use_it()
    {
        var request = await WithLivesAsync(1, result => result.BestEstimate.Cycles * (result.Name == "0.1" ? 3 : 0.25));

        var response = await server.Life.BacktestAsync(request);

        var material = response.Calibration.Material;
        Assert.Equal([-1, 0.1], material.Calibration.LifeFactors.Select(factor => factor.StressRatio));
        Assert.InRange(response.BestEstimate.RmsLog10, 0.5, 0.6);
        Assert.InRange(response.Calibration.BestEstimate.RmsLog10, 0, 0.1);
        var specimen = request.Specimens[5];
        var later = await server.Life.PredictLifeAsync(
            new() { Material = material, Loads = { new Load { Stages = specimen.RepeatedStages } }, Repeat = true });
        Assert.Equal(1, later.Status.BestEstimate.Cycles / specimen.Cycles, 0.15);
    }

    [Fact]
    public async Task Noise_is_not_reported_as_a_gain()
    {
        // Each ratio's lives miss by a factor of three, up and down in turn: a fit to the rest always leans the wrong way.
        var turn = 0;
        var request = await WithLivesAsync(1, result => result.BestEstimate.Cycles * (turn++ % 2 == 0 ? 3 : 1.0 / 3));
        var few = request.Specimens.Take(6).ToList();
        request.Specimens.Clear();
        request.Specimens.AddRange(few);

        var response = await server.Life.BacktestAsync(request);

        Assert.Equal(6, response.Calibration.Folds);
        Assert.True(response.Calibration.BestEstimate.RmsLog10 > Math.Log10(3));
        response.Warnings.Coded("calibration_no_gain");
    }

    [Fact]
    public async Task Only_a_runout_that_outlives_the_estimate_raises_it()
    {
        // These lives are those of a calibration that changes nothing.
        var request = await WithLivesAsync(1, result => result.BestEstimate.Cycles, new() { IsoDamageWeight = 1 });
        async Task<double> FactorAsync() =>
            (await server.Life.BacktestAsync(request)).Calibration.Material.Calibration.LifeFactors[^1].Factor;

        request.Specimens.Add(new BacktestSpecimen(request.Specimens[5]) { Cycles = 10, Runout = true });
        Assert.Equal(1, await FactorAsync(), 1e-3);
        request.Specimens[^1].Cycles = 100 * request.Specimens[5].Cycles;
        Assert.True(await FactorAsync() > 1.1);
    }

    [Fact]
    public async Task Row_order_and_an_earlier_calibration_change_nothing()
    {
        var request = new BacktestRequest(Petg()) { Calibrate = true };
        var first = (await server.Life.BacktestAsync(request)).Calibration;

        var again = await server.Life.BacktestAsync(
            new() { Material = first.Material, Specimens = { request.Specimens.Reverse() }, Calibrate = true });

        Assert.Equal(first.Material, again.Calibration.Material);
        Assert.Equal(first.BestEstimate.RmsLog10, again.Calibration.BestEstimate.RmsLog10, 1e-9);
    }

    [Fact]
    public async Task A_stored_material_comes_back_calibrated()
    {
        var request = new BacktestRequest(Petg()) { Calibrate = true };
        var inline = await server.Life.BacktestAsync(request);
        await server.Materials.CreateMaterialAsync(new() { Material = new(request.Material) { Name = "petg" } });
        request.MaterialName = "petg";

        Assert.Equal(inline.Calibration.Material.Calibration, (await server.Life.BacktestAsync(request)).Calibration.Material.Calibration);
    }

    [Fact]
    public async Task Replicates_of_a_few_loads_are_refused()
    {
        var request = new BacktestRequest { Material = Petg().Material, Calibrate = true };
        request.Specimens.AddRange(Enumerable.Range(1, 20).Select(i => Once(At(40 + (i % 4), 0.4, 1000), At(30, 0.4, 1000 * i))));

        Assert.Contains("there are 4", await Refused.FieldAsync("specimens", server.Life.BacktestAsync(request)));
    }

    [Fact]
    public async Task A_bad_calibration_is_named()
    {
        var request = Petg();
        request.Material.Calibration = new() { LifeFactors = { new LifeFactor { StressRatio = 0.4, Factor = 0 } } };

        await Refused.FieldAsync("material.calibration.life_factors[0].factor", server.Life.BacktestAsync(request));
    }

    /// <summary>Two-block tests of a laminate-like material at two ratios, whose lives are made from a prediction.</summary>
    private async Task<BacktestRequest> WithLivesAsync(double exponent, Func<SpecimenResult, double> life, Calibration? calibration = null)
    {
        var request = new BacktestRequest
        {
            Material = new(Laminate()) { Calibration = calibration },
            Settings = new() { ResidualStrengthExponent = exponent },
            Specimens =
            {
                from ratio in (double[])[0.1, -1]
                from high in (double[])[260, 280, 300, 320]
                from count in (double[])[300, 1000, 3000]
                select new BacktestSpecimen(Repeated(1, At(high, ratio, 10), At(200, ratio, count))) { Name = $"{ratio}" },
            },
        };
        foreach (var (specimen, result) in request.Specimens.Zip((await server.Life.BacktestAsync(request)).Specimens))
        {
            specimen.Cycles = life(result);
        }

        return new(request) { Settings = null, Calibrate = true };
    }
}
