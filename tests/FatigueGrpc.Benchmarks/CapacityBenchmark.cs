namespace FatigueGrpc.Benchmarks;

/// <summary>
/// More and more rigs on PostgreSQL, with one replica and with two, until the 99th percentile of the time to acknowledge passes
/// a second. FATIGUE_RIGS lists the numbers of rigs to try.
/// </summary>
internal sealed class CapacityBenchmark : IBenchmark
{
    private const double LongestP99Ms = 1000;

    public string Name => "capacity";

    public bool IsRatio => false;

    public Task RunAsync(Action<string, double> report) => RigStand.WithPostgresAsync(Name, database => MeasureAsync(database, report));

    private static async Task MeasureAsync(string connectionString, Action<string, double> report)
    {
        foreach (var replicas in (int[])[1, 2])
        {
            foreach (var rigs in RigStand.Counts("500,1000,1500,2000,3000,4000,6000"))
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
