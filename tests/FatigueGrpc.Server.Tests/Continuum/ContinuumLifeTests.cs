using FatigueGrpc.Server.Tests.Curves;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Continuum;

public class ContinuumLifeTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    // Hou and Xu's LC9 alloy, but for the exponent of C.
    internal static Material Alloy() => new()
    {
        TensileStrengthMpa = 508,
        Continuum =
            new() { FatigueLimitMpa = 87, Log10C = Math.Log10(1.41e13), Beta = 2.3, Gamma = 20, Eta = 0.408, Alpha = 2.3, Kappa = -1 },
    };

    [Theory]
    [InlineData(200, 0, 87, 68_643.4)]
    [InlineData(90, 0, 87, 5_042_031)]
    [InlineData(100, 100, 51.8105, 213_392.5)]
    public async Task The_curve_gives_the_reference_lives_and_every_rule_fails_there(
        double amplitude, double mean, double limit, double life)
    {
        var curve = await server.Curves.EvaluateCurveAsync(new()
        {
            Material = Alloy(),
            MeanStressMpa = mean,
            Cycles = { life },
            AmplitudeMpa = { amplitude },
            FatigueLimitMeanStressMpa = { mean },
        });

        Assert.Equal(limit, curve.FatigueLimits[0].AmplitudeMpa, 5e-5);
        Assert.Equal(amplitude, curve.Points[0].AmplitudeMpa, 1e-3);
        Assert.Equal(1, curve.Points[1].Cycles / life, 1e-6);
        var request = Request(At(amplitude, mean, curve.Points[1].Cycles));
        request.Settings = new() { Rules = { Rule.Continuum, Rule.Miner, Rule.ResidualStrength, Rule.MansonHalford } };
        Assert.All((await PredictAsync(request)).Outcomes, outcome => Assert.Equal(1, outcome.Failure.Cycle / life, 1e-6));
    }

    [Fact]
    public async Task Below_the_fatigue_limit_only_a_damaged_part_is_harmed()
    {
        var request = Request(At(80, 0, 0));
        Assert.True((await PredictAsync(request)).Outcomes[0].Unlimited);

        request.Settings = new() { InitialDamage = 0.2 };
        var status = await PredictAsync(request);

        Assert.Equal([Rule.Continuum, Rule.Miner], status.Outcomes.Select(outcome => outcome.Rule));
        Assert.Equal(1_007_514, status.Outcomes[0].RemainingCycles, 1.0);
        Assert.True(status.Outcomes[1].Unlimited);
    }

    [Fact]
    public async Task Damage_passes_from_stage_to_stage()
    {
        // Plain quadrature of the published rate gives these cycles from D = 0 to 0.2.
        var status = await PredictAsync(Request(At(200, 0, 45_167.28), At(80, 0, 0)));

        Assert.Equal(0.2, status.Outcomes[0].Damage, 1e-6);
        Assert.Equal(1, status.Outcomes[0].RemainingCycles / 1_007_514, 1e-5);
    }

    [Fact]
    public async Task Repeating_agrees_with_stepping_through()
    {
        Stage[] block = [At(200, 0, 50), At(45, 100, 2000), At(80, 0, 3000)];
        var stepped = await PredictAsync(Request([.. Enumerable.Repeat(block, 2000).SelectMany(stages => stages)]));

        var repeated = await PredictAsync(new(Request(block)) { Repeat = true });

        Assert.Equal(stepped.Outcomes[0].Failure.Cycle, repeated.Outcomes[0].Failure.Cycle, 5050.0);
        Assert.True(repeated.Outcomes[0].Failure.Cycle < 0.8 * repeated.Outcomes[1].Failure.Cycle);
    }

    [Theory]
    [InlineData(200, 0, 0, 68_643.4)]
    [InlineData(100, 100, 0, 213_392.5)]
    [InlineData(80, 0, 0.2, 1_007_514)]
    public async Task A_signal_gives_the_life_of_its_cycles(double amplitude, double mean, double damage, double life)
    {
        var samples = Enumerable.Range(0, 40_001).Select(i => mean + (i % 2 == 0 ? -amplitude : amplitude)).ToList();
        var request = new PredictLifeRequest { Material = Alloy(), Settings = new() { InitialDamage = damage } };
        request.Loads.Add(new Load { Samples = new() { Doubles = { samples } } });

        var (once, repeated) = (await PredictAsync(request), await PredictAsync(new(request) { Repeat = true }));

        Assert.Equal(1, (20_000 + once.Outcomes[0].RemainingCycles) / life, 0.01);
        Assert.All(repeated.Outcomes.Take(damage == 0 ? 2 : 1), outcome => Assert.Equal(1, outcome.Failure.Cycle / life, 1e-3));
    }

    [Fact]
    public async Task A_checkpoint_resumes_under_the_same_constants_only()
    {
        var first = await PredictAsync(new(Request(At(200, 0, 30_000))) { IncludeCheckpoint = true });
        var request = new PredictLifeRequest(Request(At(200, 0, 0))) { Checkpoint = first.Checkpoint };

        Assert.Equal(38_643.4, (await PredictAsync(request)).Outcomes[0].RemainingCycles, 0.1);
        request.Material.Continuum.Kappa = 0;
        await Refused.FieldAsync("checkpoint", server.Life.PredictLifeAsync(request));
    }

    [Fact]
    public async Task A_compressive_mean_counts_as_none_with_a_warning()
    {
        var status = await PredictAsync(Request(At(200, -50, 0)));

        Assert.Equal(68_643.4, status.Outcomes[0].RemainingCycles, 0.1);
        status.Warnings.Coded("compressive_mean");
    }

    [Fact]
    public async Task A_peak_at_the_strength_is_an_overload() =>
        Assert.Equal(FailureCause.Overload, (await PredictAsync(Request(At(8, 500, 1)))).Outcomes[0].Failure.Cause);

    [Fact]
    public async Task A_design_life_is_a_quantile_and_with_a_confidence_a_tolerance_bound()
    {
        var request =
            new PredictLifeRequest(Request(At(200, 0, 0))) { Settings = new() { Reliability = new() { SurvivalProbability = 0.95 } } };
        async Task<double> ShiftAsync() => Math.Log10(68_643.4 / (await PredictAsync(request)).Outcomes[0].RemainingCycles);

        await Refused.FieldAsync("material.continuum.scatter_log10", server.Life.PredictLifeAsync(request));
        request.Material.Continuum.ScatterLog10 = 0.1;
        Assert.Equal(0.16449, await ShiftAsync(), 1e-5);
        (await PredictAsync(request)).Warnings.Coded("median_fatigue_limit");

        // With one fitted constant this is the tabulated 95/95 factor for ten tests, 2.911, on the unbiased scatter.
        request.Settings.Reliability.Confidence = 0.95;
        await Refused.FieldAsync("material.continuum.uncertainty", server.Life.PredictLifeAsync(request));
        request.Material.Continuum.Uncertainty = new() { Failures = 10, FittedConstants = 1 };
        Assert.Equal(0.2911 * Math.Sqrt(10.0 / 9), await ShiftAsync(), 1e-4);
    }

    [Fact]
    public async Task An_incomplete_material_is_named()
    {
        async Task RefusedAsync(string field, Action<Material> change)
        {
            var request = Request(At(200, 0, 1));
            change(request.Material);
            await Refused.FieldAsync(field, server.Life.PredictLifeAsync(request));
        }

        await RefusedAsync("material.continuum.kappa", material => material.Continuum.ClearKappa());
        await RefusedAsync("material.continuum.fatigue_limit_mpa", material => material.Continuum.FatigueLimitMpa = 87e6);
        await RefusedAsync("material.tensile_strength_mpa", material => material.ClearTensileStrengthMpa());
        await RefusedAsync("material.curves", material => material.Curves.Add(new Curve()));
    }

    private static Stage At(double amplitude, double mean, double cycles) =>
        new() { MaxStressMpa = mean + amplitude, MinStressMpa = mean - amplitude, Cycles = cycles };

    private static PredictLifeRequest Request(params Stage[] stages) =>
        new() { Material = Alloy(), Loads = { new Load { Stages = new() { Stages = { stages } } } } };

    private async Task<LifeStatus> PredictAsync(PredictLifeRequest request) => (await server.Life.PredictLifeAsync(request)).Status;
}
