using FatigueGrpc.Core.Damage;
using FatigueGrpc.Testing;
using static FatigueGrpc.Core.Tests.Damage.Part;

namespace FatigueGrpc.Core.Tests.Damage;

public class RepeatTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 16)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Repeated_blocks_fail_within_a_pass_of_stepping_through_them(int seed)
    {
        var random = new Random(seed);
        var material = seed % 2 == 0 ? Dd16 : Alclad;
        Cycle[] cycles =
            [Cycle.FromRatio(200 + random.Next(60), 0.1), Cycle.FromRatio(60 + random.Next(100), random.NextDouble() - 0.7)];
        var share = Math.Pow(10, -0.5 - (3.5 * random.NextDouble()));
        Stage[] blocks =
        [
            .. cycles.Select(
                cycle => new Stage(cycle, Math.Min(1e6, share * random.NextDouble() * material.LevelOf(cycle).CyclesToFailure))),
        ];
        var stepped = After(material);
        while (stepped.FailedRules < 4)
        {
            stepped.Then(blocks);
        }

        var repeated = After(material).Repeat([new Load(blocks)]);
        Assert.All(stepped.Status().Outcomes.Zip(repeated.Outcomes), pair =>
        {
            Assert.Equal(pair.First.Failure!.Cycle, pair.Second.Failure!.Cycle, blocks.Sum(block => block.Cycles) * 1.000001);
            Assert.Equal(pair.First.ExtrapolatedShare, pair.Second.ExtrapolatedShare, 0.02);
        });
        Assert.Equal(stepped.Status().BestEstimate!.Cycles, repeated.BestEstimate!.Cycles, blocks.Sum(block => block.Cycles) * 1.000001);
    }

    [Theory]
    [InlineData(250)]
    [InlineData(80)]
    [InlineData(20)]
    [InlineData(3)]
    public void One_block_repeated_fails_at_its_life_however_long_that_is(double max)
    {
        var life = new PlainLevels(PlainMaterial.Dd16).Of(max, max / 10).Life;
        var status = After(Dd16).Repeat([new Load(new[] { Stage(max, max / 10, 7) })]);
        Assert.All(status.Outcomes, outcome => Assert.Equal(life, outcome.Failure!.Cycle, 1 + (1e-6 * life)));
        Close.To(life, status.BestEstimate!.Cycles, 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_repeated_signal_fails_within_a_pass_of_stepping_through_it(int seed)
    {
        var signal = Signals.NarrowBand(2000, seed, mean: 120, deviation: 55);
        var repeated = After(Dd16).Repeat([new Load(signal)]);
        Assert.All(After(Dd16).LivesUnder(() => signal).Zip(repeated.Outcomes), pair =>
        {
            Assert.Equal(pair.First, pair.Second.Failure!.Cycle, 110.0);
            Assert.InRange(pair.Second.Failure.Sample!.Value, 0, signal.Length - 1);
        });
    }

    [Theory]
    [InlineData(0.0, 280.0, 30.0, 200.0)]
    [InlineData(400.0, 400.0)]
    public void Signals_and_stages_repeat_together(params double[] signal)
    {
        Stage[] stages = [Stage(180, 18, 50)];
        var stepped = After(Dd16);
        while (stepped.FailedRules < 4)
        {
            stepped.Then(signal).Then(stages);
        }

        var repeated = After(Dd16).Repeat([new Load(signal), new Load(stages)]);
        Assert.All(
            stepped.Status().Outcomes.Zip(repeated.Outcomes),
            pair => Assert.Equal(pair.First.Failure!.Cycle, pair.Second.Failure!.Cycle, 52.0));
    }

    [Fact]
    public void A_harmless_load_is_unlimited_and_one_without_cycles_is_refused()
    {
        foreach (var load in new[] { new Load(new[] { Stage(10, 9.99, 1000) }), new Load(new double[] { 5, 5, 5 }) })
        {
            Assert.All(After(Dd16).Repeat([load]).Outcomes, outcome => Assert.Equal(double.PositiveInfinity, outcome.RemainingCycles));
        }

        Assert.Equal(
            "loads", Assert.Throws<InvalidInputException>(() => After(Dd16).Repeat([new Load(new[] { Stage(200, 20, 0) })])).Field);
    }

    [Fact]
    public void The_trace_follows_the_damage_function_to_the_failure()
    {
        var (report, level) = (new LoadReport(includeTrace: true), new PlainLevels(PlainMaterial.Alclad).Of(241, -48.2));
        After(Alclad).Repeat([new Load(new[] { Stage(241, -48.2, 1) })], report);
        var trace = report.TraceOf(Rule.IsoDamage);
        Assert.All(trace.Skip(1), point => Close.To(
            level.Capacity * Math.Pow(Math.Log(2 * point.CyclesApplied) / Math.Log(2 * level.Life), 7.47), point.Damage, 0.02));
        Assert.Equal((0, 475), (trace[0].CyclesApplied, trace[0].ResidualTensileStrength));
        Close.To(241, trace[^1].ResidualTensileStrength, 1e-6);
    }
}
