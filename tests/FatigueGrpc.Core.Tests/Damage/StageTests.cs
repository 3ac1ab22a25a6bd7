using CsCheck;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Testing;
using static FatigueGrpc.Core.Tests.Damage.Part;

namespace FatigueGrpc.Core.Tests.Damage;

public class StageTests
{
    private const string Seed = "00005hH2Zk41";

    private static readonly Gen<Stage> AnyStage = Gen.Select(
        Gen.Int[-250, 300], Gen.Int[1, 150], Gen.Int[-200, 400],
        (max, range, power) => Stage(max, max - range, Math.Pow(10, power / 100.0)));

    [Fact]
    public void Each_rule_matches_a_hand_calculation()
    {
        // With k = 0.002 and m = 1: Nf = 0.5 + 500·(1/s − 1), so 500.5 at s = 0.5 and 2000.5 at s = 0.2.
        var material = new PlainMaterial(100, null, new PlainCurve(0, Math.Log10(2e-7), 2, Exponent: 8)).ToCore();
        var tracker = new LifeTracker(material, FourRules with { ResidualStrengthExponent = 2 }).Then(Stage(50, 0, 100), Stage(20, 0, 300));

        // Iso-damage: D = 0.5·(ln 200/ln 1001)^8 = 0.059831; Ne = 0.5·4001^((D/0.8)^(1/8)) = 201.313; D = 0.8·(ln 1002.626/ln 4001)^8.
        // Residual strength: D = 0.5·(100/500.5)² = 0.019960; Ne = 2000.5·√(D/0.8) = 315.991; D = 0.8·(615.991/2000.5)².
        // Manson-Halford: (100/500.5)^((500.5/2000.5)^0.4) = 0.39644, and then 300/2000.5 more.
        double[] expected = [0.8 * Math.Pow(6.910378 / 8.294300, 8), (100 / 500.5) + (300 / 2000.5), 0.075851, 0.39644 + 0.149963];
        Assert.All(expected.Zip(tracker.Damages()), pair => Close.To(pair.First, pair.Second, 2e-4));
    }

    [Fact]
    public void The_rules_agree_with_their_plain_formulas() => AnyStage.Array[1, 12].Sample(
        stages =>
        {
            var (levels, plain) = (new PlainLevels(PlainMaterial.Alclad), new PlainRules());
            var tracker = After(Alclad, stages);
            foreach (var stage in stages)
            {
                plain.Apply(levels.Of(stage.Cycle.Max, stage.Cycle.Min), stage.Cycles);
            }

            double[] expected = [plain.IsoDamage, plain.Miner, plain.ResidualStrength, plain.MansonHalford];
            Assert.All(
                expected.Zip(tracker.Status().Outcomes).Where(pair => pair.Second.Failure is null),
                pair => Close.To(pair.First, pair.Second.Damage, 1e-3));
        },
        seed: Seed,
        iter: 60,
        threads: 1);

    [Fact]
    public void Splitting_a_stage_changes_nothing() => Gen.Select(AnyStage.Array[1, 8], Gen.Int[1, 99]).Sample(
        (stages, percent) =>
        {
            Stage[] split = [.. stages.SelectMany(
                stage => new[] { percent, 100 - percent }.Select(part => new Stage(stage.Cycle, stage.Cycles * part / 100)))];
            var (whole, parts) = (After(Dd16, stages), After(Dd16, split));
            AssertSameDamage(whole, parts, 1e-9);
            Assert.All(whole.Status().Outcomes.Zip(parts.Status().Outcomes), pair =>
            {
                Close.To(pair.First.RemainingCycles!.Value, pair.Second.RemainingCycles, 1e-7);
                Close.To(pair.First.Failure?.Cycle ?? 0, pair.Second.Failure?.Cycle ?? 0, 1e-9);
            });
        },
        seed: Seed,
        iter: 300,
        threads: 1);

    [Fact]
    public void Another_stage_never_lowers_damage_nor_lengthens_what_remains_at_a_level() => AnyStage.Array[2, 20].Sample(
        stages =>
        {
            var (tracker, question) = (After(Dd16), Stage(200, 20, 0));
            var before = tracker.Then(question).Status().Outcomes;
            foreach (var stage in stages)
            {
                var after = tracker.Then(stage, question).Status().Outcomes;
                Assert.All(before.Zip(after), pair => Assert.True(
                    pair.Second.Damage >= pair.First.Damage * (1 - 1e-12)
                    && pair.Second.RemainingCycles <= pair.First.RemainingCycles * (1 + 1e-12)));
                before = after;
            }
        },
        seed: Seed,
        iter: 200,
        threads: 1);

    [Fact]
    public void Every_rule_fails_at_the_very_life_of_a_constant_amplitude() =>
        AnyStage.Where(stage => !Dd16.LevelOf(stage.Cycle).Unlimited).Sample(
            stage =>
            {
                var life = Dd16.LevelOf(stage.Cycle).CyclesToFailure;
                Assert.All(After(Dd16, new Stage(stage.Cycle, life)).Status().Outcomes, outcome =>
                {
                    Assert.Equal((FailureCause.Fatigue, 0.0), (outcome.Failure?.Cause, outcome.RemainingCycles));
                    Close.To(life, outcome.Failure!.Cycle, 1e-12);
                });
                Assert.Equal(0, After(Dd16, new Stage(stage.Cycle, life * (1 - 1e-9))).FailedRules);
            },
            seed: Seed,
            iter: 200,
            threads: 1);

    [Fact]
    public void A_question_changes_nothing_even_where_its_answer_is_an_overload()
    {
        var asked = After(Alclad, Stage(241, -48.2, 40_000), Stage(400, 40, 0));
        Assert.Equal((0, 0.0), (asked.FailedRules, asked.Status().Outcomes[0].RemainingCycles));
        Assert.Contains("level_would_overload", asked.WarningCodes());
        AssertSameDamage(After(Alclad, Stage(241, -48.2, 40_000), Stage(224, 44.8, 1000)), asked.Then(Stage(224, 44.8, 1000)), 0);
    }

    [Fact]
    public void Cycles_before_any_damage_are_carried_whatever_their_level()
    {
        var report = new LoadReport();
        After(Alclad).Apply([Stage(100, 20, 0.2), Stage(300, 60, 0.2), Stage(200, 40, 0)], report);
        Assert.Equal([0, 0.2, 0.4], report.StagesOf(Rule.IsoDamage).Select(stage => stage.EntryCycles));
    }

    [Fact]
    public void An_unlimited_level_leaves_every_rule_as_it_was_but_its_peak_can_overload()
    {
        var worn = After(Dd16, Stage(250, 25, 20_000));
        var rippled = After(Dd16, Stage(250, 25, 20_000), Stage(10, 9.99, 1e20));
        AssertSameDamage(worn, rippled, 0);
        Assert.All(rippled.Status().Outcomes, outcome => Assert.Equal(double.PositiveInfinity, outcome.RemainingCycles));
        Assert.Equal(
            [FailureCause.Overload, null, FailureCause.Overload, null],
            rippled.Then(Stage(620, 620, 1)).Status().Outcomes.Select(outcome => outcome.Failure?.Cause));
    }

    [Fact]
    public void A_failure_is_final_while_the_count_and_the_other_rules_go_on()
    {
        var tracker = After(Alclad, Stage(172, 34.4, 312_000), Stage(259, -51.8, 100));
        var failed = tracker.Status().Outcomes[0];
        var later = tracker.Then(Stage(172, 34.4, 1000)).Status();
        Assert.Equal((FailureCause.Overload, 312_000, 1), (failed.Failure!.Cause, failed.Failure.Cycle, failed.Failure.Stage));
        Assert.Contains("conservative", failed.Failure.Message);
        Assert.Equal((failed, 313_100, null), (later.Outcomes[0], later.CyclesApplied, later.Outcomes[1].Failure));
    }

    [Fact]
    public void The_extrapolated_share_is_that_of_each_rules_own_damage()
    {
        var (inside, both) = (After(Alclad, Stage(250, 0, 30_000)), After(Alclad, Stage(250, 0, 30_000), Stage(300, 240, 200_000)));
        Assert.All(
            [0, 1, 2],
            rule => Close.To(1 - (inside.Damages()[rule] / both.Damages()[rule]), both.Status().Outcomes[rule].ExtrapolatedShare, 1e-9));
        Assert.DoesNotContain("extrapolated_damage", inside.WarningCodes());
        Assert.Contains("extrapolated_damage", both.WarningCodes());
    }

    [Theory]
    [InlineData(241, -48.2, false)]
    [InlineData(200, -200, true)]
    [InlineData(0, -100, true)]
    public void An_assumed_compressive_strength_is_a_warning_only_where_it_matters(double max, double min, bool warns) =>
        Assert.Equal(warns, After(Alclad, Stage(max, min, 10)).WarningCodes().Contains("compressive_strength_assumed"));
}
