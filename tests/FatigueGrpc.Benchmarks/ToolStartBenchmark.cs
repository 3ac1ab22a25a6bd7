using System.Diagnostics;
using FatigueGrpc.Cli;

namespace FatigueGrpc.Benchmarks;

/// <summary>The README's first command, from the start of its process to the exit, beside one that only prints the version.</summary>
/// <remarks>FATIGUE names an installed tool to time in place of the built one, and FATIGUE_BASELINE another to run in turns.</remarks>
internal sealed class ToolStartBenchmark : IBenchmark
{
    public string Name => "tool-start";

    public bool IsRatio => false;

    public Task RunAsync(Action<string, double> report)
    {
        var (tool, baseline) = (Environment.GetEnvironmentVariable("FATIGUE"), Environment.GetEnvironmentVariable("FATIGUE_BASELINE"));
        string[] example = ["predict", Example("petg-tests.csv"), Example("high-low.csv")];
        Action[] others = baseline is null ? [] : [() => Run(baseline, example)];
        var seconds = Timing.BestSeconds(rounds: 7, [() => Run(tool, example), () => Run(tool, "--version"), .. others]);
        report("tool_example_seconds", seconds[0]);
        report("tool_version_seconds", seconds[1]);
        report("tool_example_over_version", seconds[0] / seconds[1]);
        if (baseline is not null)
        {
            report("tool_example_over_baseline", seconds[0] / seconds[2]);
        }

        return Task.CompletedTask;
    }

    private static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "../../../../../examples", name);

    private static void Run(string? tool, params string[] args)
    {
        var start = new ProcessStartInfo(tool ?? "dotnet", tool is null ? [typeof(Tool).Assembly.Location, .. args] : args)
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
