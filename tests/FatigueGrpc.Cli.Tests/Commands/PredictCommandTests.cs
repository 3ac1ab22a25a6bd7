using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

public sealed class PredictCommandTests : ToolTest
{
    [Fact]
    public async Task The_published_two_stage_test_is_reproduced()
    {
        var status = await JsonAsync<LifeStatus>("predict", Alclad, Stages("241,-0.2,40000", "224,0.2,0"));

        Assert.Equal([Rule.IsoDamage, Rule.Miner], status.Outcomes.Select(outcome => outcome.Rule));
        var iso = status.Outcomes[0];
        Assert.Equal(40_000, status.CyclesApplied);
        Assert.Equal(0.302397, iso.Damage, 1e-6);
        Assert.Equal(273_787, iso.Stages[1].CyclesToFailure, 1.0);
        Assert.Equal(127_617, iso.Stages[1].EntryCycles, 1.0);
        Assert.Equal(273_787 - 127_617, iso.RemainingCycles, 2.0);
    }

    [Fact]
    public async Task People_read_the_answer_first_and_within_eighty_columns()
    {
        var run = await SucceedAsync("predict", Alclad, Stages("241,-0.2,40000", "224,0.2,0"));

        Assert.StartsWith("Life used: 46.6 %. Remaining life: 146,000 cycles.", run.Output);
        Assert.All(run.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
    }

    [Fact]
    public async Task A_table_of_tests_predicts_as_the_material_fitted_to_it()
    {
        await SucceedAsync("fit", PetgTests, "--strength", "53", "-o", PathOf("petg.json"));

        var onTheSpot = await JsonAsync<LifeStatus>("predict", PetgTests, HighLow, "--strength", "53");

        Assert.Equal(await JsonAsync<LifeStatus>("predict", PathOf("petg.json"), HighLow), onTheSpot);
        Assert.True(onTheSpot.BestEstimate.LowerCycles < onTheSpot.BestEstimate.Cycles);
    }

    [Fact]
    public async Task Rules_come_in_the_order_asked()
    {
        var status = await JsonAsync<LifeStatus>("predict", Petg, HighLow, "--rule", "manson-halford", "miner", "--rule", "iso-damage");

        Assert.Equal([Rule.MansonHalford, Rule.Miner, Rule.IsoDamage], status.Outcomes.Select(outcome => outcome.Rule));
    }

    [Fact]
    public async Task A_failure_is_a_result_and_names_its_row()
    {
        var load = Stages("172,0.2,312000", "259,-0.2,56800");

        var run = await SucceedAsync("predict", Alclad, load, "--rule", "iso-damage");

        Assert.StartsWith("Life used: 100 %. The predicted life ends after 312,000 cycles.", run.Output);
        Assert.Contains("load.csv, row 3", run.Prose);
    }

    [Fact]
    public async Task Stages_are_listed_up_to_ten_thousand()
    {
        async Task<int> ListedAsync(int count) =>
            (await JsonAsync<LifeStatus>("predict", Alclad, Stages(Enumerable.Repeat("200,0.2,1", count)), "--rule", "miner"))
            .Outcomes[0].Stages.Count;

        Assert.Equal((10_000, 0), (await ListedAsync(10_000), await ListedAsync(10_001)));
    }

    [Fact]
    public async Task A_repeated_signal_fails_where_it_should()
    {
        var status = await JsonAsync<LifeStatus>("predict", Alclad, Signal(-48.2, 241), "--repeat");

        Assert.Equal(85_719, status.Outcomes[0].Failure.Cycle, 3.0);
    }

    [Fact]
    public async Task A_signal_is_scaled_and_timed()
    {
        // 40,000 cycles between -48.2 and 241 MPa, as volts.
        var signal = Signal(Enumerable.Range(0, 80_001).Select(i => (double)(i % 2)));

        var status = await JsonAsync<LifeStatus>("predict", Alclad, signal, "--scale", "289.2", "--offset", "-48.2", "--sample-rate", "20");

        Assert.Equal(0.302397, status.Outcomes[0].Damage, 3e-4);
        Assert.InRange(status.Outcomes[0].RemainingSeconds / ((85_719 - 40_000) / 10.0), 0.95, 1.05);
    }

    [Fact]
    public async Task A_load_in_two_files_goes_on_from_a_checkpoint()
    {
        var state = PathOf("state.json");
        await SucceedAsync("predict", Alclad, Stages("241,-0.2,40000"), "--save-checkpoint", state);

        var status = await JsonAsync<LifeStatus>("predict", Alclad, Stages("224,0.2,0"), "--checkpoint", state);

        Assert.Equal(127_617, status.Outcomes[0].Stages[0].EntryCycles, 1.0);
        Assert.Contains("--checkpoint", await RefusalAsync("predict", Petg, HighLow, "--checkpoint", state));
    }

    [Fact]
    public async Task A_signal_leaves_a_checkpoint_too()
    {
        var state = PathOf("state.json");
        await SucceedAsync("predict", Petg, Spectrum, "--save-checkpoint", state);

        Assert.Equal(3_200, (await JsonAsync<LifeStatus>("predict", Petg, Spectrum, "--checkpoint", state)).SamplesApplied);
    }

    [Fact]
    public async Task Stages_go_on_from_a_scaled_signal()
    {
        var state = PathOf("state.json");
        await SucceedAsync("predict", Petg, Spectrum, "--scale", "0.9", "--save-checkpoint", state);

        var status = await JsonAsync<LifeStatus>("predict", Petg, HighLow, "--scale", "0.9", "--checkpoint", state);

        Assert.Equal((1_600, 2), (status.SamplesApplied, status.StagesApplied));
    }

    [Fact]
    public async Task A_flag_for_signals_is_not_ignored_on_stages() =>
        Assert.Contains("--scale is for a signal", await RefusalAsync("predict", Petg, HighLow, "--scale", "2"));
}
