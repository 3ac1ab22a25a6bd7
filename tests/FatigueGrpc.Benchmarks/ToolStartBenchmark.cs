using System.Diagnostics;
using FatigueGrpc.Cli;

namespace FatigueGrpc.Benchmarks;

/// <summary>The README's first command, from the start of its process to the exit, beside one that only prints the version.</summary>
internal sealed class ToolStartBenchmark : IBenchmark
{
    public string Name => "tool-start";

    public bool IsRatio => false;

    public Task RunAsync(Action<string, double> report)
    {
        var seconds = Timing.BestSeconds(
            rounds: 7,
            () => Run("predict", Example("petg-tests.csv"), Example("high-low.csv")),
            () => Run("--version"));
        report("tool_example_seconds", seconds[0]);
        report("tool_version_seconds", seconds[1]);
        report("tool_example_over_version", seconds[0] / seconds[1]);
        return Task.CompletedTask;
    }

    private static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "../../../../../examples", name);

    private static void Run(params string[] args)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Tool).Assembly.Location, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException(error);
        }
    }
}
