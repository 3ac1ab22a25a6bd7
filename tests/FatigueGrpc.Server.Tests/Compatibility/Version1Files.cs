using FatigueGrpc.Client;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Server.Tests.Compatibility;

/// <summary>
/// The files that release 1.0.0 wrote, and the parts in them. Between them the parts have every rule, both kinds of material, and
/// every setting that a checkpoint depends on. postgres.sql is pg_dump's copy of that release's database of the same parts.
/// </summary>
public static class Version1Files
{
    public const string MaterialName = "Alclad 24S-T";
    public const string FormerWriter = "former";

    private static readonly string Folder = Path.Combine(TestFiles.Root, "tests", "FatigueGrpc.Server.Tests", "Compatibility", "Version1");

    /// <summary>The load that each part has had, by its id.</summary>
    public static IReadOnlyDictionary<string, Load> LoadSoFar { get; } = new Dictionary<string, Load>
    {
        ["stages"] = Rigs.FirstStage(),
        ["signal"] = Rigs.Samples(Rigs.Noise(3000)),
        ["design"] = Loads.FromSamples([.. Rigs.Noise(300).Select(sample => (float)sample)]),
        ["failed"] = Rigs.Samples([.. Rigs.Noise(300), 500, 0]),
        ["continuum"] = Rigs.Samples(Rigs.Noise(300)),
    };

    public static SpecimenArchive Archive(string id) => SpecimenArchive.Parser.ParseJson(File.ReadAllText(ArchivePath(id)));

    public static ByteString Checkpoint(string id) => ByteString.CopyFrom(File.ReadAllBytes(CheckpointPath(id)));

    /// <summary>A copy of the database of either kind.</summary>
    public static async Task<TestDatabase> OpenAsync(Stores stores, Store store)
    {
        if (store == Store.Postgres)
        {
            return new(null, await (await stores.Postgres).RestoreAsync(Path.Combine(Folder, "postgres.sql")));
        }

        var database = await stores.NewAsync(store);
        File.Copy(Path.Combine(Folder, SqliteDatabase.FileName), database.SqliteFile);
        return database;
    }

    private static string ArchivePath(string id) => Path.Combine(Folder, $"{id}.json");

    private static string CheckpointPath(string id) => Path.Combine(Folder, $"{id}.checkpoint");
}
