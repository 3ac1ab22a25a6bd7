using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Storage;

[Collection(nameof(Stores))]
public sealed class BackupTests(Stores stores)
{
    private const int RigCount = 20;

    [Theory, OnSqlite, OnPostgres]
    public async Task A_backup_beside_running_rigs_holds_all_that_was_acknowledged_and_restores_into_either_database(Store store)
    {
        var (database, path) = (await stores.NewAsync(store), await NewPathAsync());
        await using var server = await database.StartServerAsync();
        // 25 MB of specimens, so that the rigs commit many times during the copy.
        await Task.WhenAll(Enumerable.Range(0, 50).Select(i =>
            server.Specimens.CreateAsync($"bulky-{i}", request => request.Material.Name = new string('x', 500_000))));
        await server.Materials.CreateMaterialAsync(new() { Material = Rigs.Alclad() });
        await server.Specimens.CreateAsync(Rigs.Id, request =>
            (request.Group, request.Labels["rig"], request.AlarmSettings) = ("frame", "7", new() { LifeUsedLevels = { 0.5 } }));
        await server.Specimens.AppendAsync(0, Stand.ShareOfLife(0.6));
        await using var rigs = await BusyRigs.StartAsync(server.Server.GrpcAddress, RigCount);

        var acknowledged = rigs.Acknowledged;
        Assert.StartsWith("71 specimens and 1 material from ", await DatabaseBackup.CreateAsync(database.Settings, path));
        await rigs.WaitForProgressAsync();
        await rigs.StopAsync();

        Assert.Equal([path], Directory.GetFiles(Path.GetDirectoryName(path)!));
        foreach (var kind in PostgresCluster.Absence is null ? Enum.GetValues<Store>() : [Store.Sqlite])
        {
            var target = await stores.NewAsync(kind);
            await DatabaseBackup.RestoreAsync(target.Settings, path);
            await using var restored = await target.StartServerAsync();
            await Task.WhenAll(acknowledged.Select((position, rig) => BusyRigs.AssertWholeAsync(restored, rig, position)));
            Assert.Equal(await server.Specimens.GetAsync(), await restored.Specimens.GetAsync());
            Assert.Equal(await server.Specimens.HistoryAsync(), await restored.Specimens.HistoryAsync());
            Assert.Equal(
                [Rigs.Id], await restored.Specimens.IdsAsync(new() { Labels = { ["rig"] = "7" }, States = { SpecimenState.Alarm } }));
            Assert.Equal([Rigs.Alclad()], (await restored.Materials.ListMaterialsAsync(new())).Materials);
            Assert.Single((await restored.Specimens.AppendAsync(1, Stand.ShareOfLife(0.1))).Alarms);
        }
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_restore_takes_a_database_that_a_server_has_only_started_on_and_no_other(Store store)
    {
        var (database, empty, path) = (await stores.NewAsync(store), await stores.NewAsync(store), await NewPathAsync());
        await using var server = await database.StartServerAsync();
        await (await empty.StartServerAsync()).DisposeAsync();
        await server.Specimens.CreateAsync();
        await DatabaseBackup.CreateAsync(database.Settings, path);
        await server.Specimens.AppendAsync(0, Rigs.FirstStage());

        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() => DatabaseBackup.RestoreAsync(database.Settings, path));
        await DatabaseBackup.RestoreAsync(empty.Settings, path);

        Assert.Contains("already holds", refusal.Message);
        Assert.Equal(1, await server.Specimens.PositionAsync());
        Assert.Equal(1, await empty.QueryAsync<int>("SELECT count(*) FROM fatigue_specimens"));
    }

    [Fact]
    public async Task A_cut_backup_a_missing_database_and_the_database_as_its_own_backup_are_refused()
    {
        var (database, unused, path) = (await stores.NewAsync(Store.Sqlite), await stores.NewAsync(Store.Sqlite), await NewPathAsync());
        await using var server = await database.StartServerAsync();
        await server.Specimens.CreateAsync();
        await DatabaseBackup.CreateAsync(database.Settings, path);
        await File.WriteAllBytesAsync(path, (await File.ReadAllBytesAsync(path))[..20_000]);

        await Assert.ThrowsAsync<InvalidOperationException>(() => DatabaseBackup.RestoreAsync(unused.Settings, path));
        await Assert.ThrowsAsync<InvalidOperationException>(() => DatabaseBackup.CreateAsync(unused.Settings, path));
        await Assert.ThrowsAsync<InvalidOperationException>(() => DatabaseBackup.CreateAsync(database.Settings, database.SqliteFile));

        Assert.Empty(Directory.GetFiles(unused.Folder!));
        Assert.Equal(20_000, new FileInfo(path).Length);
    }

    private async Task<string> NewPathAsync() => Path.Combine((await stores.NewAsync(Store.Sqlite)).Folder!, "backup.db");
}
