using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Tracking;

public sealed class ExportTestsTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Fact]
    public async Task Stages_are_exported_in_order_up_to_the_outcome_and_a_backtest_takes_them()
    {
        var (high, low) = (Loads.StageAtRatio(241, -0.2, 20_000), Loads.StageAtRatio(224, 0.2, 60_000));
        foreach (var id in (string[])["broken", "runout", "running"])
        {
            await server.Specimens.CreateAsync(id, request => request.Group = "stages");
            await server.Specimens.AppendAsync(0, Loads.FromStages(high), id: id);
            await server.Specimens.AppendAsync(1, Loads.FromStages(high, low, low, high), id: id);
        }

        await server.Specimens.RecordAsync("broken", new() { Kind = SpecimenOutcomeKind.Broken, Cycles = 150_000 });
        await server.Specimens.RecordAsync("runout", new() { Kind = SpecimenOutcomeKind.Stopped, Cycles = 200_000 });
        var export = await server.Specimens.ExportTestsAsync(new() { Group = "stages" });
        var backtest = await server.Life.BacktestAsync(new() { Material = export.Material, Specimens = { export.Tests } });

        Assert.Equal([("broken", false), ("runout", true)], export.Tests.Select(test => (test.Name, test.Runout)));
        Assert.Equal([Loads.StageAtRatio(241, -0.2, 40_000), Loads.StageAtRatio(224, 0.2, 110_000)], export.Tests[0].Stages.Stages);
        Assert.Equal([40_000, 120_000, 40_000], export.Tests[1].Stages.Stages.Select(stage => stage.Cycles));
        Assert.Equal("outcome_after_load", Assert.Single(export.Warnings).Code);
        // The published example: 40,000 cycles at the first level leave 146,170 at the second.
        Assert.Equal(186_170, backtest.Specimens[0].Predictions[0].Cycles, 1.0);
        await Refused.WithAsync(StatusCode.FailedPrecondition, server.Specimens.ExportTestsAsync(new() { SpecimenIds = { "running" } }));
    }

    [Theory, InlineData(1000), InlineData(300_000)]
    public async Task A_signal_is_exported_as_stages_with_its_own_life_though_its_cycles_lie_at_the_edge_of_a_bin(int cycles)
    {
        var id = $"signal-{cycles}";
        await server.Specimens.CreateAsync(id);
        await server.Specimens.AppendAsync(
            0, Rigs.Samples([.. Enumerable.Range(0, (2 * cycles) + 1).Select(i => i % 2 == 0 ? 44.8 : 224)]), id: id);
        await server.Specimens.RecordAsync(id, new() { Kind = SpecimenOutcomeKind.Broken });

        var export = await server.Specimens.ExportTestsAsync(new() { SpecimenIds = { id } });
        var backtest = await server.Life.BacktestAsync(
            new() { Material = export.Material, Specimens = { export.Tests }, Settings = new() { Rules = { Rule.Miner } } });

        Assert.Equal((cycles, "load_from_matrix"), (backtest.Specimens[0].ObservedCycles, Assert.Single(export.Warnings).Code));
        Assert.Equal(1, backtest.Specimens[0].Predictions[0].Cycles / Stand.Life, 1e-3);
    }

    [Theory, InlineData("notched stages"), InlineData("notched signal")]
    public async Task A_stress_concentration_factor_is_in_the_exported_stresses_once(string id)
    {
        var load = id == "notched stages"
            ? Loads.FromStages(Loads.StageBetween(112, 22.4, 1000))
            : Rigs.Samples([.. Enumerable.Range(0, 2001).Select(i => i % 2 == 0 ? 22.4 : 112)]);
        await server.Specimens.CreateAsync(
            id, request => request.Settings = new() { DesignFactors = new() { StressConcentrationFactor = 2 } });
        await server.Specimens.AppendAsync(0, load, id: id);
        await server.Specimens.RecordAsync(id, new() { Kind = SpecimenOutcomeKind.Broken });

        var export = await server.Specimens.ExportTestsAsync(new() { SpecimenIds = { id } });
        var backtest = await server.Life.BacktestAsync(
            new() { Material = export.Material, Specimens = { export.Tests }, Settings = new() { Rules = { Rule.Miner } } });

        Assert.Equal(1, backtest.Specimens[0].Predictions[0].Cycles / Stand.Life, 1e-3);
    }

    [Fact]
    public async Task Specimens_of_two_materials_or_without_an_outcome_are_refused()
    {
        foreach (var (id, strength) in new[] { ("one", 500), ("other", 510) })
        {
            await server.Specimens.CreateAsync(id, request => (request.Group, request.Material.TensileStrengthMpa) = ("mixed", strength));
            await server.Specimens.AppendAsync(0, Rigs.FirstStage(), id: id);
            await server.Specimens.RecordAsync(id, new() { Kind = SpecimenOutcomeKind.Broken });
        }

        var mixed = await Refused.WithAsync(StatusCode.FailedPrecondition, server.Specimens.ExportTestsAsync(new() { Group = "mixed" }));
        await Refused.WithAsync(StatusCode.FailedPrecondition, server.Specimens.ExportTestsAsync(new() { Group = "empty" }));
        Assert.Contains("'one' and 'other' have different materials", mixed.Status.Detail);
    }
}
