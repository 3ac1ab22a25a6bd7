using FatigueGrpc.Server.Tests.Design;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Accuracy.Specimens;
using static FatigueGrpc.Server.Tests.Design.Designs;

namespace FatigueGrpc.Server.Tests.Life;

public class SummaryTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private const string Repeats = "\"continuation\": \"CONTINUATION_REPEAT\"";

    [Fact]
    public async Task Life_used_is_measured_against_a_new_part_at_the_next_level()
    {
        var status = await server.PredictAsync(Predictions.Alclad, At(241, -0.2, 40_000), At(224, 0.2, 0));

        // Ne = 127,617 of Nf = 273,787. With one change of level, the estimate is the geometric mean of the two total lives.
        var remaining = Math.Sqrt((40_000 + 273_787.0 - 127_617) * (40_000 + status.Outcomes[1].RemainingCycles)) - 40_000;
        Assert.Equal(0.46612, status.Outcomes[0].LifeUsed, 1e-5);
        Assert.Equal(0.46612, status.Outcomes[0].Stages[1].LifeUsed, 1e-5);
        Assert.Equal(status.Outcomes[1].Damage, status.Outcomes[1].LifeUsed);
        Close.To(remaining, status.Summary.RemainingCycles, 1e-5);
        Assert.Equal(1 - (remaining / 273_787), status.Summary.LifeUsed, 1e-5);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(32_264.65, 0.25)]
    [InlineData(200_000, 1)]
    public async Task At_one_level_every_rule_has_used_the_same_share(double cycles, double share)
    {
        var status = await server.PredictAsync(Predictions.Alclad, At(250, 0, cycles));

        Assert.All(
            status.Outcomes.Select(outcome => outcome.LifeUsed).Append(status.Summary.LifeUsed), used => Assert.Equal(share, used, 1e-6));
        Assert.Equal(share == 1, status.Summary.Failed);
    }

    [Fact]
    public async Task A_new_part_has_a_summary_and_a_harmless_level_leaves_Miners_sum()
    {
        var (unloaded, resting) = (await server.PredictAsync(On(Predictions.Alclad)),
            await server.PredictAsync(Predictions.Alclad, At(250, 0, 32_264.65), At(10, 1, 0)));

        Assert.True(unloaded.Summary is { HasLifeUsed: true, LifeUsed: 0, HasRemainingCycles: false, Unlimited: false });
        Assert.True(resting.Summary is { Unlimited: true, HasRemainingCycles: false });
        Assert.Equal(0.25, resting.Summary.LifeUsed, 1e-6);
    }

    [Fact]
    public async Task Changes_of_level_are_counted_up_to_Miners_failure()
    {
        Stage[] stages = [.. Enumerable.Range(0, 9).Select(i => At(i % 2 == 0 ? 300 : 220, 0.1, 50)), At(220, 0.1, 0), At(200, 0.1, 0)];

        var status = await server.PredictAsync(Laminate(), stages);

        // Nine changes, so k = 8.
        var (iso, miner) = (450 + status.Outcomes[0].RemainingCycles, 450 + status.Outcomes[1].RemainingCycles);
        Close.To(Math.Pow(iso * miner, 0.1) * Math.Pow(Math.Clamp(iso, miner / 3, miner), 0.8), status.BestEstimate.Cycles, 1e-9);
        var metal = await server.PredictAsync(new Material(Laminate()) { MaterialClass = MaterialClass.Metal }, stages);
        Assert.Equal(miner, metal.BestEstimate.Cycles);
    }

    [Theory]
    [InlineData(MaterialClass.Unspecified, 1.8)]
    [InlineData(MaterialClass.Laminate, 1.2)]
    public async Task The_range_widens_with_the_distance_from_a_tested_ratio(MaterialClass kind, double error)
    {
        var material = new Material(Laminate()) { MaterialClass = kind };

        // z is 0.75 at R = 0.5, and 0.55 at the tested R = 0.1.
        foreach (var load in (Load[])[AtMean(75, 225, 100), Signal(Signals.Repeated(400, 150, 300))])
        {
            var estimate = (await server.PredictAsync(On(material, load))).BestEstimate;
            Close.To(Math.Pow(10, 1.644854 * double.Hypot(0.2, error * 0.2)), estimate.UpperCycles / estimate.Cycles, 1e-4);
        }
    }

    [Theory]
    [InlineData(250, 0, 134_181.7)]
    [InlineData(300, 240, 802_761.5)]
    [InlineData(-20, -200, 1_014_200.5)]
    [InlineData(224, 44.8, 273_787)]
    public async Task A_laminate_has_its_own_weights_at_untested_ratios(double max, double min, double life)
    {
        var material = new Material(Predictions.Alclad) { MaterialClass = MaterialClass.Laminate };

        Close.To(life, await server.LifeAsync(On(material, AtMean((max - min) / 2, (max + min) / 2))), 2e-6);
        Close.To(1 / life, (await server.PredictAsync(On(material, Signal([min, max, min])))).Outcomes[1].Damage, 2e-5);
    }

    [Theory]
    [InlineData("dd16", 2_000, 40, 45)]
    [InlineData("dd16", 100_000, 40, 36)]
    [InlineData("dd16", 5_000, -60, 30)]
    [InlineData("alclad", 3_000, 100, 30)]
    [InlineData("petg", 1_000, 20, 4)]
    public async Task A_record_that_repeats_has_the_life_of_repeating_it_to_failure(string name, int samples, double mean, double deviation)
    {
        var material = name == "dd16" ? Predictions.Dd16 : name == "petg" ? Predictions.Petg : Predictions.Alclad;
        var request =
            On(material, Signal(Signals.NarrowBand(samples, 3, mean, deviation))).With(Repeats + ", \"signal\": {\"sampleRateHz\": 100}");

        var once = (await server.PredictAsync(request)).Summary;
        request.Repeat = true;
        var toFailure = await server.PredictAsync(request);

        Close.To(toFailure.BestEstimate.Cycles, once.Total.Cycles, 0.02);
        Close.To(toFailure.Summary.RemainingPasses, once.RemainingPasses, 0.02);
        Close.To(toFailure.Summary.LifeUsed, once.LifeUsed, 0.05);
        Close.To(once.RemainingPasses * samples / 100, once.RemainingSeconds, 1e-9);
        Assert.NotNull(once.RecentLoadForecast);
    }

    [Fact]
    public async Task On_a_steady_signal_life_used_rises_evenly_to_one()
    {
        var pass = Signals.NarrowBand(2_000, deviation: 50);
        var toFailure = On(Predictions.Dd16, Signal(pass));
        (toFailure.Repeat, toFailure.IncludeTrace) = (true, true);
        var end = await server.PredictAsync(toFailure);

        foreach (var share in (double[])[0.1, 0.5, 0.9])
        {
            var passes = (int)(share * end.Summary.Total.Passes);
            var status = await server.PredictAsync(On(Predictions.Dd16, Signal(Signals.Repeated(passes, pass))));
            Assert.Equal(status.CyclesApplied / end.BestEstimate.Cycles, status.Summary.LifeUsed, 0.02);
            Assert.Equal(Math.Min(1, status.CyclesApplied / end.Outcomes[0].Failure.Cycle), status.Outcomes[0].LifeUsed, 0.03);
        }

        Assert.All(end.Outcomes, outcome => Assert.Equal((0, 1), (outcome.Trace[0].LifeUsed, outcome.Trace[^1].LifeUsed)));
    }

    [Fact]
    public async Task A_part_that_outlives_its_prediction_has_a_survivors_estimate()
    {
        // Nf = 162,758.2 at this level. At a Miner sum of 0.9 and a scatter of 0.2, the median share that remains is 0.38123.
        Task<LifeStatus> AfterAsync(double sum) =>
            server.PredictAsync(On(Laminate(), AtMean(90, 110, sum * 162_758.2)).With("\"survived\": true"));

        Close.To(0.38123 * 162_758.2, (await AfterAsync(0.9)).SurvivorEstimate.RemainingCycles, 2e-5);
        var beyond = await AfterAsync(3);
        Assert.True(beyond.Summary.Failed);
        Assert.InRange(beyond.SurvivorEstimate.RemainingCycles, beyond.SurvivorEstimate.LowerCycles, beyond.SurvivorEstimate.UpperCycles);
        Assert.True(beyond.SurvivorEstimate.LowerCycles > 0);
        await Refused.FieldAsync("settings.survived", server.Life.PredictLifeAsync(On(Predictions.Alclad).With("\"survived\": true")));
    }

    [Fact]
    public async Task A_signal_that_goes_on_past_every_failure_gives_the_survivors_estimate_of_its_stage()
    {
        var signal = await server.PredictAsync(On(Laminate(), Signal(Signals.Repeated(20_000, 30, 300))).With("\"survived\": true"));
        var stage = await server.PredictAsync(On(Laminate(), AtMean(135, 165, signal.CyclesApplied)).With("\"survived\": true"));

        Assert.All(signal.Outcomes, outcome => Assert.NotNull(outcome.Failure));
        Close.To(stage.SurvivorEstimate.RemainingCycles, signal.SurvivorEstimate.RemainingCycles, 1e-3);
    }
}
