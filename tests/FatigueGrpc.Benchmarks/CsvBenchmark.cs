using FatigueGrpc.Files;
using nietras.SeparatedValues;

namespace FatigueGrpc.Benchmarks;

/// <summary>The tool's signal reader against the bare CSV library, on a rig's record of ten million rows.</summary>
internal sealed class CsvBenchmark : IBenchmark
{
    private const int Rows = 10_000_000;
    private const int SmallRows = 100_000;

    public string Name => "csv";

    public bool IsRatio => true;

    public Task RunAsync(Action<string, double> report)
    {
        var folder = Directory.CreateTempSubdirectory("fatigue-csv-");
        try
        {
            var (large, small) = (Write(folder, Rows), Write(folder, SmallRows));
            double bareSum = 0, readerSum = 0;
            var seconds = Timing.BestSeconds(3, () => bareSum = SumByLibrary(large), () => readerSum = SumByReader(large, () => { }));
            if (bareSum != readerSum)
            {
                throw new InvalidOperationException($"The library read a sum of {bareSum}, and the reader {readerSum}.");
            }

            report("csv_over_bare", seconds[0] / seconds[1]);
            report("csv_million_rows_per_second", Rows / seconds[1] / 1e6);
            var (largeBytes, smallBytes) = (BytesHeld(large), BytesHeld(small));
            report("csv_memory_large_over_small", largeBytes / smallBytes);
            report("csv_memory_megabytes", largeBytes / 1e6);
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        return Task.CompletedTask;
    }

    private static string Write(DirectoryInfo folder, int rows)
    {
        var path = Path.Combine(folder.FullName, $"{rows}.csv");
        var random = new Random(7);
        using var file = new StreamWriter(path);
        file.WriteLine("time_s,stress_mpa");
        for (var i = 0; i < rows; i++)
        {
            file.WriteLine($"{i / 1000}.{i % 1000:000},{random.Next(-300, 300)}.{random.Next(10_000):0000}");
        }

        return path;
    }

    private static double SumByLibrary(string path)
    {
        using var reader = Sep.New(',').Reader().FromFile(path);
        var sum = 0.0;
        foreach (var row in reader)
        {
            sum += row[1].Parse<double>();
        }

        return sum;
    }

    private static double SumByReader(string path, Action atEnd)
    {
        using var signal = SignalFile.Open(path, new ReadOptions());
        var chunk = new double[1 << 13];
        var sum = 0.0;
        while (signal.Read(chunk) is > 0 and var count)
        {
            foreach (var sample in chunk.AsSpan(0, count))
            {
                sum += sample;
            }
        }

        atEnd();
        return sum;
    }

    // The whole heap that is still in use when the last row has been read.
    private static double BytesHeld(string path)
    {
        var held = 0L;
        SumByReader(path, () => held = GC.GetTotalMemory(forceFullCollection: true));
        return held;
    }
}
