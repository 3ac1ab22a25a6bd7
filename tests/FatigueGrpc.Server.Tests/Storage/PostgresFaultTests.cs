using System.Net;
using Dapper;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using Grpc.Core;
using Grpc.Net.Client;
using Npgsql;

namespace FatigueGrpc.Server.Tests.Storage;

/// <summary>These freeze, lock and promote PostgreSQL, so they have clusters of their own.</summary>
public sealed class PostgresFaultTests(Stores stores) : IClassFixture<Stores>
{
    // With no timeout in the driver, only the server's own checks can notice the silence, so these tests need no clock.
    private const string Patient = "Command Timeout=0;Timeout=0";

    [PostgresFact]
    public async Task A_frozen_database_makes_the_server_unready_and_does_not_hold_up_its_stop()
    {
        var (postgres, database) = (await stores.Postgres, await stores.NewAsync(Store.Postgres));
        await using var server = await ServerProcess.StartAsync(
            ["--postgres", $"{database.Postgres};{Patient}", "--Fatigue:DrainSeconds=3600"]);
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var specimens = new V1.SpecimenService.SpecimenServiceClient(channel);
        await specimens.CreateAsync();
        var (rig, _) = await specimens.OpenAsync();
        using var watch = specimens.WatchSpecimen(new() { SpecimenId = Rigs.Id });
        await watch.ResponseStream.NextAsync();

        await postgres.FreezeAsync();
        try
        {
            await rig.SendAsync(0, Rigs.FirstStage());
            await Eventually.TrueAsync(async () =>
                (await http.GetAsync(new Uri(server.HttpAddress, "/readyz"))).StatusCode == HttpStatusCode.ServiceUnavailable);
            await server.TerminateAsync();

            await Refused.WithAsync(StatusCode.Unavailable, rig.ResponseStream.NextAsync);
            Assert.Equal(0, await server.ExitAsync());
        }
        finally
        {
            await postgres.ThawAsync();
        }
    }

    [PostgresFact]
    public async Task A_row_that_another_session_has_locked_holds_up_only_its_own_rig()
    {
        var database = await stores.NewAsync(Store.Postgres);
        await using var server = await (database with { Postgres = $"{database.Postgres};{Patient}" }).StartServerAsync();
        await using var others = await BusyRigs.StartAsync(server.Server.GrpcAddress, 3);
        await server.Specimens.CreateAsync();
        await using var blocker = new NpgsqlConnection($"{database.Postgres};Pooling=false");
        await blocker.OpenAsync();

        // A message this long is stored as a checkpoint, so it needs both rows.
        foreach (var (round, table) in new[] { "fatigue_states", "fatigue_checkpoints" }.Index())
        {
            var (rig, first) = await server.Specimens.OpenAsync();
            await blocker.ExecuteAsync($"BEGIN; SELECT FROM {table} WHERE specimen_id = '{Rigs.Id}' FOR UPDATE");
            var held = rig.ExchangeAsync(first.Progress.Position, Rigs.Samples(Rigs.Noise(5000)));

            await others.WaitForProgressAsync();
            await others.WaitForProgressAsync();

            Assert.False(held.IsCompletedSuccessfully);
            if (round == 0)
            {
                Assert.Contains("locked", (await Refused.WithAsync(StatusCode.Unavailable, () => held)).Status.Detail);
            }

            await blocker.ExecuteAsync("ROLLBACK");
        }

        var (resumed, _) = await server.Specimens.OpenAsync();
        Assert.Equal(5000, (await resumed.ExchangeAsync(0, Rigs.Samples(Rigs.Noise(5000)))).Progress.Position);
    }

    [PostgresFact]
    public async Task With_a_standby_listed_first_rigs_write_to_the_primary_and_go_on_through_a_promotion()
    {
        await using var primary = await PostgresCluster.CreateAsync();
        await using var standby = await primary.CreateStandbyAsync();
        await using var server = await new TestDatabase(null, $"{primary.ConnectionString};Host={standby.Host},{primary.Host}")
            .StartServerAsync();
        await using var alone = await new TestDatabase(null, standby.ConnectionString).StartServerAsync();
        await using var rigs = await BusyRigs.StartAsync(server.Server.GrpcAddress, 10);
        Assert.False(await alone.IsServingAsync());

        await primary.CrashAsync();
        await standby.PromoteAsync();
        await rigs.WaitForProgressAsync();
        await rigs.StopAsync();

        await Eventually.TrueAsync(() => alone.IsServingAsync());
        await Task.WhenAll(rigs.Acknowledged.Select((position, rig) => BusyRigs.AssertWholeAsync(alone, rig, position)));
    }
}
