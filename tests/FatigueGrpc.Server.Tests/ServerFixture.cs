using FatigueGrpc.V1;
using Grpc.Net.Client;

namespace FatigueGrpc.Server.Tests;

/// <summary>A real server on free loopback ports, with an empty SQLite database and the generated clients.</summary>
public sealed class ServerFixture : IAsyncLifetime, IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fatigue-test-");
    private Func<ServerSettings, ServerSettings> _adjust = settings => settings;

    public FatigueServer Server { get; private set; } = null!;

    public GrpcChannel Channel { get; private set; } = null!;

    public CurveService.CurveServiceClient Curves => new(Channel);

    public LifeService.LifeServiceClient Life => new(Channel);

    public MaterialService.MaterialServiceClient Materials => new(Channel);

    public SpecimenService.SpecimenServiceClient Specimens => new(Channel);

    /// <summary>A server of a test's own, with other settings.</summary>
    public static async Task<ServerFixture> StartAsync(Func<ServerSettings, ServerSettings>? adjust = null)
    {
        var fixture = new ServerFixture();
        fixture._adjust = adjust ?? fixture._adjust;
        try
        {
            await fixture.InitializeAsync();
            return fixture;
        }
        catch (ServerStartException)
        {
            fixture._folder.Delete(recursive: true);
            throw;
        }
    }

    public async Task InitializeAsync()
    {
        Server = await FatigueServer.StartAsync(
            _adjust(new() { Port = 0, HttpPort = 0, DataFolder = _folder.FullName, Telemetry = false }));
        Channel = GrpcChannel.ForAddress(Server.GrpcAddress, new() { MaxReceiveMessageSize = null });
    }

    public async Task DisposeAsync()
    {
        Channel.Dispose();
        await Server.DisposeAsync();
        _folder.Delete(recursive: true);
    }

    async ValueTask IAsyncDisposable.DisposeAsync() => await DisposeAsync();
}
