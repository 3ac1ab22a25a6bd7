using FatigueGrpc.Core.Continuum;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Testing;
using static FatigueGrpc.Core.Tests.Continuum.PlainContinuum;

namespace FatigueGrpc.Core.Tests.Continuum;

public class ContinuumRuleTests
{
    private static readonly ContinuumMaterial Material = new(new Strengths(Strength), Alloy);
    private static readonly LifeSettings Settings = new() { Rules = [Rule.Continuum] };

    [Fact]
    public void Repeated_blocks_fail_where_the_published_rate_says()
    {
        var random = new Random(1);
        for (var round = 0; round < 25; round++)
        {
            // The first stage harms a new part; the others may join in only as the damage grows.
            Stage[] block = [RandomStage(random, 1.5, 3, 2), RandomStage(random, 0.5, 1.2, 4), RandomStage(random, 0.5, 1.2, 4)];

            var failure = new LifeTracker(Material, Settings).Repeat([new Load(block)]).Outcomes[0].Failure!;

            var expected = PlainLife(block);
            Assert.Equal(expected, failure.Cycle, (1e-4 * expected) + block.Sum(stage => stage.Cycles));
        }
    }

    [Theory]
    [InlineData(0, 90)]
    [InlineData(80, 65)]
    public void A_random_signal_fails_where_its_forecast_says_and_a_checkpoint_changes_nothing(double mean, double deviation)
    {
        var signal = Signals.White(30_000, mean: mean, deviation: deviation);
        var tracker = new LifeTracker(Material, Settings);
        tracker.Apply(new Samples(signal));
        var forecast = tracker.CyclesApplied + tracker.Status().Outcomes[0].RemainingCycles!.Value;
        var repeated = tracker.Repeat([new Load(signal)]).Outcomes[0].Failure!.Cycle;

        while (tracker.FailedRules == 0)
        {
            tracker = LifeTracker.Resume(Material, Settings, tracker.Checkpoint());
            tracker.Apply(new Samples(signal));
        }

        var life = tracker.Status().Outcomes[0].Failure!.Cycle;
        Assert.Equal(1, repeated / life, 1e-3);
        Assert.Equal(1, forecast / life, 0.05);
    }

    private static Stage RandomStage(Random random, double leastOverLimit, double mostOverLimit, double decades)
    {
        var mean = 200 * random.NextDouble();
        var amplitude = Limit(Alloy, mean) * double.Lerp(leastOverLimit, mostOverLimit, random.NextDouble());
        return new Stage(At(amplitude, mean), Math.Round(10 * Math.Pow(10, (decades - 1) * random.NextDouble())));
    }

    // The midpoint method, in steps of at most 200 cycles.
    private static double PlainLife(Stage[] block)
    {
        var (damage, cycles) = (0.0, 0.0);
        for (var i = 0; damage < 0.5; i++)
        {
            var stage = block[i % block.Length];
            for (var left = stage.Cycles; left > 0 && damage < 0.5; left -= 200)
            {
                var step = Math.Min(left, 200);
                damage += step * Rate(Alloy, stage.Cycle, damage + (step / 2 * Rate(Alloy, stage.Cycle, damage)));
                cycles += step;
            }
        }

        return cycles;
    }
}
