using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Accuracy.Specimens;

namespace FatigueGrpc.Server.Tests.Accuracy;

/// <summary>The best estimate of a prediction, whichever way the load arrives.</summary>
public class EstimateBehaviourTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Theory]
    [InlineData(230, 10)]
    [InlineData(280, 100)]
    [InlineData(340, 2)]
    public async Task Stages_repeated_blocks_and_signals_agree(double high, int count)
    {
        // All cycles share their minimum, so that counting the signal gives the very stages.
        Stage[] block = [new() { MaxStressMpa = high, MinStressMpa = 20, Cycles = count }, At(200, 0.1, 200 - count)];
        double[] pass =
            [.. block.SelectMany(stage => Enumerable.Repeat((double[])[20, stage.MaxStressMpa], (int)stage.Cycles)).SelectMany(x => x)];
        var expected = await EstimateAsync(Stages(block), repeat: true);
        var passes = (int)(expected.UpperCycles / 200);

        BestEstimate[] others =
        [
            await EstimateAsync(Stages([.. Enumerable.Repeat(block, passes).SelectMany(stages => stages)])),
            await EstimateAsync(new Load { Samples = new() { Doubles = { pass } } }, repeat: true),
            await EstimateAsync(new Load { Samples = new() { Doubles = { Enumerable.Repeat(pass, 20).SelectMany(samples => samples) } } }),
        ];

        Assert.All(others, other => Assert.Equal(1, other.Cycles / expected.Cycles, 0.03));
        Assert.All(others, other => Assert.Equal(1, other.LowerCycles / expected.LowerCycles, 0.03));
    }

    [Fact]
    public async Task It_falls_without_a_jump_as_one_block_rises_from_constant_amplitude()
    {
        var estimates = new List<BestEstimate>();
        for (var high = 200; high <= 340; high++)
        {
            estimates.Add(await EstimateAsync(Stages(At(high, 0.1, 1), At(200, 0.1, 9)), repeat: true));
        }

        // Nf = 0.5 + (3^10 − 1)/(10·1e-32·600^11), and the range is that of the curve's scatter alone.
        Assert.Equal(162_758.2, estimates[0].Cycles, 0.1);
        Assert.Equal(Math.Pow(10, 1.644854 * 0.2), estimates[0].UpperCycles / estimates[0].Cycles, 1e-4);
        Assert.All(estimates.Zip(estimates.Skip(1)), pair =>
        {
            Assert.InRange(pair.Second.Cycles / pair.First.Cycles, 0.9, 1);
            Assert.InRange(pair.Second.LowerCycles / pair.First.LowerCycles, 0.9, 1);
        });
    }

    [Fact]
    public async Task Splitting_a_stage_changes_nothing()
    {
        var whole = await EstimateAsync(Stages(At(300, 0.1, 500), At(200, 0.1, 0)));

        var split = await EstimateAsync(Stages(At(300, 0.1, 0.25), At(300, 0.1, 499.75), At(200, 0.1, 1000), At(200, 0.1, 0)));

        Assert.Equal(whole.Cycles, split.Cycles, 1e-3);
        Assert.Equal(whole.LowerCycles, split.LowerCycles, 1e-3);
    }

    [Fact]
    public async Task A_peak_above_the_strength_ends_it_there()
    {
        var estimate = await EstimateAsync(Stages(At(200, 0.1, 1000), At(650, 0.1, 1), At(200, 0.1, 0)));

        Assert.Equal((1000, 1000), (estimate.Cycles, estimate.UpperCycles));
    }

    private static Load Stages(params Stage[] stages) => new() { Stages = new() { Stages = { stages } } };

    private async Task<BestEstimate> EstimateAsync(Load load, bool repeat = false) =>
        (await server.Life.PredictLifeAsync(new() { Material = Laminate(), Loads = { load }, Repeat = repeat })).Status.BestEstimate;
}
