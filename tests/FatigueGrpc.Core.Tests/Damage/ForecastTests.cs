using FatigueGrpc.Core.Damage;
using FatigueGrpc.Testing;
using static FatigueGrpc.Core.Tests.Damage.Part;

namespace FatigueGrpc.Core.Tests.Damage;

public class ForecastTests
{
    private static readonly Dictionary<string, double[]> Patterns = new()
    {
        ["sine"] = Signals.Sine(500, 230, 20),
        ["compression"] = Signals.Sine(500, -20, -230),
        ["two blocks"] = [.. Signals.Sine(10, 300, 30), .. Signals.Sine(990, 180, 18)],
        ["long blocks"] = [.. Signals.Repeated(3000, 10, 160), .. Signals.Repeated(1500, -20, 195)],
        ["five levels"] = [.. new double[] { 140, 170, 205, 170, 90 }.SelectMany(max => Signals.Sine(800, max, max / 10, 4))],
        ["beat"] = [.. Enumerable.Range(0, 40_000).Select(i => 110 + ((75 + (30 * Math.Sin(Math.PI * i / 20_000))) * Math.Sin(Math.PI * i / 10)))],
        ["recorded noise"] = Signals.NarrowBand(20_000, 5, mean: 120, deviation: 42),
    };

    public static IEnumerable<object[]> PatternsAndPasses => from name in Patterns.Keys from passes in new[] { 3, 8 } select new object[] { name, passes };

    [Theory]
    [MemberData(nameof(PatternsAndPasses))]
    public void A_periodic_signal_is_forecast_within_five_percent_of_running_it_on(string name, int passes) =>
        AssertForecastHolds(After(Dd16, Signals.Repeated(passes, Patterns[name])), Patterns[name]);

    [Theory]
    [InlineData(150, 200, 20)]
    [InlineData(230, 195, 20)]
    [InlineData(190, 200, 4)]
    public void The_forecast_follows_a_change_of_level_within_a_thousand_cycles(double before, double after, int samplesPerCycle)
    {
        var signal = Signals.Sine(1000, after, after / 10, samplesPerCycle);
        var tracker = After(Dd16, Signals.Sine(30_000, before, before / 10, samplesPerCycle));
        Assert.DoesNotContain("load_changed", tracker.WarningCodes());
        Assert.Contains("load_changed", tracker.Then(signal).WarningCodes());
        AssertForecastHolds(tracker, signal);
    }

    [Fact]
    public void A_peak_that_came_once_long_ago_is_not_expected_again() =>
        AssertForecastHolds(After(Alclad, [40, 400, .. Signals.Repeated(50_000, 45, 200)]), Signals.Repeated(1000, 45, 200));

    [Theory]
    [InlineData(false, 90, 52, 200_000)]
    [InlineData(false, -70, 55, 60_000)]
    [InlineData(true, 90, 56, 20_000)]
    public void A_random_signal_is_forecast_within_the_middle_half_of_many_runs(bool white, double mean, double deviation, int samples)
    {
        double[] Signal(int length, int seed) => white ? Signals.White(length, seed, mean, deviation) : Signals.NarrowBand(length, seed, mean, deviation);
        var settings = new LifeSettings { Rules = [Rule.IsoDamage] };
        var tracker = new LifeTracker(Dd16, settings).Then(Signal(samples, 1));
        var seeds = new Random(2);
        double[] lives = [.. Enumerable.Range(0, 40).Select(_ => LifeTracker.Resume(Dd16, settings, tracker.Checkpoint()).LivesUnder(() => Signal(20_000, seeds.Next()))[0]).Order()];
        Assert.InRange(tracker.CyclesApplied + tracker.Status().Outcomes[0].RemainingCycles!.Value, lives[10], lives[29]);
    }

    [Fact]
    public void With_a_sample_rate_the_remaining_cycles_are_also_seconds()
    {
        var status = new LifeTracker(Dd16, new() { Signal = new(sampleRate: 100) }).Then(Signals.Sine(2000, 200, 20)).Status();
        Assert.All(status.Outcomes, outcome => Close.To(outcome.RemainingCycles!.Value / 5, outcome.RemainingSeconds, 1e-3));
    }

    [Fact]
    public void Before_any_cycle_there_is_no_forecast()
    {
        var status = After(Dd16, [5.0, 5]).Status();
        Assert.All(status.Outcomes, outcome => Assert.Null(outcome.RemainingCycles));
        Assert.Null(status.BestEstimate);
    }

    private static void AssertForecastHolds(LifeTracker tracker, double[] pass)
    {
        var status = tracker.Status();
        Assert.Equal(0, tracker.FailedRules);
        Assert.All(tracker.LivesUnder(() => pass).Zip(status.Outcomes), pair => Close.To(pair.First - status.CyclesApplied, pair.Second.RemainingCycles, 0.05));
    }
}
