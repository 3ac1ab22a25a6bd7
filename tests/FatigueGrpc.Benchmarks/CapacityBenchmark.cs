using System.Globalization;

namespace FatigueGrpc.Benchmarks;

/// <summary>
/// More and more rigs on PostgreSQL, with one replica and with two, until the 99th percentile of the time to acknowledge passes
/// a second. FATIGUE_RIGS lists the numbers of rigs to try. It needs FATIGUE_POSTGRES.
/// </summary>
internal sealed class CapacityBenchmark : IBenchmark
{
    private const double LongestP99Ms = 1000;

    public string Name => "capacity";

    public bool IsRatio => false;

    public async Task RunAsync(Action<string, double> report)
    {
        if (RigStand.Postgres is not { } connectionString)
        {
            await Console.Error.WriteLineAsync("capacity is skipped: set FATIGUE_POSTGRES to a connection string.");
            return;
        }

        var counts = (Environment.GetEnvironmentVariable("FATIGUE_RIGS") ?? "1000,1500,2000,2500,3000,4000,6000").Split(',');
        foreach (var replicas in (int[])[1, 2])
        {
            foreach (var rigs in counts.Select(count => int.Parse(count, CultureInfo.InvariantCulture)))
            {
                var run = await RigStand.OnPostgresAsync(connectionString, rigs, replicas);
                var name = $"replicas_{replicas}_rigs_{rigs}";
                report($"{name}_p99_ms", run.P99Ms);
                report($"{name}_cores_per_replica", run.ServerCores);
                report($"{name}_peak_mb", run.PeakMb);
                if (run.P99Ms > LongestP99Ms)
                {
                    break;
                }
            }
        }
    }
}
