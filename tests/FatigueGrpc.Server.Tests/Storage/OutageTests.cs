using System.Net;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Storage;

/// <summary>These stop the database and fill its disk, so they have one of their own.</summary>
public sealed class OutageTests(Stores stores) : IClassFixture<Stores>
{
    [PostgresFact]
    public async Task While_the_database_is_down_nothing_is_acknowledged_and_the_stateless_calls_go_on()
    {
        await using var server = await stores.NewServerAsync(Store.Postgres);
        await server.Specimens.CreateAsync();
        var (call, _) = await server.Specimens.OpenAsync();
        await call.ExchangeAsync(0, Rigs.Samples(0, 100));

        await (await stores.Postgres).CrashAsync();

        await Refused.WithAsync(StatusCode.Unavailable, () => call.ExchangeAsync(2, Rigs.Samples(0)));
        await Refused.WithAsync(StatusCode.Unavailable, () => server.Specimens.GetAsync());
        await Refused.WithAsync(StatusCode.Unavailable, server.Materials.ListMaterialsAsync(new()));
        await Eventually.TrueAsync(async () => !await server.IsServingAsync());
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await server.StatusOfAsync("/readyz"));
        await AssertStatelessCallsWorkAsync(server);

        await (await stores.Postgres).StartAsync();

        await Eventually.TrueAsync(() => server.IsServingAsync());
        Assert.Equal(2, await server.Specimens.PositionAsync());
        Assert.Equal(3, (await server.Specimens.AppendAsync(2, Rigs.Samples(0))).Progress.Position);
    }

    [PostgresFact]
    public async Task A_server_starts_before_its_database_and_becomes_ready_after_it()
    {
        var database = await stores.NewAsync(Store.Postgres);
        await (await stores.Postgres).ExecuteAsync("CHECKPOINT");
        await (await stores.Postgres).CrashAsync();

        await using var server = await database.StartServerAsync();

        Assert.False(await server.IsServingAsync("fatigue.v1.SpecimenService"));
        await Refused.WithAsync(StatusCode.Unavailable, () => server.Specimens.CreateAsync());
        await AssertStatelessCallsWorkAsync(server);
        await (await stores.Postgres).StartAsync();
        await Eventually.TrueAsync(() => server.IsServingAsync());
        Assert.Equal(Rigs.Id, (await server.Specimens.CreateAsync()).Id);
    }

    [SmallDiskTheory, OnSqlite, OnPostgres]
    public async Task On_a_full_disk_nothing_is_acknowledged_and_the_server_recovers_with_the_space(Store store)
    {
        var folder = Path.Combine(SmallDiskTheoryAttribute.Folder!, Guid.NewGuid().ToString("N"));
        await using var server = await (await NewOnDiskAsync(store, folder)).StartServerAsync();
        List<string> ids = [.. Enumerable.Range(0, 50).Select(i => $"coupon-{i}")];
        await Task.WhenAll(ids.Select(server.Specimens.CreateAsync));
        var piece = Rigs.Samples(Rigs.Noise(2000));
        var acknowledged = ids.ToDictionary(id => id, _ => 0L);
        string? refusedId = null;

        await using (FillDisk(folder + ".filler"))
        {
            await Refused.WithAsync(StatusCode.ResourceExhausted, async () =>
            {
                foreach (var id in Enumerable.Repeat(ids, 100).SelectMany(round => round))
                {
                    refusedId = id;
                    acknowledged[id] = (await server.Specimens.AppendAsync(acknowledged[id], piece, id: id)).Progress.Position;
                }
            });
            await Eventually.TrueAsync(async () => !await server.IsServingAsync());
            await AssertStatelessCallsWorkAsync(server);
        }

        await Eventually.TrueAsync(() => server.IsServingAsync());
        Assert.Equal(acknowledged.Values, await Task.WhenAll(ids.Select(server.Specimens.PositionAsync)));
        var resumed = await server.Specimens.AppendAsync(acknowledged[refusedId!], piece, id: refusedId!);
        Assert.Equal(acknowledged[refusedId!] + 2000, resumed.Progress.Position);
    }

    private static async Task AssertStatelessCallsWorkAsync(ServerFixture server)
    {
        Assert.Equal(0.302397, (await server.Life.PredictLifeAsync(Rigs.Prediction(Rigs.FirstStage()))).Status.Outcomes[0].Damage, 1e-6);
        Assert.True(await server.IsServingAsync("fatigue.v1.LifeService"));
        Assert.Equal(HttpStatusCode.OK, await server.StatusOfAsync("/healthz"));
    }

    private static FileStream FillDisk(string path)
    {
        var free = new DriveInfo(Path.GetDirectoryName(path)!).AvailableFreeSpace;
        Assert.True(free <= 64 << 20, "FATIGUE_SMALL_DISK must be a file system of its own, of 64 MiB at most.");
        var filler = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        filler.Write(new byte[free]);
        return filler;
    }

    private async Task<TestDatabase> NewOnDiskAsync(Store store, string folder)
    {
        if (store == Store.Sqlite)
        {
            return new(folder, null);
        }

        await PostgresCluster.RunAsync("mkdir", folder);
        await (await stores.Postgres).ExecuteAsync($"CREATE TABLESPACE small LOCATION '{folder}'");
        var database = await stores.NewAsync(store);
        return database with { Postgres = $"{database.Postgres};Options=-c default_tablespace=small" };
    }
}
