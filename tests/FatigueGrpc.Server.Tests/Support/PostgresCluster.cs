using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Dapper;
using Npgsql;

namespace FatigueGrpc.Server.Tests.Support;

/// <summary>A real PostgreSQL of the tests' own, in a temporary folder, from the programs in FATIGUE_POSTGRES_BIN.</summary>
internal sealed class PostgresCluster : IAsyncDisposable
{
    private static readonly string? Programs = Environment.GetEnvironmentVariable("FATIGUE_POSTGRES_BIN");

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"fatigue-postgres-{Guid.NewGuid():N}");
    private readonly int _port = FreePort();
    private bool _isRunning;
    private string[] _frozen = [];

    public static string? Absence => string.IsNullOrEmpty(Programs) ? "FATIGUE_POSTGRES_BIN is not set." : null;

    public string Host => $"127.0.0.1:{_port}";

    public string ConnectionString => $"Host=127.0.0.1;Port={_port};Username=fatigue;Database=postgres";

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

    /// <summary>The connection string of a new database, with what a file of pg_dump's holds.</summary>
    public async Task<string> RestoreAsync(string dump)
    {
        var (database, copy) = ($"test_{Guid.NewGuid():N}", Path.Combine(_folder, "dump.sql"));
        await ExecuteAsync($"CREATE DATABASE {database}");
        // The database's user may not be able to read the repository.
        await File.WriteAllBytesAsync(copy, await File.ReadAllBytesAsync(dump));
        await RunAsync(Path.Combine(Programs!, "psql"), "--quiet", "--set=ON_ERROR_STOP=1", $"--file={copy}", Address(database));
        return $"{ConnectionString};Database={database}";
    }

    /// <summary>A standby that every commit of this cluster waits for.</summary>
    public async Task<PostgresCluster> CreateStandbyAsync()
    {
        var standby = new PostgresCluster();
        await RunAsync(
            Path.Combine(Programs!, "pg_basebackup"), "--pgdata", standby._folder, "--write-recovery-conf", "--checkpoint=fast",
            "--no-sync", "--dbname", Address("postgres"));
        await File.AppendAllTextAsync(Path.Combine(standby._folder, "postgresql.conf"), $"port = {standby._port}\n");
        await standby.StartAsync();
        await ExecuteAsync("ALTER SYSTEM SET synchronous_standby_names = '*'");
        await ControlAsync("reload");
        return standby;
    }

    public Task PromoteAsync() => ControlAsync("promote");

    /// <summary>Stops its processes where they are. Connections stay open, and nothing answers.</summary>
    public async Task FreezeAsync()
    {
        await using var connection = new NpgsqlConnection($"{ConnectionString};Pooling=false");
        var backends = await connection.QueryAsync<string>("SELECT pid::text FROM pg_stat_activity");
        _frozen = [File.ReadLines(Path.Combine(_folder, "postmaster.pid")).First(), .. backends];
        await SignalAsync("STOP");
    }

    public async Task ThawAsync()
    {
        await (_frozen.Length > 0 ? SignalAsync("CONT") : Task.CompletedTask);
        _frozen = [];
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
        await ThawAsync();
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

    private string Address(string database) => $"postgresql://fatigue@{Host}/{database}";

    // A backend may have ended meanwhile.
    private Task SignalAsync(string signal) => RunAsync("sh", "-c", $"kill -{signal} {string.Join(' ', _frozen)} 2>/dev/null; true");

    private Task ControlAsync(params string[] arguments) =>
        RunAsync([Path.Combine(Programs!, "pg_ctl"), "--pgdata", _folder, "--wait", "--timeout=300", .. arguments]);
}
