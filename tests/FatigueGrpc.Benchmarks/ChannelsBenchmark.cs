using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using FatigueGrpc.Cli;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Benchmarks;

/// <summary>The equivalent loads of 16 channels of a binary file, with the whole tool on one core and on two, from start to exit.</summary>
internal sealed class ChannelsBenchmark : IBenchmark
{
    private const int Channels = 16;
    private const int BlockRows = 1_000_000;
    private const int LongBlocks = 12;
    private const int ShortBlocks = 3;

    public string Name => "channels";

    public bool IsRatio => true;

    public Task RunAsync(Action<string, double> report)
    {
        if (Environment.ProcessorCount < 2 || OperatingSystem.IsMacOS())
        {
            Console.Error.WriteLine("The benchmark channels needs two cores, and Linux or Windows to confine a process to one.");
            return Task.CompletedTask;
        }

        var folder = Directory.CreateTempSubdirectory("fatigue-channels-");
        try
        {
            var (longRecord, shortRecord) = (Write(folder, LongBlocks), Write(folder, ShortBlocks));
            var longPeak = 0.0;
            var seconds = Timing.BestSeconds(3, () => Run(longRecord, cores: 1), () => longPeak = Run(longRecord, cores: 2));
            report("channels_over_one", seconds[0] / seconds[1]);
            report("channels_million_samples_per_second", Channels * LongBlocks * (BlockRows / 1e6) / seconds[1]);
            report("channels_peak_memory_mb", longPeak / 1e6);
            report("channels_memory_long_over_short", longPeak / Run(shortRecord, cores: 2));
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        return Task.CompletedTask;
    }

    /// <summary>A NumPy file of 16-bit samples, as a data logger stores them.</summary>
    private static string Write(DirectoryInfo folder, int blocks)
    {
        var path = Path.Combine(folder.FullName, $"{blocks}.npy");
        var header = $"{{'descr': '<i2', 'fortran_order': False, 'shape': ({blocks * BlockRows}, {Channels}), }}".PadRight(117) + "\n";
        var noise = Signals.White(BlockRows + Channels * 1000, deviation: 3000);
        var rows = new short[BlockRows * Channels];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = (short)noise[(i / Channels) + (i % Channels * 1000)];
        }

        using var file = File.Create(path);
        file.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        for (var block = 0; block < blocks; block++)
        {
            file.Write(MemoryMarshal.AsBytes(rows.AsSpan()));
        }

        return path;
    }

    /// <summary>Returns the peak memory of the process, in bytes.</summary>
    private static double Run(string path, int cores)
    {
        string[] tool =
            ["dotnet", typeof(Tool).Assembly.Location, "del", path, "--all-columns", "--slope", "4", "10", "--equivalent-cycles", "1e7"];
        string[] command = OperatingSystem.IsLinux() ? ["taskset", "--cpu-list", $"0-{cores - 1}", .. tool] : tool;
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_PROCESSOR_COUNT"] = $"{cores}" },
        })!;
        if (OperatingSystem.IsWindows())
        {
            process.ProcessorAffinity = (1 << cores) - 1;
        }

        var (error, peak) = (process.StandardError.ReadToEndAsync(), 0L);
        _ = process.StandardOutput.ReadToEndAsync();
        while (!process.WaitForExit(20))
        {
            peak = Math.Max(peak, PeakMemory(process));
        }

        return process.ExitCode == 0 ? peak : throw new InvalidOperationException(error.Result);
    }

    private static long PeakMemory(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
