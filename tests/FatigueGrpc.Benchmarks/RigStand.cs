using System.Diagnostics;
using System.Globalization;
using Dapper;
using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using Npgsql;

namespace FatigueGrpc.Benchmarks;

/// <summary>What one run of paced rigs measured, after its warm-up.</summary>
/// <param name="MedianMs">The time from when a message was due to its acknowledgement.</param>
/// <param name="P99Ms">Its 99th percentile.</param>
/// <param name="ServerCores">The processor time of the busiest replica, over the time that passed.</param>
/// <param name="PeakMb">The memory of the largest replica.</param>
/// <param name="LogBytesPerMessage">What PostgreSQL wrote to its write-ahead log; 0 on SQLite.</param>
internal sealed record StandRun(double MedianMs, double P99Ms, double ServerCores, double PeakMb, double LogBytesPerMessage);

/// <summary>Runs paced rigs against replicas of the server's own program, each time on an empty database.</summary>
internal static class RigStand
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(12);
    private static readonly TimeSpan Measured = TimeSpan.FromSeconds(12);

    /// <summary>
    /// Measures on the database that FATIGUE_POSTGRES names, in which it creates and drops a schema, or else on a new cluster from the
    /// programs in FATIGUE_POSTGRES_BIN. Without either it says that it is skipped.
    /// </summary>
    public static async Task WithPostgresAsync(string benchmark, Func<string, Task> measure)
    {
        if (Environment.GetEnvironmentVariable("FATIGUE_POSTGRES") is [_, ..] given)
        {
            await measure(given);
        }
        else if (PostgresCluster.Absence is null)
        {
            await using var cluster = await PostgresCluster.CreateAsync();
            await measure(cluster.ConnectionString);
        }
        else
        {
            await Console.Error.WriteLineAsync($"{benchmark} is skipped: set FATIGUE_POSTGRES_BIN or FATIGUE_POSTGRES.");
        }
    }

    /// <summary>The numbers of rigs that FATIGUE_RIGS lists, or else these.</summary>
    public static IEnumerable<int> Counts(string usual) =>
        (Environment.GetEnvironmentVariable("FATIGUE_RIGS") ?? usual).Split(',').Select(
            count => int.Parse(count, CultureInfo.InvariantCulture));

    public static async Task<StandRun> OnSqliteAsync(int rigs)
    {
        using var folder = new DiskFolder();
        await using var server = await ServerProcess.StartAsync(["--data", folder.Path]);
        return await RunAsync([server], rigs, () => Task.FromResult(0.0));
    }

    public static async Task<StandRun> OnPostgresAsync(string connectionString, int rigs, int replicas)
    {
        var schema = $"benchmark_{Guid.NewGuid():N}";
        await using var database = new NpgsqlConnection(connectionString);
        await database.ExecuteAsync($"CREATE SCHEMA {schema}");
        List<ServerProcess> servers = [];
        try
        {
            while (servers.Count < replicas)
            {
                servers.Add(await ServerProcess.StartAsync([], ("Fatigue__Postgres", $"{connectionString};Search Path={schema}")));
            }

            return await RunAsync(
                servers, rigs, () => database.ExecuteScalarAsync<double>("SELECT (pg_current_wal_lsn() - '0/0')::float8"));
        }
        finally
        {
            await Task.WhenAll(servers.Select(server => server.DisposeAsync().AsTask()));
            await database.ExecuteAsync($"DROP SCHEMA {schema} CASCADE");
        }
    }

    private static int MessagesIn(TimeSpan time) => (int)(time / PacedRig.Period);

    private static async Task<StandRun> RunAsync(List<ServerProcess> servers, int count, Func<Task<double>> logBytes)
    {
        var samples = MessagesIn(WarmUp + Measured) * PacedRig.SamplesPerMessage;
        var signal = Signals.NarrowBand(samples + (1000 * count));
        var rigs = Enumerable.Range(0, count)
            .Select(i => new PacedRig(servers[i % servers.Count].GrpcAddress, $"rig-{i}", signal.AsMemory(1000 * i, samples)))
            .ToList();
        await Parallel.ForEachAsync(rigs, new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (rig, _) => await rig.OpenAsync());

        var clock = Stopwatch.StartNew();
        var running = Task.WhenAll(rigs.Select((rig, i) => rig.RunAsync(clock, PacedRig.Period * i / count)));
        await Task.Delay(WarmUp);
        var (logBefore, processorBefore) = (await logBytes(), servers.ConvertAll(server => server.Usage().Processor));
        await running;
        var cores = servers.Zip(processorBefore).Max(each => each.First.Usage().Processor - each.Second) / (clock.Elapsed - WarmUp);
        var logged = await logBytes() - logBefore;

        using var client = new FatigueClient(servers[0].GrpcAddress);
        if (await client.ListSpecimensAsync().CountAsync(specimen => specimen.Progress.Position == samples) != count)
        {
            throw new InvalidOperationException("A specimen does not have all the samples that were acknowledged.");
        }

        rigs.ForEach(rig => rig.Dispose());
        var times = rigs.SelectMany(rig => rig.Milliseconds.Skip(MessagesIn(WarmUp))).ToList();
        var peakMb = servers.Max(server => server.Usage().PeakBytes) / 1e6;
        return new(Timing.Percentile(times, 0.5), Timing.Percentile(times, 0.99), cores, peakMb, logged / times.Count);
    }
}
