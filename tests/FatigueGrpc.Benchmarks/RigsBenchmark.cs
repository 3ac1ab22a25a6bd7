using System.Diagnostics;
using FatigueGrpc.Client;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Benchmarks;

/// <summary>
/// 1,000 rigs of 1,000 samples a second against the server's own program on SQLite: a warm-up, half a minute of rigs and
/// small predictions, and half a minute with heavy fits as well. The rigs share the machine with the server.
/// With FATIGUE_POSTGRES, the connection string of an empty database, it runs on PostgreSQL.
/// </summary>
internal sealed class RigsBenchmark : IBenchmark
{
    private const int Rigs = 1000;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Half = TimeSpan.FromSeconds(30);
    private static readonly int SamplesPerRig = MessagesIn(WarmUp + Half + Half) * PacedRig.SamplesPerMessage;

    public string Name => "rigs";

    public bool IsRatio => false;

    public async Task RunAsync(Action<string, double> report)
    {
        using var folder = new DiskFolder();
        var postgres = Environment.GetEnvironmentVariable("FATIGUE_POSTGRES") ?? "";
        await using var server = await ServerProcess.StartAsync(["--data", folder.Path], ("Fatigue__Postgres", postgres));
        using var client = new FatigueClient(server.GrpcAddress);
        var signal = Signals.NarrowBand(SamplesPerRig + (1000 * Rigs));
        var rigs = Enumerable.Range(0, Rigs)
            .Select(i => new PacedRig(server.GrpcAddress, $"rig-{i}", signal.AsMemory(1000 * i, SamplesPerRig)))
            .ToList();
        await Parallel.ForEachAsync(rigs, async (rig, _) => await rig.OpenAsync());

        var clock = Stopwatch.StartNew();
        var running = Task.WhenAll(rigs.Select((rig, i) => rig.RunAsync(clock, PacedRig.Period * i / Rigs)));
        await PredictUntilAsync(client, clock, WarmUp);
        var before = server.Usage().Processor;
        report("rigs_predict_p99_ms", Timing.Percentile(await PredictUntilAsync(client, clock, WarmUp + Half), 0.99));
        report("rigs_server_cores", (server.Usage().Processor - before) / Half);
        var fitting = Task.WhenAll(Enumerable.Range(0, 4).Select(_ => FitUntilAsync(client, clock, WarmUp + Half + Half)));
        report("rigs_predict_p99_ms_during_fits", Timing.Percentile(await PredictUntilAsync(client, clock, WarmUp + Half + Half), 0.99));
        report("rigs_fits_done", (await fitting).Sum());
        await running;

        report("rigs_acknowledge_median_ms", Acknowledging(rigs, WarmUp, 0.5));
        report("rigs_acknowledge_p99_ms", Acknowledging(rigs, WarmUp, 0.99));
        report("rigs_acknowledge_p99_ms_during_fits", Acknowledging(rigs, WarmUp + Half, 0.99));
        report("rigs_server_peak_mb", server.Usage().PeakBytes / 1e6);
        var stored = await client.ListSpecimensAsync(new() { IncludeStatus = true }).ToListAsync();
        report("rigs_samples_lost", ((long)Rigs * SamplesPerRig) - stored.Sum(specimen => specimen.Status.SamplesApplied));
        var archive = (await client.ExportSpecimenAsync(new() { SpecimenId = "rig-0" })).Archive;
        report("rigs_checkpoint_kb", archive.Checkpoint.Length / 1e3);
        report("rigs_archive_kb", archive.CalculateSize() / 1e3);
        rigs.ForEach(rig => rig.Dispose());
    }

    private static int MessagesIn(TimeSpan time) => (int)(time / PacedRig.Period);

    private static double Acknowledging(List<PacedRig> rigs, TimeSpan from, double share) =>
        Timing.Percentile(rigs.SelectMany(rig => rig.Milliseconds.GetRange(MessagesIn(from), MessagesIn(Half))), share);

    private static async Task<List<double>> PredictUntilAsync(FatigueClient client, Stopwatch clock, TimeSpan end)
    {
        Stage[] stages = [Loads.StageAtRatio(241, -0.2, 40_000), Loads.StageAtRatio(224, 0.2, 1000), Loads.StageBetween(250, 0, 0)];
        var request = new PredictLifeRequest { Material = PlainMaterial.Alclad.ToMessage(), Loads = { Loads.FromStages(stages) } };
        List<double> milliseconds = [];
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(10));
        while (await timer.WaitForNextTickAsync() && clock.Elapsed is var start && start < end)
        {
            await client.PredictLifeAsync(request);
            milliseconds.Add((clock.Elapsed - start).TotalMilliseconds);
        }

        return milliseconds;
    }

    // Every model on 300 tests around a Basquin line.
    private static async Task<int> FitUntilAsync(FatigueClient client, Stopwatch clock, TimeSpan end)
    {
        var request = new CompareModelsRequest { TensileStrengthMpa = 600 };
        foreach (var (i, scatter) in Signals.White(300, mean: 0, deviation: 0.2).Index())
        {
            var stress = 200 + (25 * (i % 10));
            var cycles = Math.Pow(600.0 / stress, 12) * Math.Pow(10, scatter);
            request.Tests.Add(new FatigueTest { MaxStressMpa = stress, StressRatio = 0.1, Cycles = cycles });
        }

        var done = 0;
        for (; clock.Elapsed < end; done++)
        {
            await client.CompareModelsAsync(request);
        }

        return done;
    }
}
