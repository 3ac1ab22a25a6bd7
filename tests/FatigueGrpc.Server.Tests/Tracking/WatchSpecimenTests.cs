using Dapper;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Core;
using Grpc.Net.Client;
using Npgsql;

namespace FatigueGrpc.Server.Tests.Tracking;

[Collection(nameof(Stores))]
public sealed class WatchSpecimenTests(Stores stores)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task Another_replica_sends_the_state_then_its_changes_then_its_end(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var writing = await database.StartServerAsync();
        await using var watching = await database.StartServerAsync();
        var created = await writing.Specimens.CreateAsync();
        using var watch = watching.Specimens.WatchSpecimen(new() { SpecimenId = Rigs.Id });

        Assert.Equal(created, (await watch.ResponseStream.NextAsync()).Specimen);
        await writing.Specimens.AppendAsync(0, Rigs.FirstStage());
        var changed = (await watch.ResponseStream.NextAsync()).Specimen;
        await writing.Specimens.DeleteSpecimenAsync(new() { SpecimenId = Rigs.Id });
        await writing.Specimens.CreateAsync();

        Assert.Equal(0.302397, changed.Status.Outcomes[0].Damage, 1e-6);
        Assert.Equal((null, true), (created.LoadTime, changed.LoadTime is not null));
        await Refused.WithAsync(StatusCode.NotFound, watch.ResponseStream.NextAsync);
    }

    [PostgresFact]
    public async Task Readers_that_wait_for_the_database_leave_connections_to_the_rigs()
    {
        var database = await stores.NewAsync(Store.Postgres);
        await using var server = await (database with { Postgres = $"{database.Postgres};Maximum Pool Size=2" }).StartServerAsync();
        await server.Specimens.CreateAsync();
        var (call, _) = await server.Specimens.OpenAsync();
        await using var blocker = new NpgsqlConnection($"{database.Postgres};Pooling=false");
        await blocker.OpenAsync();
        await blocker.ExecuteAsync("BEGIN; LOCK fatigue_materials");
        var reads = Task.WhenAny(Enumerable.Range(0, 4).Select(_ => server.Materials.ListMaterialsAsync(new()).ResponseAsync));
        await Eventually.TrueAsync(async () => await database.QueryAsync<bool>("SELECT count(*) > 0 FROM pg_locks WHERE NOT granted"));

        Assert.Equal(2, (await call.ExchangeAsync(0, Rigs.Samples(0, 100))).Progress.Position);

        await blocker.ExecuteAsync("COMMIT");
        await reads;
    }

    [Fact]
    public async Task A_watcher_that_does_not_read_holds_up_no_rig_and_skips_to_the_present()
    {
        await using var server = await ServerFixture.StartAsync();
        // One state is more than the client's window and the server's buffer hold, so the server's first write blocks.
        var bulky = Rigs.Alclad();
        bulky.Name = new string('x', 400_000);
        await server.Specimens.CreateSpecimenAsync(new() { SpecimenId = Rigs.Id, Material = bulky });
        using var channel = GrpcChannel.ForAddress(server.Server.GrpcAddress);
        using var watch = new SpecimenService.SpecimenServiceClient(channel).WatchSpecimen(new() { SpecimenId = Rigs.Id });
        await watch.ResponseHeadersAsync;

        for (var position = 0; position < 40; position += 2)
        {
            await server.Specimens.AppendAsync(position, Rigs.Samples(0, 100)).WaitAsync(Eventually.Patience);
        }

        Assert.Equal(0, (await watch.ResponseStream.NextAsync()).Specimen.Progress.Position);
        Assert.Equal(40, (await watch.ResponseStream.NextAsync()).Specimen.Progress.Position);
    }
}
