using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Compatibility;

/// <summary>What version 1 stored must open, and then end as the whole load does in one call.</summary>
[Collection(nameof(Stores))]
public sealed class Version1Tests(Stores stores, ServerFixture server) : IClassFixture<ServerFixture>
{
    private static readonly Load MoreSamples = Rigs.Samples(Rigs.Noise(2000, seed: 2));
    private static readonly Load LastStage = Loads.FromStages(Loads.StageAtRatio(120, 0.2, 10));

    public static TheoryData<string> Ids => [.. Version1Files.LoadSoFar.Keys];

    [Theory, OnSqlite, OnPostgres]
    public async Task The_database_opens_with_its_materials_writers_and_histories_and_goes_on(Store store) =>
        await AssertOpensWholeAsync(await Version1Files.OpenAsync(stores, store));

    [Theory, OnSqlite, OnPostgres]
    public async Task A_migration_that_is_killed_at_its_last_step_loses_nothing(Store store)
    {
        var database = await Version1Files.OpenAsync(stores, store);
        // The trigger holds the migration when it sets the version. On SQLite it first forces the changes so far out to the disk.
        await database.QueryAsync<int>(store == Store.Sqlite
            ? """
                CREATE TABLE ballast (bytes BLOB);
                CREATE TRIGGER hold AFTER UPDATE ON fatigue_schema BEGIN
                    INSERT INTO ballast SELECT randomblob(40000000);
                    SELECT count(*) FROM (WITH RECURSIVE up(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM up) SELECT i FROM up);
                END
                """
            : """
                CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql
                    AS 'BEGIN PERFORM pg_sleep(600); RETURN NEW; END';
                CREATE TRIGGER hold AFTER UPDATE ON fatigue_schema FOR EACH ROW EXECUTE FUNCTION hold()
                """);
        await using (new ServerProcess(database.Arguments))
        {
            await Eventually.TrueAsync(async () => store == Store.Sqlite
                ? new FileInfo($"{database.SqliteFile}-wal") is { Exists: true, Length: > 1_000_000 }
                : await database.QueryAsync<bool>("SELECT count(*) > 0 FROM pg_stat_activity WHERE wait_event = 'PgSleep'"));
        }

        await database.QueryAsync<object>(store == Store.Sqlite
            ? "DROP TRIGGER hold"
            : "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE wait_event = 'PgSleep'; DROP FUNCTION hold CASCADE");
        Assert.Equal(1, await database.QueryAsync<int>("SELECT version FROM fatigue_schema"));
        Assert.Equal(5, await database.QueryAsync<int>("SELECT count(checkpoint) FROM fatigue_states"));
        await AssertOpensWholeAsync(database);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_backup_before_the_upgrade_leaves_the_database_as_it_is_and_is_restored_whole(Store store)
    {
        var (old, restored) = (await Version1Files.OpenAsync(stores, store), await stores.NewAsync(store));
        var path = Path.Combine((await stores.NewAsync(Store.Sqlite)).Folder!, "backup.db");

        await DatabaseBackup.CreateAsync(old.Settings, path);
        await DatabaseBackup.RestoreAsync(restored.Settings, path);

        Assert.Equal(1, await old.QueryAsync<int>("SELECT version FROM fatigue_schema"));
        await AssertOpensWholeAsync(restored);
    }

    [Theory, MemberData(nameof(Ids))]
    public async Task An_archive_is_imported_and_goes_on(string id)
    {
        await server.Specimens.ImportSpecimenAsync(new() { Archive = Version1Files.Archive(id) });

        await AssertGoesOnAsync(server.Specimens, id);
    }

    [Theory, MemberData(nameof(Ids))]
    public async Task A_checkpoint_goes_on(string id)
    {
        var request = Prediction(id, MoreSamples, LastStage);
        request.Checkpoint = Version1Files.Checkpoint(id);

        await AssertAsInOneCallAsync(id, (await server.Life.PredictLifeAsync(request)).Status);
    }

    private static PredictLifeRequest Prediction(string id, params Load[] loads)
    {
        var specimen = Version1Files.Archive(id).Specimen;
        return new() { Material = specimen.Material, Settings = specimen.Settings, Loads = { loads } };
    }

    private async Task AssertOpensWholeAsync(TestDatabase database)
    {
        await using var upgraded = await database.StartServerAsync();

        Assert.Equal(["signal"], await upgraded.Specimens.IdsAsync(new() { Labels = { ["rig"] = "Prüfstand 2" } }));
        Assert.Equal(["failed", "stages"], (await upgraded.Specimens.IdsAsync(new() { Order = SpecimenOrder.LifeUsed }))[..2]);
        var stored = await upgraded.Materials.GetMaterialAsync(new() { Name = Version1Files.MaterialName });
        Assert.Equal(Version1Files.Archive("stages").Specimen.Material, stored.Material);
        foreach (var (id, load) in Version1Files.LoadSoFar)
        {
            await Refused.WithAsync(StatusCode.Aborted, () => upgraded.Specimens.AppendAsync(0, load, Version1Files.FormerWriter, id));
            await AssertGoesOnAsync(upgraded.Specimens, id);
        }
    }

    private async Task AssertGoesOnAsync(SpecimenService.SpecimenServiceClient specimens, string id)
    {
        var archive = Version1Files.Archive(id);
        Assert.Equal(archive.Specimen.Labels, (await specimens.GetAsync(id)).Specimen.Labels);
        Assert.Equal(archive.History, await specimens.HistoryAsync(id));

        var progress = (await specimens.AppendAsync(0, Version1Files.LoadSoFar[id], id: id)).Progress;
        Assert.Equal(archive.Specimen.Progress, progress);
        progress = (await specimens.AppendAsync(progress.Position, MoreSamples, id: id)).Progress;
        await specimens.AppendAsync(progress.Position, LastStage, id: id);

        var now = await specimens.GetAsync(id);
        await AssertAsInOneCallAsync(id, now.Specimen.Status);
        Assert.Equal(now.Specimen.Status.CyclesApplied, now.Matrix.Cells.Sum(cell => cell.Count));
    }

    private async Task AssertAsInOneCallAsync(string id, LifeStatus actual)
    {
        var expected = (await server.Life.PredictLifeAsync(Prediction(id, Version1Files.LoadSoFar[id], MoreSamples, LastStage))).Status;
        Rigs.AssertSameState(expected, actual);
        Assert.Equal(expected.Outcomes.Select(FailureOf), actual.Outcomes.Select(FailureOf));

        static (FailureCause?, double?) FailureOf(Outcome outcome) => (outcome.Failure?.Cause, outcome.Failure?.Cycle);
    }
}
