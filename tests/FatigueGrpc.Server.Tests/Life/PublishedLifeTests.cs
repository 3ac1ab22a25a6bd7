using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using static FatigueGrpc.Client.Loads;
using static FatigueGrpc.Server.Tests.Life.Predictions;

namespace FatigueGrpc.Server.Tests.Life;

/// <summary>Kim's published tests, and the figures of a separate implementation.</summary>
public class PublishedLifeTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Fact]
    public async Task The_eleven_Alclad_specimens_have_their_published_lives_and_entry_cycles()
    {
        var overloaded = new List<double>();
        var specimens = TestFiles.Rows(TestFiles.Example("alclad-stages.csv")).GroupBy(row => row["specimen"]).ToList();
        foreach (var rows in specimens)
        {
            Stage[] stages = [.. rows.Select(row => StageAtRatio(row["max_stress_mpa"], row["stress_ratio"], row["cycles"]))];
            var outcome = (await server.PredictAsync(Alclad, stages)).Outcomes[0];
            Assert.Equal(stages.Length, outcome.Stages.Count);
            foreach (var (row, stage) in rows.Zip(outcome.Stages))
            {
                Assert.Equal(row["published_log10_life"], Math.Log10(stage.CyclesToFailure), 0.005);
                if (row["published_log10_entry_cycles"] is var entry and not double.NaN)
                {
                    Assert.Equal(entry, Math.Log10(stage.EntryCycles), 0.004);
                }
            }

            if (outcome.Failure is { Cause: FailureCause.Overload })
            {
                overloaded.Add(rows.Key);
                Assert.Equal((0, stages[0].Cycles), (outcome.RemainingCycles, outcome.Failure.Cycle));
                Assert.Contains("conservative", outcome.Failure.Message);
            }
        }

        Assert.Equal(11, specimens.Count);
        Assert.Equal([5, 7, 11], overloaded);
    }

    [Fact]
    public async Task The_fourteen_PETG_specimens_have_their_published_entry_cycles()
    {
        var rows = TestFiles.Rows(TestFiles.Example("petg-two-stage.csv"));
        Assert.Equal(14, rows.Count);
        foreach (var row in rows)
        {
            var status = await server.PredictAsync(
                Petg,
                StageAtRatio(row["first_max_stress_mpa"], 0.4, Math.Pow(10, row["first_log10_cycles"])),
                StageAtRatio(row["second_max_stress_mpa"], 0.4, 0));
            Assert.Equal(row["published_log10_entry_cycles"], Math.Log10(status.Outcomes[0].Stages[1].EntryCycles), 0.004);
        }
    }

    [Fact]
    public async Task Damage_passes_from_one_tested_ratio_to_another()
    {
        var outcome = (await server.PredictAsync(Alclad, StageAtRatio(241, -0.2, 40_000), StageAtRatio(224, 0.2, 0))).Outcomes[0];
        Assert.Equal(0.302397, outcome.Damage, 5e-7);
        Assert.Equal(273_787, outcome.Stages[1].CyclesToFailure, 0.5);
        Assert.Equal(127_617, outcome.Stages[1].EntryCycles, 0.5);
        Assert.Equal(273_787 - 127_617, outcome.RemainingCycles, 1.0);
        Assert.Equal(475 * (1 - 0.302397), outcome.ResidualTensileStrengthMpa, 1e-3);
    }

    [Theory]
    [InlineData(250, 0, 129_058.6, false)]
    [InlineData(250, 87.5, 306_023.0, false)]
    [InlineData(300, 240, 1_254_164, true)]
    [InlineData(200, -200, 64_616.3, true)]
    [InlineData(-20, -200, 297_748.3, true)]
    public async Task An_untested_ratio_has_its_life(double max, double min, double life, bool extrapolated)
    {
        var stage = (await server.PredictAsync(Alclad, StageBetween(max, min, 0))).Outcomes[0].Stages[0];
        Close.To(life, stage.CyclesToFailure, 1e-6);
        Assert.Equal(extrapolated, stage.Extrapolated);
    }

    [Fact]
    public async Task Damage_passes_between_untested_ratios()
    {
        var status = await server.PredictAsync(
            Alclad, StageBetween(250, 0, 30_000), StageBetween(300, 240, 200_000), StageBetween(200, -200, 0));
        Assert.Equal(0.233857, status.Outcomes[0].Damage, 5e-7);
        Assert.Equal(16_088.3, status.Outcomes[0].Stages[2].EntryCycles, 0.05);
    }

    [Fact]
    public async Task A_signal_fails_where_the_same_load_does_in_stages()
    {
        var repeated = SignalRequest(Alclad, [-48.2, 241]);
        repeated.Repeat = true;
        Assert.All((await server.PredictAsync(repeated)).Outcomes, outcome => Assert.Equal(85_719, outcome.Failure.Cycle, 3.0));

        var signal = await server.PredictAsync(SignalRequest(Alclad, [40, 400], Signals.Repeated(380_000, 45, 200)));
        var stages = await server.PredictAsync(Alclad, StageBetween(200, 45, 380_000));
        Assert.Equal(371_687, signal.Outcomes[0].Failure.Cycle, 3.0);
        Assert.Equal(371_687, stages.Outcomes[0].Failure.Cycle, 3.0);
    }
}
