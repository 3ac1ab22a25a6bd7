using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using FatigueGrpc.Server.Hosting;
using FatigueGrpc.Server.Security;
using FatigueGrpc.Server.Telemetry;

namespace FatigueGrpc.Server;

/// <summary>A running server. Disposing of it drains the calls and stops it.</summary>
public sealed class FatigueServer : IAsyncDisposable
{
    private readonly WebApplication _application;
    private int _disposed;

    private FatigueServer(WebApplication application, Listeners listeners, ApiKeys keys)
    {
        _application = application;
        GrpcAddress = listeners.GrpcAddress;
        HttpAddress = listeners.HttpAddress;
        ApiKey = keys.OwnKey;
    }

    /// <summary>Where this machine reaches the gRPC services.</summary>
    public Uri GrpcAddress { get; }

    /// <summary>Where it reaches the live page, gRPC-Web, health and metrics. Null for a private server.</summary>
    public Uri? HttpAddress { get; }

    /// <summary>A write key that only this process knows. Null where the server asks for no key.</summary>
    public string? ApiKey { get; }

    internal IServiceProvider Services => _application.Services;

    // The application's own logger is named after the entry program, which may be the tool or a user's.
    private ILogger Logger => Services.GetRequiredService<ILogger<FatigueServer>>();

    /// <summary>Starts a server, and returns once it listens.</summary>
    /// <exception cref="ServerStartException">A setting, a port or the database cannot be used.</exception>
    public static async Task<FatigueServer> StartAsync(ServerSettings settings, CancellationToken cancellationToken = default)
    {
        SettingsReader.Check(settings);
        var keys = new ApiKeys(settings);
        var listeners = new Listeners(settings, keys);
        WebApplication? application = null;
        try
        {
            application = ServerApplication.Build(settings, keys, listeners);
            await application.StartAsync(cancellationToken);
            var server = new FatigueServer(application, listeners, keys);
            server.Logger.Started(server.GrpcAddress, server.HttpAddress, keys.AreRequired);
            application = null;
            return server;
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException or CryptographicException
            or UnauthorizedAccessException or FormatException)
        {
            throw new ServerStartException($"The server cannot start. {error.Message}", error);
        }
        finally
        {
            await (application?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
    }

    /// <summary>Quickly starts a server for this process alone, on a free loopback port that takes only <see cref="ApiKey"/>.</summary>
    /// <param name="dataFolder">The folder of stored materials and specimens. Null: nothing is stored, and no file is touched.</param>
    /// <param name="cancellationToken">Gives up the start.</param>
    /// <exception cref="ServerStartException">The data folder cannot be used.</exception>
    public static Task<FatigueServer> StartPrivateAsync(string? dataFolder = null, CancellationToken cancellationToken = default) =>
        StartAsync(new() { IsPrivate = true, Port = 0, DataFolder = dataFolder, Telemetry = false, DrainSeconds = 1 }, cancellationToken);

    /// <summary>Waits for SIGTERM, Ctrl+C or the token, whichever comes first. Dispose of the server then.</summary>
    public async Task WaitForShutdownAsync(CancellationToken cancellationToken = default)
    {
        var asked = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var onCancel = cancellationToken.Register(() => asked.TrySetResult());
        using var onFault = _application.Lifetime.ApplicationStopping.Register(() => asked.TrySetResult());
        await asked.Task;

        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            asked.TrySetResult();
        }
    }

    /// <inheritdoc/>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 0)
        {
            Logger.Draining();
            await _application.StopAsync();
            await _application.DisposeAsync();
        }
    }
}
