using System.Diagnostics;
using FatigueGrpc.Client;
using FatigueGrpc.Server;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Builder;

namespace FatigueGrpc.Benchmarks;

/// <summary>PredictLife and StreamLife over loopback, against calls that do nothing on the same server.</summary>
internal sealed class CallBenchmark : IBenchmark
{
    private const int SamplesPerMessage = 8192;

    public string Name => "calls";

    public bool IsRatio => true;

    public async Task RunAsync(Action<string, double> report)
    {
        await using var server = await FatigueServer.StartAsync(
            new() { Port = 0, HttpPort = 0, DataFolder = null, MapMore = endpoints => endpoints.MapGrpcService<EmptyLifeService>() });
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        await MeasureUnaryAsync(channel, report);
        await MeasureStreamAsync(channel, report);
    }

    private static async Task MeasureUnaryAsync(GrpcChannel channel, Action<string, double> report)
    {
        // Kim's eighth Alclad specimen, asked what remains; and the costly case, with untested ratios and two warnings.
        var published =
            Request(Loads.StageAtRatio(276, -0.2, 20_000), Loads.StageAtRatio(276, 0.2, 50_000), Loads.StageAtRatio(276, 0.5, 0));
        var untested = Request(Loads.StageBetween(250, 0, 30_000), Loads.StageBetween(300, 240, 200_000), Loads.StageBetween(200, 70, 0));
        var (client, invoker, nothing) =
            (new LifeService.LifeServiceClient(channel), channel.CreateCallInvoker(), new PredictLifeRequest());
        (string Name, Func<Task> Call, List<double> Seconds)[] calls =
        [
            ("empty", () => invoker.AsyncUnaryCall(EmptyLifeService.AnswerMethod, null, default, nothing).ResponseAsync, []),
            ("unary", () => client.PredictLifeAsync(published).ResponseAsync, []),
            ("unary_untested_ratios", () => client.PredictLifeAsync(untested).ResponseAsync, []),
        ];

        // The order is shuffled, since a call's latency depends on whether the threads slept after the one before.
        var (order, random) = (calls.ToArray(), new Random(1));
        for (var round = 0; round < 40_000; round++)
        {
            random.Shuffle(order);
            foreach (var (_, call, seconds) in order)
            {
                seconds.Add(await SecondsOfAsync(call));
            }
        }

        // The first half is the warm-up.
        double Microseconds(List<double> seconds, double share) => 1e6 * Timing.Percentile(seconds.Skip(seconds.Count / 2), share);
        foreach (var (name, _, seconds) in calls)
        {
            if (name != "empty")
            {
                report($"{name}_over_empty", Microseconds(seconds, 0.5) / Microseconds(calls[0].Seconds, 0.5));
            }

            report($"{name}_median_us", Microseconds(seconds, 0.5));
            report($"{name}_p99_us", Microseconds(seconds, 0.99));
        }
    }

    private static PredictLifeRequest Request(params Stage[] stages) =>
        new() { Material = PlainMaterial.Alclad.ToMessage(), Loads = { Loads.FromStages(stages) } };

    private static async Task MeasureStreamAsync(GrpcChannel channel, Action<string, double> report)
    {
        var signal = Signals.NarrowBand(10_000_000);
        List<StreamLifeRequest> messages =
            [.. signal.Chunk(SamplesPerMessage).Select(chunk => new StreamLifeRequest { Load = Loads.FromSamples(chunk) })];
        var (client, invoker) = (new LifeService.LifeServiceClient(channel), channel.CreateCallInvoker());
        List<double> real = [], chatty = [], empty = [];
        for (var round = 0; round < 15; round++)
        {
            real.Add(await SecondsOfAsync(() => StreamAsync(client.StreamLife(), 1_000_000, messages)));
            chatty.Add(await SecondsOfAsync(() => StreamAsync(client.StreamLife(), 0, messages)));
            empty.Add(await SecondsOfAsync(
                () => StreamAsync(invoker.AsyncDuplexStreamingCall(EmptyLifeService.DiscardMethod, null, default), 0, messages)));
        }

        report("stream_over_empty", Timing.Percentile(empty, 0.5) / Timing.Percentile(real, 0.5));
        report("stream_answering_every_message_over_empty", Timing.Percentile(empty, 0.5) / Timing.Percentile(chatty, 0.5));
        report("stream_million_samples_per_second", signal.Length / Timing.Percentile(real, 0.5) / 1e6);
        report("empty_stream_million_samples_per_second", signal.Length / Timing.Percentile(empty, 0.5) / 1e6);
    }

    private static async Task StreamAsync(
        AsyncDuplexStreamingCall<StreamLifeRequest, StreamLifeResponse> call, long statusEverySamples, List<StreamLifeRequest> messages)
    {
        using (call)
        {
            var answers = call.ResponseStream.ReadAllAsync().CountAsync();
            await call.RequestStream.WriteAsync(
                new() { Start = new() { Material = PlainMaterial.Dd16.ToMessage(), StatusEverySamples = statusEverySamples } });
            foreach (var message in messages)
            {
                await call.RequestStream.WriteAsync(message);
            }

            await call.RequestStream.CompleteAsync();
            await answers;
        }
    }

    private static async Task<double> SecondsOfAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency;
    }
}
