using FatigueGrpc.V1;

namespace FatigueGrpc.Client.Tests;

public class ShortFormTests(TestServer server) : IClassFixture<TestServer>
{
    private const string Weld = "en1993-2005:71";

    // The category is the range at two million cycles, and the slope is 3.
    private static readonly double LifeAt100 = 2e6 * Math.Pow(0.71, 3);
    private static readonly double[] Signal = [.. Enumerable.Range(0, 20_001).Select(i => i % 2 * 100.0)];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_signal_gives_a_damage_sum_a_life_and_an_equivalent_load(bool useGrpcWeb)
    {
        using var client = TestServer.Connect(server.Address(useGrpcWeb), new() { UseGrpcWeb = useGrpcWeb });
        var settings = new LifeSettings();

        var status = await client.PredictAsync(Weld, Signal, settings);

        Assert.Equal(10_000 / LifeAt100, status.DesignCheck.DamageSum, 1e-12);
        Assert.Equal((LifeAt100 / 10_000) - 1, status.Summary.RemainingPasses, 0.01);
        Assert.Equal(new LifeSettings(), settings);
        Assert.Equal(1000, await client.GetEquivalentLoadAsync(Signal, slope: 4, equivalentCycles: 1), 1e-9);
    }

    [Fact]
    public async Task A_material_can_be_named_or_given()
    {
        var load = Loads.FromStages(Loads.StageOfRange(100, 500_000));
        var material = (await server.Client.GetMaterialAsync(new() { Name = Weld })).Material;

        Assert.Equal(500_000 / LifeAt100, (await server.Client.PredictAsync(Weld, load)).DesignCheck.DamageSum, 1e-12);
        Assert.Equal(500_000 / LifeAt100, (await server.Client.PredictAsync(material, load)).DesignCheck.DamageSum, 1e-12);
        Assert.Equal(10_000 / LifeAt100, (await server.Client.PredictAsync(material, Signal)).DesignCheck.DamageSum, 1e-12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_rig_is_told_of_an_alarm_once_until_it_is_acknowledged(bool useGrpcWeb)
    {
        using var client = TestServer.Connect(server.Address(useGrpcWeb), new() { UseGrpcWeb = useGrpcWeb });
        var id = Guid.NewGuid().ToString();
        await using var rig = await client.TrackAsync(
            new() { SpecimenId = id, MaterialName = Weld, AlarmSettings = new() { LifeUsedLevels = { 0.8 } } }, RigStart.AtEnd);
        await using var alarms = rig.ReadAlarmsAsync().GetAsyncEnumerator();

        Assert.Equal((0, 1, 1), (await RaisedAfterAsync(0.79), await RaisedAfterAsync(0.02), await RaisedAfterAsync(0.01)));
        Assert.True(await alarms.MoveNextAsync());
        Assert.Equal(0.8, alarms.Current.Level);
        await using (var replay = await client.OpenRigStreamAsync(id, RigStart.FromBeginning))
        {
            Assert.Single(replay.Alarms);
        }

        await client.AcknowledgeAlarmsAsync(new() { SpecimenId = id });
        Assert.Equal(0, await RaisedAfterAsync(0.01));
        await rig.CompleteAsync();
        Assert.False(await alarms.MoveNextAsync());

        async Task<int> RaisedAfterAsync(double share)
        {
            await rig.SendStagesAsync([Loads.StageOfRange(100, share * LifeAt100)]);
            await rig.FlushAsync();
            return rig.Alarms.Count;
        }
    }

    [Fact]
    public async Task A_replay_with_other_ranges_is_refused()
    {
        var specimen = new CreateSpecimenRequest { SpecimenId = Guid.NewGuid().ToString(), MaterialName = Weld };
        await using var first = await server.Client.TrackAsync(specimen, RigStart.FromBeginning);
        await first.SendStagesAsync([Loads.StageOfRange(100, 10)]);
        await first.CompleteAsync();

        await using var second = await server.Client.TrackAsync(specimen, RigStart.FromBeginning);
        var error = await Assert.ThrowsAsync<FatigueException>(() => second.SendStagesAsync([Loads.StageOfRange(200, 10)]));

        Assert.Contains("does not begin", error.Message);
    }
}
