using FatigueGrpc.Client;
using FatigueGrpc.Server;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Browser.Tests;

/// <summary>A real server on a folder of its own, and a rig's client to feed it.</summary>
internal sealed class Laboratory : IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fatigue-page-");
    private ServerSettings _settings = new();
    private FatigueServer? _server;

    public Uri Page => new($"http://127.0.0.1:{_settings.HttpPort}/");

    public static async Task<Laboratory> OpenAsync(Func<ServerSettings, ServerSettings>? change = null)
    {
        var laboratory = new Laboratory();
        var settings = new ServerSettings { Port = 0, HttpPort = 0, DataFolder = laboratory._folder.FullName, Telemetry = false };
        await laboratory.StartAsync(change?.Invoke(settings) ?? settings);
        return laboratory;
    }

    public FatigueClient Connect() => new(_server!.GrpcAddress, new FatigueClientOptions { ApiKey = _server.ApiKey });

    /// <summary>Creates a specimen of the example's Alclad.</summary>
    public async Task CreateAsync(string id, Action<CreateSpecimenRequest>? adjust = null)
    {
        var request = new CreateSpecimenRequest { SpecimenId = id, Material = MaterialJson.Load(TestFiles.Example("alclad.json")) };
        adjust?.Invoke(request);
        using var client = Connect();
        await client.CreateSpecimenAsync(request);
    }

    /// <summary>Adds load at 224 MPa and R = 0.2, where Alclad's published life is 273,787 cycles.</summary>
    public Task UseAsync(string id, double shareOfLife) => LoadAsync(id, 224, 0.2, shareOfLife * 273_787);

    public async Task LoadAsync(string id, double maxStressMpa, double stressRatio, double cycles)
    {
        using var client = Connect();
        await using var rig = await client.OpenRigStreamAsync(id, RigStart.AtEnd);
        await rig.SendStagesAsync([new Stage { MaxStressMpa = maxStressMpa, StressRatio = stressRatio, Cycles = cycles }]);
        await rig.CompleteAsync();
    }

    public async Task StopAsync()
    {
        if (_server is not null)
        {
            await _server.DisposeAsync();
            _server = null;
        }
    }

    /// <summary>Starts again at the same page and on the same data.</summary>
    public Task RestartAsync(bool demo = false) => StartAsync(_settings with { Demo = demo });

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _folder.Delete(recursive: true);
    }

    private async Task StartAsync(ServerSettings settings)
    {
        _server = await FatigueServer.StartAsync(settings);
        _settings = settings with { HttpPort = _server.HttpAddress!.Port };
    }
}
