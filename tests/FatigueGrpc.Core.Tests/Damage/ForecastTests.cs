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
        ["beat"] = [.. Enumerable.Range(0, 40_000)
            .Select(i => 110 + ((75 + (30 * Math.Sin(Math.PI * i / 20_000))) * Math.Sin(Math.PI * i / 10)))],
        ["recorded noise"] = Signals.NarrowBand(20_000, 5, mean: 120, deviation: 42),
    };

    public static IEnumerable<object[]> PatternsAndPasses =>
        from name in Patterns.Keys from passes in new[] { 3, 8 } select new object[] { name, passes };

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
    public void A_pause_is_not_expected_again()
    {
        double[] running = Signals.Repeated(2000, 25, 250), idle = Signals.Repeated(100_000, 0, 1);
        AssertForecastHolds(After(Alclad, [.. running, .. idle, .. running]), running);
    }

    [Fact]
    public void A_steady_rise_is_followed()
    {
        double[] ramp = [.. Enumerable.Range(0, 100_000).Select(i => 100 + (i / 500.0)).SelectMany(max => new[] { max / 10, max })];
        AssertForecastHolds(After(Alclad, ramp), Signals.Repeated(100, 30, 300));
    }

    [Fact]
    public void A_jump_to_a_far_harsher_level_is_said_at_once_and_then_followed()
    {
        var tracker = After(Dd16, Signals.Repeated(100_000, 10, 100)).Then(Signals.Repeated(15, 32, 320));
        Assert.Contains("latest_load_harsher", tracker.WarningCodes());
        AssertForecastHolds(tracker.Then(Signals.Repeated(400, 32, 320)), Signals.Repeated(100, 32, 320));
    }

    [Fact]
    public void A_programme_of_blocks_is_not_taken_for_chance_when_the_sensor_is_noisy()
    {
        (int Cycles, double Max)[] blocks = [(2, 300), (16, 265), (280, 220), (2720, 160), (6000, 100)];
        double[] pass = [.. blocks.SelectMany(block => Signals.Repeated(block.Cycles, block.Max / 10, block.Max))];
        var noise = new Random(1);
        AssertForecastHolds(
            After(Dd16, [.. Signals.Repeated(4, pass).Select(stress => stress + (0.5 * (noise.NextDouble() - 0.5)))]), pass);
    }

    [Fact]
    public void Peaks_with_a_heavy_tail_are_a_warning()
    {
        var random = new Random(1);
        double[] laplace =
            [.. Enumerable.Range(0, 200_000).Select(_ => 100 + (((2 * random.Next(2)) - 1) * 15 * Math.Log(1 - random.NextDouble())))];
        Assert.Contains("heavy_tailed_peaks", After(Dd16, laplace).WarningCodes());
        Assert.DoesNotContain("heavy_tailed_peaks", After(Dd16, Signals.White(200_000, mean: 100, deviation: 21)).WarningCodes());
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
        double[] Signal(int length, int seed) =>
            white ? Signals.White(length, seed, mean, deviation) : Signals.NarrowBand(length, seed, mean, deviation);
        var settings = new LifeSettings { Rules = [Rule.IsoDamage] };
        var tracker = new LifeTracker(Dd16, settings).Then(Signal(samples, 1));
        var seeds = new Random(2);
        double[] lives =
        [
            .. Enumerable.Range(0, 40)
                .Select(_ => LifeTracker.Resume(Dd16, settings, tracker.Checkpoint()).LivesUnder(() => Signal(20_000, seeds.Next()))[0])
                .Order(),
        ];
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
        Assert.All(
            tracker.LivesUnder(() => pass).Zip(status.Outcomes),
            pair => Close.To(pair.First - status.CyclesApplied, pair.Second.RemainingCycles, 0.05));
    }
}
