using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Server.Tests.Compatibility;

/// <summary>
/// What version 2 stored must open, and then end as the whole load does in one call. The database is a backup, which restores into
/// either kind. With FATIGUE_WRITE_FIXTURES=1 this build writes the files, but only if their folder does not exist.
/// </summary>
[Collection(nameof(Stores))]
public sealed class Version2Tests(Stores stores) : IAsyncLifetime
{
    private static readonly string Folder = Path.Combine(TestFiles.Root, "tests", "FatigueGrpc.Server.Tests", "Compatibility", "Version2");
    private static readonly string Backup = Path.Combine(Folder, "backup.db");
    private static readonly Load MoreSamples = Rigs.Samples(Rigs.Noise(2000, seed: 9));

    // The short messages at the end of each load are still in the journal.
    private static readonly Dictionary<string, Load[]> LoadSoFar = new()
    {
        ["stages"] = [Rigs.FirstStage(), Stand.ShareOfLife(0.1), Stand.ShareOfLife(0.1)],
        ["signal"] = [Rigs.Samples(Rigs.Noise(3000)), Rigs.Samples(Rigs.Noise(50, seed: 2)), Loads.FromSamples([30f, 110f, 25f])],
        ["weld"] = [Rigs.Samples(Rigs.Noise(3000)), Rigs.Samples(Rigs.Noise(20, seed: 2))],
    };

    public async Task InitializeAsync()
    {
        if (Environment.GetEnvironmentVariable("FATIGUE_WRITE_FIXTURES") == "1" && !Directory.Exists(Folder))
        {
            await WriteAsync();
        }
    }

    public Task DisposeAsync() => Task.CompletedTask;

    [Theory, OnSqlite, OnPostgres]
    public async Task The_database_opens_with_its_journals_alarms_and_outcomes_and_goes_on(Store store)
    {
        var database = await stores.NewAsync(store);
        await DatabaseBackup.RestoreAsync(database.Settings, Backup);
        Assert.Equal(3, await database.QueryAsync<int>("SELECT count(DISTINCT specimen_id) FROM fatigue_journal"));
        await using var server = await database.StartServerAsync();

        await AssertGoesOnAsync(server);
    }

    [Fact]
    public async Task The_archives_are_imported_and_go_on()
    {
        await using var server = await ServerFixture.StartAsync();
        foreach (var id in LoadSoFar.Keys)
        {
            await server.Specimens.ImportSpecimenAsync(new() { Archive = Archive(id) });
        }

        await AssertGoesOnAsync(server);
    }

    private static string ArchivePath(string id) => Path.Combine(Folder, $"{id}.json");

    private static SpecimenArchive Archive(string id) => SpecimenArchive.Parser.ParseJson(File.ReadAllText(ArchivePath(id)));

    private static async Task AssertGoesOnAsync(ServerFixture server)
    {
        var test = Assert.Single((await server.Specimens.ExportTestsAsync(new() { SpecimenIds = { "stages" } })).Tests);
        Assert.Equal(
            [40_000, 0.2 * Stand.Life], test.Stages.Stages.Select(stage => stage.Cycles), (one, other) => Math.Abs(one - other) < 1e-6);
        Assert.Equal(["stages"], await server.Specimens.IdsAsync(new() { States = { SpecimenState.Alarm } }));
        Assert.Equal(["weld"], await server.Specimens.IdsAsync(new() { Group = "girder", Labels = { ["gauge"] = "G2" } }));
        foreach (var (id, loads) in LoadSoFar)
        {
            var (then, now) = (Archive(id), (await server.Specimens.GetAsync(id)).Specimen);
            (then.Specimen.Status, now.Status) = (null, null);
            Assert.Equal((2u, then.Specimen), (then.FormatVersion, now));
            Assert.Equal(then.History, (await server.Specimens.HistoryAsync(id)).Take(then.History.Count));

            await server.Specimens.AppendAsync(now.Progress.Position, MoreSamples, id: id);
            var actual = (await server.Specimens.GetAsync(id)).Specimen.Status;
            var expected = (await server.Life.PredictLifeAsync(
                new() { Material = now.Material, Settings = now.Settings, Loads = { loads, MoreSamples } })).Status;
            Rigs.AssertSameState(expected, actual);
            Assert.Equal(expected.DesignCheck?.DamageSum ?? 0, actual.DesignCheck?.DamageSum ?? 0, 1e-12);
            Assert.Equal(expected.EquivalentLoads.Sum(load => load.Range), actual.EquivalentLoads.Sum(load => load.Range), 1e-6);
        }
    }

    private async Task WriteAsync()
    {
        Directory.CreateDirectory(Folder);
        var database = await stores.NewAsync(Store.Sqlite);
        await using var server = await database.StartServerAsync();
        await server.Specimens.CreateAsync("stages", request => request.AlarmSettings = new() { LifeUsedLevels = { 0.2, 0.4, 0.99 } });
        await server.Specimens.CreateAsync("signal", request => request.Settings = new() { Continuation = Continuation.Repeat });
        await server.Specimens.CreateAsync("weld", request =>
        {
            (request.MaterialName, request.Group) = ("en1993-2005:71", "girder");
            request.Settings = new()
            {
                Signal = new() { SampleRateHz = 100 },
                DesignFactors = new() { StressConcentrationFactor = 1.2, SafetyFactor = 1.15, DesignFatigueFactor = 2 },
                EquivalentLoads = new() { Slopes = { 3, 5 } },
            };
        });
        foreach (var (id, loads) in LoadSoFar)
        {
            var position = 0L;
            foreach (var load in loads)
            {
                position = (await server.Specimens.AppendAsync(position, load, id: id)).Progress.Position;
            }
        }

        await server.Specimens.AcknowledgeAlarmsAsync(new() { SpecimenId = "stages", AlarmNumbers = { 1 } });
        await server.Specimens.RecordAsync("stages", new() { Kind = SpecimenOutcomeKind.Stopped, Note = "no crack found" });
        var values = new Specimen { Id = "weld", Labels = { ["gauge"] = "G2" }, PartStart = new() { Position = 0, LoadCrc32 = 0 } };
        await server.Specimens.UpdateAsync(values, "labels", "part_start");
        await DatabaseBackup.CreateAsync(database.Settings, Backup);
        foreach (var id in LoadSoFar.Keys)
        {
            var export = await server.Specimens.ExportSpecimenAsync(new() { SpecimenId = id });
            await File.WriteAllTextAsync(ArchivePath(id), JsonFormatter.Default.Format(export.Archive) + "\n");
        }
    }
}
