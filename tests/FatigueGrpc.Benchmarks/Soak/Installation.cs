using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Benchmarks.Soak;

/// <summary>Two replicas on one PostgreSQL behind nginx, all on loopback, each with the heap of a 1 GiB container.</summary>
internal sealed class Installation(PostgresCluster database) : IAsyncDisposable
{
    private const string Nginx = "/usr/sbin/nginx";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fatigue-soak-");
    private readonly int[] _ports = FreePorts(4);
    private readonly ServerProcess?[] _replicas = new ServerProcess?[2];
    private Process? _balancer;
    private string _connectionString = "";

    public static string? Absence => PostgresCluster.Absence ?? (File.Exists(Nginx) ? null : $"{Nginx} is not installed.");

    public PostgresCluster Database => database;

    public Uri Balancer => new($"http://127.0.0.1:{_ports[2]}");

    /// <summary>Whatever a replica did that it never should: end by itself, run out of memory, or log an internal error.</summary>
    public System.Collections.Concurrent.ConcurrentQueue<string> Problems { get; } = [];

    public Uri AddressOf(int replica) => new($"http://127.0.0.1:{_ports[replica]}");

    public async Task StartAsync()
    {
        _connectionString = await database.NewSchemaAsync();
        await Task.WhenAll(StartAsync(0), StartAsync(1));
        var file = Path.Combine(_folder.FullName, "nginx.conf");
        await File.WriteAllTextAsync(file, BalancerSettings());
        _balancer = Process.Start(
            Nginx, ["-p", _folder.FullName, "-c", file, "-e", "error.log", "-g", "daemon off; master_process off; pid nginx.pid;"]);
    }

    public Task SignalAsync(int replica, string signal) => _replicas[replica]!.SignalAsync(signal);

    /// <summary>Ends a replica, with SIGKILL or by letting it drain, and starts another in its place.</summary>
    public async Task RestartAsync(int replica, bool drain)
    {
        await StopAsync(replica, drain);
        await StartAsync(replica);
    }

    public async ValueTask DisposeAsync()
    {
        _balancer?.Kill();
        _balancer?.Dispose();
        await Task.WhenAll(StopAsync(0, drain: false), StopAsync(1, drain: false));
        await database.DisposeAsync();
        _folder.Delete(recursive: true);
    }

    // Below the ports that the system hands out, so that no connection takes one while its replica is down.
    private static int[] FreePorts(int count) => [.. Enumerable.Range(Random.Shared.Next(10_000, 19_000), 1000).Where(port =>
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }).Take(count)];

    private async Task StartAsync(int replica) => _replicas[replica] = await ServerProcess.StartAsync(
        [$"--port={_ports[replica]}", "--host=127.0.0.1", "--Fatigue:DrainSeconds=2"],
        ServerProcess.HeapLimit(768),
        ("Fatigue__Postgres", _connectionString));

    private async Task StopAsync(int replica, bool drain)
    {
        if (Interlocked.Exchange(ref _replicas[replica], null) is not { } process)
        {
            return;
        }

        if (process.HasExited)
        {
            Problems.Enqueue($"A replica ended by itself: {string.Join('\n', process.Lines.TakeLast(20))}");
        }
        else if (drain)
        {
            await process.TerminateAsync();
            if (await process.ExitAsync() is not 0 and var status)
            {
                Problems.Enqueue($"A replica ended with {status} after SIGTERM: {string.Join('\n', process.Lines.TakeLast(20))}");
            }
        }

        await process.DisposeAsync();
        process.Lines.Where(line => Regex.IsMatch(line, "OutOfMemory|failed; reference|nhandled exception"))
            .ToList().ForEach(Problems.Enqueue);
    }

    /// <summary>The shipped settings, with loopback addresses in place of Docker's, in a form that nginx 1.22 reads too.</summary>
    private string BalancerSettings()
    {
        var settings = File.ReadAllText(Path.Combine(TestFiles.Root, "deploy", "nginx.conf"));
        var temporaryPaths = string.Concat("client_body proxy fastcgi uwsgi scgi".Split(' ').Select(name => $"{name}_temp_path {name};"));
        (string Pattern, string Replacement)[] changes =
        [
            ("resolver .*;", $"access_log off; {temporaryPaths}"),
            ("server fatigue:50051 resolve(.*);", $"server 127.0.0.1:{_ports[0]}$1; server 127.0.0.1:{_ports[1]}$1;"),
            ("server fatigue:50080 resolve", $"server 127.0.0.1:{_ports[0]}"),
            (@"listen 50051;\s*http2 on;", $"listen 127.0.0.1:{_ports[2]} http2;"),
            ("listen 50080;", $"listen 127.0.0.1:{_ports[3]};"),
        ];
        return changes.Aggregate(settings, (text, change) => Regex.IsMatch(text, change.Pattern)
            ? Regex.Replace(text, change.Pattern, change.Replacement)
            : throw new InvalidDataException($"deploy/nginx.conf no longer has '{change.Pattern}'."));
    }
}
