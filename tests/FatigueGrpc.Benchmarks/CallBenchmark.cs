using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using FatigueGrpc.Client;
using FatigueGrpc.Server;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Google.Protobuf;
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
        await MeasureJsonAsync(channel, server.HttpAddress!, report);
        await MeasureStreamAsync(channel, report);
    }

    private static async Task MeasureUnaryAsync(GrpcChannel channel, Action<string, double> report)
    {
        // The costly case has untested ratios and two warnings.
        var untested =
            Request(Loads.StageBetween(250, 0, 30_000), Loads.StageBetween(300, 240, 200_000), Loads.StageBetween(200, 70, 0));
        var published = Published();
        var (client, invoker, nothing) =
            (new LifeService.LifeServiceClient(channel), channel.CreateCallInvoker(), new PredictLifeRequest());
        string[] names = ["empty", "unary", "unary_untested_ratios", "empty_with_messages"];
        EmptyLifeService.Canned = await client.PredictLifeAsync(published);
        var times = await MicrosecondsOfAsync(
            40_000,
            () => invoker.AsyncUnaryCall(EmptyLifeService.AnswerMethod, null, default, nothing).ResponseAsync,
            () => client.PredictLifeAsync(published).ResponseAsync,
            () => client.PredictLifeAsync(untested).ResponseAsync,
            () => invoker.AsyncUnaryCall(EmptyLifeService.AnswerMethod, null, default, published).ResponseAsync);
        foreach (var (name, microseconds) in names.Zip(times))
        {
            if (name != "empty")
            {
                report($"{name}_over_empty", Timing.Percentile(microseconds, 0.5) / Timing.Percentile(times[0], 0.5));
            }

            report($"{name}_median_us", Timing.Percentile(microseconds, 0.5));
            report($"{name}_p99_us", Timing.Percentile(microseconds, 0.99));
        }
    }

    /// <summary>Each caller writes its request and reads the response in its own format, as its user's program would.</summary>
    private static async Task MeasureJsonAsync(GrpcChannel channel, Uri httpAddress, Action<string, double> report)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var (client, request) = (new LifeService.LifeServiceClient(channel), Published());
        var (address, json) =
            (new Uri(httpAddress, "/fatigue.v1.LifeService/PredictLife"), JsonNode.Parse(JsonFormatter.Default.Format(request))!);
        var times = await MicrosecondsOfAsync(20_000, () => client.PredictLifeAsync(request).ResponseAsync, async () =>
        {
            using var response = await http.PostAsync(address, new StringContent(json.ToJsonString(), Encoding.UTF8, "application/json"));
            using var answer = JsonDocument.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync());
        });
        report("json_over_grpc", Timing.Percentile(times[1], 0.5) / Timing.Percentile(times[0], 0.5));
        report("json_median_us", Timing.Percentile(times[1], 0.5));
    }

    /// <summary>The times of each call in the second half of the rounds. The first half is the warm-up.</summary>
    private static async Task<List<double>[]> MicrosecondsOfAsync(int rounds, params Func<Task>[] calls)
    {
        var times = calls.Select(_ => new List<double>()).ToArray();
        // The order is shuffled, since a call's latency depends on whether the threads slept after the one before.
        var (order, random) = (Enumerable.Range(0, calls.Length).ToArray(), new Random(1));
        for (var round = 0; round < rounds; round++)
        {
            random.Shuffle(order);
            foreach (var i in order)
            {
                times[i].Add(1e6 * await SecondsOfAsync(calls[i]));
            }
        }

        return [.. times.Select(all => all[(rounds / 2)..])];
    }

    // Kim's eighth Alclad specimen, asked what remains.
    private static PredictLifeRequest Published() =>
        Request(Loads.StageAtRatio(276, -0.2, 20_000), Loads.StageAtRatio(276, 0.2, 50_000), Loads.StageAtRatio(276, 0.5, 0));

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
