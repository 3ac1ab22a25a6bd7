using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Tracking;

[Collection(nameof(Stores))]
public sealed class AlarmTests(Stores stores)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task An_alarm_comes_with_the_message_that_caused_it_and_in_every_answer_until_it_is_acknowledged(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var server = await database.StartServerAsync();
        await using var other = await database.StartServerAsync();
        await server.Specimens.CreateWithAlarmsAsync(0.75, 0.45);
        var (call, _) = await server.Specimens.OpenAsync();

        // Sent without waiting, so that several share a commit.
        for (var position = 0; position < 8; position++)
        {
            await call.SendAsync(position, Stand.ShareOfLife(0.1));
        }

        List<string> levels = [];
        for (var position = 0; position < 8; position++)
        {
            levels.Add(string.Join(' ', (await call.ResponseStream.NextAsync()).Alarms.Select(alarm => alarm.Level)));
        }

        Assert.Equal(["", "", "", "", "0.45", "0.45", "0.45", "0.45 0.75"], levels);
        var first = (await other.Specimens.AlarmsAsync())[0];
        Assert.Equal((1, AlarmKind.LifeUsed, 5, null), (first.Number, first.Kind, first.Position, first.AcknowledgeTime));
        Assert.Equal(0.5, first.LifeUsed, 1e-4);

        await other.Specimens.AcknowledgeAsync(1);
        Assert.Equal(2, Assert.Single((await call.ExchangeAsync(8, Stand.ShareOfLife(0.01))).Alarms).Number);
        await other.Specimens.AcknowledgeAsync();
        Assert.Empty((await call.ExchangeAsync(9, Stand.ShareOfLife(0.01))).Alarms);
        Assert.Equal([true, true], (await other.Specimens.AcknowledgeAsync(1)).Alarms.Select(alarm => alarm.AcknowledgeTime is not null));
        await Refused.FieldAsync("alarm_numbers[0]", () => other.Specimens.AcknowledgeAsync(3));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task An_alarm_survives_a_restart_and_an_export(Store store)
    {
        var database = await stores.NewAsync(store);
        Alarm raised;
        await using (var server = await database.StartServerAsync())
        {
            await server.Specimens.CreateWithAlarmsAsync(0.8);
            raised = Assert.Single((await server.Specimens.AppendAsync(0, Stand.ShareOfLife(0.81))).Alarms);
        }

        await using var restarted = await database.StartServerAsync();
        var archive = (await restarted.Specimens.ExportSpecimenAsync(new() { SpecimenId = Rigs.Id })).Archive;
        await restarted.Specimens.ImportSpecimenAsync(new() { Archive = archive, SpecimenId = "copy" });

        Assert.Equal([raised], (await restarted.Specimens.OpenAsync()).First.Alarms);
        Assert.Equal([raised], (await restarted.Specimens.AppendAsync(1, Stand.ShareOfLife(0.01), id: "copy")).Alarms);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Load_is_not_stored_without_its_alarm(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var server = await database.StartServerAsync();
        await server.Specimens.CreateWithAlarmsAsync(0.8);
        await database.QueryAsync<int>(store == Store.Sqlite
            ? "CREATE TRIGGER no_alarm BEFORE UPDATE ON fatigue_details BEGIN SELECT RAISE(ABORT, 'no'); END"
            : "ALTER TABLE fatigue_details ADD CHECK (life_alarms = 0)");

        await server.Specimens.AppendAsync(0, Stand.ShareOfLife(0.5));
        await Refused.WithAsync(Grpc.Core.StatusCode.Unavailable, () => server.Specimens.AppendAsync(1, Stand.ShareOfLife(0.4)));

        Assert.Equal(1, await server.Specimens.PositionAsync());
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Levels_that_are_set_while_a_rig_runs_each_raise_one_alarm_and_do_not_end_its_stream(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        await server.Specimens.CreateAsync();
        var (call, _) = await server.Specimens.OpenAsync();
        double[] levels = [.. Enumerable.Range(1, 16).Select(i => i / 20.0)];

        var updating = Task.Run(async () =>
        {
            for (var count = 1; count <= levels.Length; count++)
            {
                await server.Specimens.UpdateAsync(
                    new() { AlarmSettings = new() { LifeUsedLevels = { levels[..count] } } }, "alarm_settings");
            }
        });
        for (var position = 0; position < 30; position++)
        {
            await call.ExchangeAsync(position, Stand.ShareOfLife(0.03));
        }

        await updating;
        var alarms = (await call.ExchangeAsync(30, Stand.ShareOfLife(0.01))).Alarms;
        Assert.Equal(levels, alarms.Select(alarm => alarm.Level));
        Assert.Equal(Enumerable.Range(1, 16), alarms.Select(alarm => alarm.Number));
        Assert.All(alarms, alarm => Assert.Equal(0.03 * alarm.Position, alarm.LifeUsed, 1e-4));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_silence_raises_one_alarm_among_replicas_but_not_before_the_first_load_or_after_the_outcome(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var server = await database.StartServerAsync();
        await using var other = await database.StartServerAsync();
        foreach (var id in (string[])["new", "finished", Rigs.Id])
        {
            await server.Specimens.CreateAsync(id, request => request.AlarmSettings = new() { QuietSeconds = 1 });
        }

        await server.Specimens.RecordAsync("finished", new() { Kind = SpecimenOutcomeKind.Stopped, Cycles = 1 });
        await server.Specimens.AppendAsync(0, Stand.ShareOfLife(0.1), id: "finished");
        await server.Specimens.AppendAsync(0, Stand.ShareOfLife(0.1));
        using var watch = other.Specimens.WatchSpecimen(new() { SpecimenId = Rigs.Id });
        while ((await watch.ResponseStream.NextAsync()).Specimen.Alarms.Count == 0)
        {
        }

        var alarm = Assert.Single((await server.Specimens.AppendAsync(1, Stand.ShareOfLife(0.1))).Alarms);
        await server.Specimens.AcknowledgeAsync();
        await Eventually.TrueAsync(async () => (await server.Specimens.AlarmsAsync()).Count > 1);

        Assert.Equal((AlarmKind.Quiet, 1, false), (alarm.Kind, alarm.Position, alarm.HasLevel));
        Assert.Equal([1, 2], (await server.Specimens.AlarmsAsync()).Select(each => each.Position));
        Assert.Equal([Rigs.Id], await server.Specimens.IdsAsync(new() { States = { SpecimenState.Alarm } }));
    }

    [Fact]
    public async Task The_metrics_count_alarms_and_states_without_naming_a_specimen_or_group()
    {
        // Servers in one process share their meters, and other tests raise alarms too.
        await using var server = await ServerProcess.StartAsync((await stores.NewAsync(Store.Sqlite)).Arguments);
        using var channel = Grpc.Net.Client.GrpcChannel.ForAddress(server.GrpcAddress);
        var specimens = new SpecimenService.SpecimenServiceClient(channel);
        await specimens.CreateAsync(
            Rigs.Id, request => (request.Group, request.AlarmSettings) = ("girder", new() { LifeUsedLevels = { 0.2, 0.4, 0.9 } }));
        await specimens.AppendAsync(0, Stand.ShareOfLife(0.5));
        await specimens.AcknowledgeAsync(1);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var metrics = "";

        await Eventually.TrueAsync(async () =>
        {
            metrics = await http.GetStringAsync(new Uri(server.HttpAddress, "/metrics"));
            return Has("fatigue_alarms_unacknowledged", "kind=\"life_used\"} 1") && Has("fatigue_alarms_raised_total", "\"life_used\"} 2");
        });

        Assert.True(Has("fatigue_specimens", "state=\"alarm\"} 1") && Has("fatigue_specimens", "state=\"broken\"} 0"), metrics);
        Assert.Matches(@"fatigue_life_used_max\S* 0\.(4999|5)", metrics);
        Assert.DoesNotMatch($"girder|{Rigs.Id}", metrics);

        bool Has(string name, string end) =>
            metrics.Split('\n').Any(
                line => line.StartsWith(name, StringComparison.Ordinal) && line.Contains(end, StringComparison.Ordinal));
    }
}
