namespace FatigueGrpc.Benchmarks;

/// <summary>1,000 rigs, or FATIGUE_RIGS, on SQLite and then on PostgreSQL, in one run.</summary>
internal sealed class DatabasesBenchmark : IBenchmark
{
    private static readonly int Rigs = RigStand.Counts("1000").First();

    public string Name => "databases";

    public bool IsRatio => true;

    public Task RunAsync(Action<string, double> report) => RigStand.WithPostgresAsync(Name, database => MeasureAsync(database, report));

    private static async Task MeasureAsync(string connectionString, Action<string, double> report)
    {
        var sqlite = await RigStand.OnSqliteAsync(Rigs);
        var postgres = await RigStand.OnPostgresAsync(connectionString, Rigs, replicas: 1);
        foreach (var (name, run) in new[] { ("sqlite", sqlite), ("postgres", postgres) })
        {
            report($"{name}_acknowledge_median_ms", run.MedianMs);
            report($"{name}_acknowledge_p99_ms", run.P99Ms);
            report($"{name}_server_cores", run.ServerCores);
            report($"{name}_server_peak_mb", run.PeakMb);
        }

        report("postgres_p99_over_sqlite", postgres.P99Ms / sqlite.P99Ms);
        report("postgres_log_kb_per_message", postgres.LogBytesPerMessage / 1e3);
    }
}
