using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Core.Tables;
using FatigueGrpc.Testing;
using static FatigueGrpc.Core.Tests.Damage.Part;

namespace FatigueGrpc.Core.Tests.Damage;

public class SignalTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Damage_is_within_a_thousandth_of_the_plain_exact_implementation(int seed)
    {
        var material = seed <= 2 ? PlainMaterial.Dd16 : PlainMaterial.Random(seed);
        var signal = seed % 2 == 0 ? Signals.White(2400, seed, mean: 20) : Signals.NarrowBand(16_000, seed, mean: -10);
        var (levels, plain) = (new PlainLevels(material), new PlainRules());
        foreach (var cycle in PlainRainflow.Count(signal))
        {
            plain.Apply(levels.Of(cycle.Max, cycle.Min), cycle.Count);
        }

        var tracker = After(material.ToCore(), signal);
        Assert.Equal(0, tracker.FailedRules);
        double[] expected = [plain.IsoDamage, plain.Miner, plain.ResidualStrength, plain.MansonHalfordAtShortestLife];
        Assert.All(expected.Zip(tracker.Damages()), pair => Close.To(pair.First, pair.Second, 1e-3));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Cutting_a_signal_or_resuming_moves_damage_by_less_than_a_millionth(int seed)
    {
        var material = seed <= 2 ? Dd16 : PlainMaterial.Random(seed).ToCore();
        var signal = seed % 2 == 0 ? Signals.White(300_000, seed, 20, 15) : Signals.NarrowBand(1_000_000, seed, 20, 18);
        var (whole, cut, random) = (After(material, signal), After(material), new Random(seed));
        for (var start = 0; start < signal.Length;)
        {
            var length = Math.Min(signal.Length - start, (int)Math.Pow(10, 4 * random.NextDouble()));
            cut.Apply(new Samples(signal.AsSpan(start, length)));
            cut = random.Next(10) == 0 ? LifeTracker.Resume(material, FourRules, cut.Checkpoint()) : cut;
            start += length;
        }

        AssertSameDamage(whole, cut, 1e-6);
        Assert.Equal(whole.CyclesApplied, cut.CyclesApplied);
        Assert.All(whole.Status().Outcomes.Zip(cut.Status().Outcomes), pair =>
        {
            Assert.Equal(pair.First.Failure?.Sample, pair.Second.Failure?.Sample);
            Close.To(pair.First.RemainingCycles!.Value, pair.Second.RemainingCycles, 1e-3);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_vector_and_scalar_steps_agree(int seed)
    {
        var (counter, batch) = (new RainflowCounter(), new LevelBatch(0));
        DamageRule[] rules = [new IsoDamageRule(0.5), new MinerRule(), new ResidualStrengthRule(seed)];
        RuleState[] byVector = [.. rules.Select(rule => rule.Start)], oneByOne = [.. byVector];
        counter.Add(new Samples(Signals.White(1_000_000, seed)), cycles =>
        {
            LifeLookup.Of(seed == 1 ? Dd16 : Alclad).Fill(cycles, batch);
            for (var i = 0; i < rules.Length; i++)
            {
                rules[i].Apply(ref byVector[i], batch);
                rules[i].ApplyOneByOne(ref oneByOne[i], batch, 0, batch.Length);
            }
        });
        Assert.All([0, 1, 2], i => Close.To(rules[i].Damage(oneByOne[i]), rules[i].Damage(byVector[i]), 3e-7));
        Assert.All([0, 1, 2], i => Assert.Equal(oneByOne[i].ExtrapolatedShare, byVector[i].ExtrapolatedShare, 1e-3));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_rule_with_a_residual_strength_fails_at_the_first_sample_that_reaches_it(int seed)
    {
        var signal = Signals.NarrowBand(100_000, seed, mean: seed % 2 == 0 ? 200 : -110, deviation: 70);
        var (levels, plain) = (new PlainLevels(PlainMaterial.Dd16), new PlainRules());
        var counter = new PlainRainflow(cycle => plain.Apply(levels.Of(cycle.Max, cycle.Min), cycle.Count));
        var sample = Array.FindIndex(signal, stress =>
        {
            counter.Add(stress);
            return stress >= 632 * (1 - plain.IsoDamage) || stress <= -402 * (1 - plain.IsoDamage);
        });

        var outcome = After(Dd16, signal).Status().Outcomes[0];
        Assert.Equal((sample, counter.TurningPoints / 2.0), (outcome.Failure!.Sample, outcome.Failure.Cycle));
        Close.To(plain.IsoDamage, outcome.Damage, 1e-3);
    }

    [Fact]
    public void A_constant_amplitude_fails_at_its_life_under_every_rule() =>
        Assert.All(After(Alclad, Signals.Repeated(90_000, -48.2, 241)).Status().Outcomes, outcome =>
        {
            Assert.Equal(85_719, outcome.Failure!.Cycle, 3.0);
            Assert.Equal(FailureCause.Fatigue, outcome.Failure.Cause);
        });

    [Fact]
    public void An_old_peak_does_not_fail_the_part_when_it_is_finally_counted()
    {
        var tracker = After(Alclad, [40, 400, .. Signals.Repeated(300_000, 45, 200), 30, 200]);
        Assert.Equal(0, tracker.FailedRules);
        Assert.True(tracker.Status().Outcomes[0].ResidualTensileStrength < 400);
        Assert.Equal(371_687, After(Alclad, [40, 400, .. Signals.Repeated(380_000, 45, 200)]).Status().Outcomes[0].Failure!.Cycle, 3.0);
    }

    [Fact]
    public void A_sudden_peak_is_an_overload_at_its_sample()
    {
        var outcomes = After(Alclad, [.. Signals.Repeated(40_000, -48.2, 241), 0, 300, 400, 500]).Status().Outcomes;
        Assert.Equal([80_002, 80_003, 80_002, 80_003], outcomes.Select(outcome => outcome.Failure!.Sample));
        Assert.All(outcomes, outcome => Assert.Equal(FailureCause.Overload, outcome.Failure!.Cause));
    }

    [Fact]
    public void Open_half_cycles_do_damage_but_declare_no_failure()
    {
        AssertSameDamage(After(Alclad, Stage(300, 0, 1)), After(Alclad, [0.0, 300, 0]), 1e-5);
        var life = Alclad.LevelOf(new Cycle(300, 0)).CyclesToFailure;
        var miner = After(Alclad, Stage(300, 0, life - 0.75)).Then([0.0, 300, 0]).Status().Outcomes[1];
        Assert.True(miner is { Damage: > 1, Failure: null });
    }

    [Theory]
    [InlineData(1e-14)]
    [InlineData(4e-6)]
    public void Ripple_of_rounding_error_does_no_damage(double range) => Assert.All(
        After(Petg, Signals.Repeated(50_000, 30, 30 + range)).Status().Outcomes,
        outcome => Assert.Equal((0, double.PositiveInfinity), (outcome.Damage, outcome.RemainingCycles)));

    [Fact]
    public void Noise_that_does_most_of_the_damage_is_a_warning_and_a_gate_removes_it()
    {
        var noise = Signals.White(100_000, mean: 30, deviation: 0.01);
        Assert.Contains("small_cycles_dominate", After(Petg, noise).WarningCodes());
        Assert.Contains(
            After(Petg).Repeat([new Load(noise.AsMemory(0, 1000))]).Warnings, warning => warning.Code == "small_cycles_dominate");
        var gated = new LifeTracker(Petg, new() { Signal = new(gate: 0.2) }).Then(noise);
        Assert.Equal([0, 0], gated.Damages());
        Assert.Contains("gate_drops_everything", gated.WarningCodes());
    }

    [Fact]
    public void A_stage_ends_a_signal_and_a_question_does_not()
    {
        double[] signal = [0, 300, 50, 250];
        var mixed = After(Alclad, signal).Then(Stage(200, 40, 1000));
        AssertSameDamage(After(Alclad, Stage(300, 0, 0.5), Stage(300, 50, 0.5), Stage(250, 50, 0.5), Stage(200, 40, 1000)), mixed, 1e-5);
        Assert.Equal(1001.5, mixed.CyclesApplied);
        AssertSameDamage(After(Alclad, [.. signal, 20]), After(Alclad, signal).Then(Stage(200, 40, 0)).Then([20.0]), 0);
    }

    [Fact]
    public void A_refused_chunk_leaves_the_state_as_it_was()
    {
        var tracker = After(Dd16, Signals.White(1000));
        var before = tracker.Checkpoint();
        Assert.Throws<InvalidInputException>(() => tracker.Then([.. Signals.White(10_000), double.NaN]));
        Assert.Equal(before, tracker.Checkpoint());
    }

    [Fact]
    public void A_warm_tracker_allocates_nothing_for_samples_or_cycles()
    {
        var signal = Signals.White(200_000, deviation: 15);
        var tracker = new LifeTracker(Dd16).Then(signal).Then(signal);
        var before = GC.GetAllocatedBytesForCurrentThread();
        tracker.Then(signal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4000);
    }
}
