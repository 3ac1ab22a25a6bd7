using FatigueGrpc.Client;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Server.Tests.Compatibility;

/// <summary>The files that version 1 wrote, and the parts in them. With FATIGUE_WRITE_FIXTURES=1 this build writes them anew.</summary>
public sealed class Version1Files : IAsyncLifetime
{
    public const string MaterialName = "Alclad 24S-T";
    public const string FormerWriter = "former";

    private static readonly string Folder = Path.Combine(TestFiles.Root, "tests", "FatigueGrpc.Server.Tests", "Compatibility", "Version1");

    public static string Database => Path.Combine(Folder, SqliteDatabase.FileName);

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

    public async Task InitializeAsync()
    {
        if (Environment.GetEnvironmentVariable("FATIGUE_WRITE_FIXTURES") != "1")
        {
            return;
        }

        File.Delete(Path.Combine(Directory.CreateDirectory(Folder).FullName, SqliteDatabase.FileName));
        await using var server = await new TestDatabase(Folder, null).StartServerAsync();
        await server.Materials.CreateMaterialAsync(new() { Material = Rigs.Alclad() });
        foreach (var part in Parts())
        {
            await WriteAsync(server, part);
        }
    }

    public Task DisposeAsync() => Task.CompletedTask;

    private static string ArchivePath(string id) => Path.Combine(Folder, $"{id}.json");

    private static string CheckpointPath(string id) => Path.Combine(Folder, $"{id}.checkpoint");

    private static async Task WriteAsync(ServerFixture server, CreateSpecimenRequest part)
    {
        var id = part.SpecimenId;
        var specimen = (await server.Specimens.CreateSpecimenAsync(part)).Specimen;
        await server.Specimens.AppendLoadAsync(new() { SpecimenId = id, WriterId = FormerWriter });
        await server.Specimens.AppendAsync(0, LoadSoFar[id], id: id);
        var export = await server.Specimens.ExportSpecimenAsync(new() { SpecimenId = id });
        var prediction = await server.Life.PredictLifeAsync(
            new() { Material = specimen.Material, Settings = specimen.Settings, Loads = { LoadSoFar[id] }, IncludeCheckpoint = true });
        await File.WriteAllTextAsync(ArchivePath(id), JsonFormatter.Default.Format(export.Archive) + "\n");
        await File.WriteAllBytesAsync(CheckpointPath(id), prediction.Status.Checkpoint.Memory);
    }

    // Between them they have every rule, both kinds of material, and every setting that a checkpoint depends on.
    private static IEnumerable<CreateSpecimenRequest> Parts()
    {
        yield return new() { SpecimenId = "stages", MaterialName = MaterialName };
        yield return new() { SpecimenId = "failed", MaterialName = MaterialName };
        yield return new()
        {
            SpecimenId = "signal",
            Material = Rigs.Alclad(),
            Labels = { ["rig"] = "Prüfstand 2" },
            MatrixSettings = new() { BinWidthMpa = 10 },
            Settings = new()
            {
                Rules = { Rule.IsoDamage, Rule.Miner, Rule.ResidualStrength, Rule.MansonHalford },
                ResidualStrengthExponent = 1.5,
                Signal = new() { ScaleMpa = 2, OffsetMpa = -10, GateMpa = 5, SampleRateHz = 100 },
            },
        };

        var scattered = Rigs.Alclad();
        scattered.Curves.ToList().ForEach(curve => curve.ScatterLog10 = 0.15);
        yield return new()
        {
            SpecimenId = "design",
            Material = scattered,
            Settings = new() { Reliability = new() { SurvivalProbability = 0.95 } },
        };
        yield return new()
        {
            SpecimenId = "continuum",
            Material = new()
            {
                TensileStrengthMpa = 508,
                Continuum = new() { FatigueLimitMpa = 87, Log10C = 13.15, Beta = 2.3, Gamma = 20, Eta = 0.408, Alpha = 2.3, Kappa = -1 },
            },
            Settings = new() { InitialDamage = 0.01, Signal = new() { ScaleMpa = 2.5 } },
        };
    }
}
