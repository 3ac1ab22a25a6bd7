using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace FatigueGrpc.Server.Tests.Support;

/// <summary>A real PostgreSQL of the tests' own, in a temporary folder, from the programs in FATIGUE_POSTGRES_BIN.</summary>
internal sealed class PostgresCluster : IAsyncDisposable
{
    private static readonly string? Programs = Environment.GetEnvironmentVariable("FATIGUE_POSTGRES_BIN");

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"fatigue-postgres-{Guid.NewGuid():N}");
    private readonly int _port = FreePort();
    private bool _isRunning;

    public static string? Absence => string.IsNullOrEmpty(Programs) ? "FATIGUE_POSTGRES_BIN is not set." : null;

    private string ConnectionString => $"Host=127.0.0.1;Port={_port};Username=fatigue;Database=postgres";

    public static async Task<PostgresCluster> CreateAsync()
    {
        var cluster = new PostgresCluster();
        var initdb = Path.Combine(Programs!, "initdb");
        await RunAsync(initdb, "--pgdata", cluster._folder, "--username=fatigue", "--auth=trust", "--no-sync", "-EUTF8", "--no-locale");
        // With this default a crash loses the last commits, unless the server overrides it as it must.
        await File.AppendAllTextAsync(
            Path.Combine(cluster._folder, "postgresql.conf"),
            $"port = {cluster._port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\nsynchronous_commit = off\n");
        await cluster.StartAsync();
        return cluster;
    }

    /// <summary>Runs a program as the database's user. PostgreSQL refuses to run as root.</summary>
    public static async Task RunAsync(params string[] command)
    {
        command = Environment.IsPrivilegedProcess && OperatingSystem.IsLinux() ? ["runuser", "-u", "postgres", "--", .. command] : command;
        using var process = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, WorkingDirectory = Path.GetTempPath() })!;
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', command)} ended with {process.ExitCode}.");
    }

    /// <summary>The connection string of a new, empty schema.</summary>
    public async Task<string> NewSchemaAsync()
    {
        var schema = $"test_{Guid.NewGuid():N}";
        await ExecuteAsync($"CREATE SCHEMA {schema}");
        return $"{ConnectionString};Search Path={schema}";
    }

    public async Task ExecuteAsync(string sql)
    {
        await using var source = NpgsqlDataSource.Create(ConnectionString);
        await using var command = source.CreateCommand(sql);
        await command.ExecuteNonQueryAsync();
    }

    public async Task StartAsync()
    {
        await ControlAsync("start", "--log", Path.Combine(_folder, "server.log"));
        _isRunning = true;
    }

    /// <summary>Stops it as a crash would, with no checkpoint.</summary>
    public async Task CrashAsync()
    {
        await ControlAsync("stop", "--mode=immediate");
        _isRunning = false;
    }

    public async ValueTask DisposeAsync()
    {
        await (_isRunning ? CrashAsync() : Task.CompletedTask);
        Directory.Delete(_folder, recursive: true);
    }

    // Below the ports that the system hands out, so that no other connection takes it while the database is down.
    private static int FreePort()
    {
        while (true)
        {
            var port = Random.Shared.Next(20_000, 30_000);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Try another.
            }
        }
    }

    private Task ControlAsync(params string[] arguments) =>
        RunAsync([Path.Combine(Programs!, "pg_ctl"), "--pgdata", _folder, "--wait", "--timeout=300", .. arguments]);
}
