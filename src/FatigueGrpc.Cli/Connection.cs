using FatigueGrpc.Client;
using FatigueGrpc.Server;
using FatigueGrpc.Server.Direct;

namespace FatigueGrpc.Cli;

/// <summary>A client, and the server in this process if that is what it talks to.</summary>
internal sealed class Connection(FatigueClient client, FatigueServer? ownServer) : IAsyncDisposable
{
    public FatigueClient Client => client;

    public static Connection To(Uri address, string? apiKey, Action<Exception> reconnecting) =>
        new(new FatigueClient(address, new FatigueClientOptions { ApiKey = apiKey, Reconnecting = reconnecting }), ownServer: null);

    /// <summary>To the services in this process, with nothing stored.</summary>
    public static Connection Direct() => new(new FatigueClient(new DirectCallInvoker()), ownServer: null);

    public static async Task<Connection> HostAsync(string dataFolder)
    {
        var server = await FatigueServer.StartPrivateAsync(dataFolder);
        return new(new FatigueClient(server.GrpcAddress, new FatigueClientOptions { ApiKey = server.ApiKey }), server);
    }

    public async ValueTask DisposeAsync()
    {
        client.Dispose();
        if (ownServer is not null)
        {
            await ownServer.DisposeAsync();
        }
    }
}
