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
        // All three ratios lie between the tested ones, which is the costly case.
        Stage[] stages = [Loads.StageBetween(250, 0, 30_000), Loads.StageBetween(300, 240, 200_000), Loads.StageBetween(200, 70, 1000)];
        var request = new PredictLifeRequest { Material = PlainMaterial.Alclad.ToMessage(), Loads = { Loads.FromStages(stages) } };
        var (client, invoker, nothing) = (new LifeService.LifeServiceClient(channel), channel.CreateCallInvoker(), new PredictLifeRequest());
        List<double> real = [], empty = [];
        for (var call = -30_000; call < 30_000; call++)
        {
            var realSeconds = await SecondsOfAsync(() => client.PredictLifeAsync(request).ResponseAsync);
            var emptySeconds = await SecondsOfAsync(() => invoker.AsyncUnaryCall(EmptyLifeService.AnswerMethod, null, default, nothing).ResponseAsync);
            if (call >= 0)
            {
                real.Add(realSeconds);
                empty.Add(emptySeconds);
            }
        }

        report("unary_over_empty", Timing.Percentile(real, 0.5) / Timing.Percentile(empty, 0.5));
        report("unary_median_us", 1e6 * Timing.Percentile(real, 0.5));
        report("unary_p99_us", 1e6 * Timing.Percentile(real, 0.99));
        report("empty_median_us", 1e6 * Timing.Percentile(empty, 0.5));
        report("empty_p99_us", 1e6 * Timing.Percentile(empty, 0.99));
    }

    private static async Task MeasureStreamAsync(GrpcChannel channel, Action<string, double> report)
    {
        var signal = Signals.NarrowBand(10_000_000);
        List<StreamLifeRequest> messages = [.. signal.Chunk(SamplesPerMessage).Select(chunk => new StreamLifeRequest { Load = Loads.FromSamples(chunk) })];
        var (client, invoker) = (new LifeService.LifeServiceClient(channel), channel.CreateCallInvoker());
        List<double> real = [], chatty = [], empty = [];
        for (var round = 0; round < 25; round++)
        {
            real.Add(await SecondsOfAsync(() => StreamAsync(client.StreamLife(), 1_000_000, messages)));
            chatty.Add(await SecondsOfAsync(() => StreamAsync(client.StreamLife(), 0, messages)));
            empty.Add(await SecondsOfAsync(() => StreamAsync(invoker.AsyncDuplexStreamingCall(EmptyLifeService.DiscardMethod, null, default), 0, messages)));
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
            await call.RequestStream.WriteAsync(new() { Start = new() { Material = PlainMaterial.Dd16.ToMessage(), StatusEverySamples = statusEverySamples } });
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
