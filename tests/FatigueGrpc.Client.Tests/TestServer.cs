using System.IO.Hashing;
using System.Runtime.InteropServices;
using FatigueGrpc.Server;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Client.Tests;

/// <summary>A real server that asks for a key and keeps its database through a restart, and a client of it.</summary>
public sealed class TestServer : IAsyncLifetime
{
    public const string Key = "a-key-for-the-client-tests-only";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fatigue-client-");
    private FatigueServer _server = null!;

    public static Material Alclad => MaterialJson.Load(TestFiles.Example("alclad.json"));

    public FatigueClient Client { get; private set; } = null!;

    public int MaxMessageBytes { get; init; } = new ServerSettings().MaxMessageBytes;

    public Uri Address(bool useGrpcWeb = false) => useGrpcWeb ? _server.HttpAddress! : _server.GrpcAddress;

    /// <summary>Noise that damages Alclad and does not fail it.</summary>
    public static double[] Signal(int length)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, length).Select(_ => 80 + (40 * random.NextDouble()))];
    }

    public static FatigueClient Connect(Uri address, FatigueClientOptions? options = null)
    {
        options ??= new();
        options.ApiKey = Key;
        return new FatigueClient(address, options);
    }

    public async Task<string> NewSpecimenAsync() =>
        (await Client.CreateSpecimenAsync(new() { SpecimenId = Guid.NewGuid().ToString(), Material = Alclad })).Specimen.Id;

    /// <summary>Asserts that the specimen has had exactly these samples, each once and in order.</summary>
    public async Task AssertHoldsAsync(string specimenId, double[] samples)
    {
        var progress = (await Client.GetSpecimenAsync(new() { SpecimenId = specimenId })).Specimen.Progress;
        Assert.Equal(samples.Length, progress.Position);
        Assert.Equal(Crc32.HashToUInt32(MemoryMarshal.AsBytes(samples.AsSpan())), progress.LoadCrc32);
    }

    public async Task InitializeAsync()
    {
        var settings = new ServerSettings { Port = 0, HttpPort = 0, DataFolder = _folder.FullName, WriteKeys = Key, Telemetry = false };
        _server = await FatigueServer.StartAsync(settings with { MaxMessageBytes = MaxMessageBytes });
        Client = Connect(Address());
    }

    /// <summary>The server comes back on other ports, since its old ones may be taken by then.</summary>
    public async Task RestartAsync()
    {
        Client.Dispose();
        await _server.DisposeAsync();
        await InitializeAsync();
    }

    public async Task DisposeAsync()
    {
        Client.Dispose();
        await _server.DisposeAsync();
        _folder.Delete(recursive: true);
    }
}
