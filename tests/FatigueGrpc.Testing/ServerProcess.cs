using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Xunit;

namespace FatigueGrpc.Testing;

/// <summary>The server's own program in a process of its own, on free ports, which it tells in its log.</summary>
public sealed class ServerProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = [];
    private readonly TaskCompletionSource<JsonNode> _started = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public ServerProcess(IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var program = Path.Combine(AppContext.BaseDirectory, "FatigueGrpc.Server.dll");
        var start = new ProcessStartInfo("dotnet", [program, "--port=0", "--http-port=0", .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = AppContext.BaseDirectory,
        };
        start.Environment.Keys.Where(name => name.StartsWith("Fatigue__", StringComparison.OrdinalIgnoreCase)).ToList()
            .ForEach(name => start.Environment.Remove(name));
        // A killed process would leave the debugger's pipes behind.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Record(line.Data);
        _process.ErrorDataReceived += (_, line) => Record(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public Uri GrpcAddress { get; private set; } = null!;

    public Uri HttpAddress { get; private set; } = null!;

    public IEnumerable<string> Lines => _lines;

    public string Output => string.Join('\n', _lines);

    public bool HasExited => _process.HasExited;

    /// <summary>The variable that limits the heap, as a container with a third more memory would.</summary>
    public static (string Name, string Value) HeapLimit(int mebibytes) => ("DOTNET_GCHeapHardLimit", $"0x{(long)mebibytes << 20:X}");

    /// <summary>The processor time that it has used, and the most memory that it has held.</summary>
    public (TimeSpan Processor, long PeakBytes) Usage()
    {
        _process.Refresh();
        return (_process.TotalProcessorTime, _process.PeakWorkingSet64);
    }

    public static async Task<ServerProcess> StartAsync(IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var server = new ServerProcess(arguments, environment);
        await Task.WhenAny(server._started.Task, server.ExitAsync());
        if (!server._started.Task.IsCompleted)
        {
            await server.DisposeAsync();
            Assert.Fail($"The server did not start: {server.Output}");
        }

        var state = await server._started.Task;
        server.GrpcAddress = new((string)state[nameof(GrpcAddress)]!);
        server.HttpAddress = new((string)state[nameof(HttpAddress)]!);
        return server;
    }

    public async Task<int> ExitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return _process.ExitCode;
    }

    public Task TerminateAsync() => SignalAsync("TERM");

    public async Task SignalAsync(string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {_process.Id.ToString(CultureInfo.InvariantCulture)}"]);
        await kill.WaitForExitAsync();
    }

    /// <summary>Ends the process with SIGKILL.</summary>
    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    private void Record(string? line)
    {
        if (line is null)
        {
            return;
        }

        _lines.Enqueue(line);
        if (line.Contains("\"GrpcAddress\"", StringComparison.Ordinal))
        {
            _started.TrySetResult(JsonNode.Parse(line)!["State"]!);
        }
    }
}
