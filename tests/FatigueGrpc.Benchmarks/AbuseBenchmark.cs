using System.Diagnostics;
using FatigueGrpc.Client;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;

namespace FatigueGrpc.Benchmarks;

/// <summary>How long a small prediction takes while other callers keep a server with the heap of a 1 GiB container busy.</summary>
internal sealed class AbuseBenchmark : IBenchmark
{
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(10);

    public string Name => "abuse";

    public bool IsRatio => true;

    public async Task RunAsync(Action<string, double> report)
    {
        await using var server = await ServerProcess.StartAsync(["--data="], ServerProcess.HeapLimit(768));
        using var quiet = GrpcChannel.ForAddress(server.GrpcAddress);
        using var busy = GrpcChannel.ForAddress(server.GrpcAddress);
        var (life, curves, invoker) =
            (new LifeService.LifeServiceClient(quiet), new CurveService.CurveServiceClient(quiet), busy.CreateCallInvoker());
        var small = HeavyLoads.Prediction(Loads.FromStages(Loads.StageAtRatio(241, -0.2, 40_000)));
        var fit = new FitCurvesRequest
        {
            TensileStrengthMpa = 475,
            Tests =
            {
                Enumerable.Range(0, 15).Select(i =>
                    new FatigueTest { MaxStressMpa = 400 - (15 * i), StressRatio = 0.1, Cycles = 1e3 * Math.Pow(1.5, i + (i % 3)) }),
            },
        };
        var (stages, backtest, seed) =
            (new StreamLifeRequest { Load = HeavyLoads.Stages(500_000) }.ToByteArray(), HeavyLoads.LongBacktest().ToByteArray(), 0);
        (string Name, int Callers, Func<CancellationToken, Task> Call)[] loads =
        [
            ("streams", 4, token => HeavyLoads.StreamAsync(invoker, stages, () => { }, token)),
            ("many_curves", 4, token => HeavyLoads.CallAsync(
                invoker, "PredictLife", HeavyLoads.ManyCurves(Interlocked.Increment(ref seed)).ToByteArray(), token)),
            ("backtest", 1, token => HeavyLoads.CallAsync(invoker, "Backtest", backtest, token)),
        ];
        GC.Collect();
        Task Predict() => life.PredictLifeAsync(small).ResponseAsync;
        Task Fit() => curves.FitCurvesAsync(fit).ResponseAsync;
        await Fit();
        await Predict();
        await MeasureAsync(Predict, 0, _ => Task.CompletedTask);

        report("small_p99_alone_ms", Timing.Percentile(await MeasureAsync(Predict, 0, _ => Task.CompletedTask), 0.99));
        var worst = 0.0;
        foreach (var (name, callers, call) in loads)
        {
            var p99 = Timing.Percentile(await MeasureAsync(Predict, callers, call), 0.99);
            report($"small_p99_beside_{name}_ms", p99);
            worst = Math.Max(worst, p99);
        }

        report("small_p99_under_abuse_ms", worst);
        report("fit_median_beside_backtest_ms", Timing.Percentile(await MeasureAsync(Fit, 1, loads[^1].Call, 20), 0.5));
    }

    /// <summary>Calls start by the clock, without waiting for the last answer, so that a stall counts for as long as it lasts.</summary>
    private static async Task<double[]> MeasureAsync(Func<Task> small, int callers, Func<CancellationToken, Task> heavy, int intervals = 1)
    {
        using var ending = new CancellationTokenSource(callers == 0 ? Duration / 2 : Duration);
        var others = Task.WhenAll(Enumerable.Range(0, callers).Select(_ => Task.Run(async () =>
        {
            while (!ending.IsCancellationRequested)
            {
                // The figure means nothing if the load was not carried.
                var status = await HeavyLoads.StatusOfAsync(heavy(ending.Token));
                _ = status.StatusCode == StatusCode.OK || ending.IsCancellationRequested ? 0 : throw new RpcException(status);
            }
        })));
        List<Task<double>> calls = [];
        using var clock = new PeriodicTimer(Interval * intervals);
        while (await clock.WaitForNextTickAsync() && !ending.IsCancellationRequested)
        {
            calls.Add(MillisecondsOfAsync(small));
        }

        await others;
        return await Task.WhenAll(calls);
    }

    private static async Task<double> MillisecondsOfAsync(Func<Task> call)
    {
        var start = Stopwatch.GetTimestamp();
        await call();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }
}
