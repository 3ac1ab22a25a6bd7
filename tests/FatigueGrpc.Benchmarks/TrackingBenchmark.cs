using System.Diagnostics;
using FatigueGrpc.Client;
using FatigueGrpc.Server;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace FatigueGrpc.Benchmarks;

/// <summary>One narrow-band signal through StreamLoad on SQLite, every message durably acknowledged, against StreamLife.</summary>
internal sealed class TrackingBenchmark : IBenchmark
{
    private const int Length = 10_000_000;
    private const int SamplesPerMessage = 8192;
    private const int StatusEverySamples = 1_000_000;

    public string Name => "tracking";

    public bool IsRatio => true;

    public async Task RunAsync(Action<string, double> report)
    {
        using var folder = new DiskFolder();
        await using var server = await FatigueServer.StartAsync(new() { Port = 0, HttpPort = 0, DataFolder = folder.Path });
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        var (life, specimens) = (new LifeService.LifeServiceClient(channel), new SpecimenService.SpecimenServiceClient(channel));
        var material = PlainMaterial.Dd16.ToMessage();
        List<Load> loads = [.. Signals.NarrowBand(Length).Chunk(SamplesPerMessage).Select(chunk => Loads.FromSamples(chunk))];
        List<double> stateless = [], tracked = [];
        for (var round = 0; round < 25; round++)
        {
            var id = $"specimen-{round}";
            await specimens.CreateSpecimenAsync(new() { SpecimenId = id, Material = material });
            stateless.Add(await SecondsToStreamAsync(
                life.StreamLife(),
                new() { Start = new() { Material = material, StatusEverySamples = StatusEverySamples } },
                loads.Select(load => new StreamLifeRequest { Load = load })));
            tracked.Add(await SecondsToStreamAsync(
                specimens.StreamLoad(),
                new() { Start = new() { SpecimenId = id, StatusEverySamples = StatusEverySamples } },
                loads.Select((load, i) => new StreamLoadRequest { Load = load, Position = (long)i * SamplesPerMessage })));
        }

        report("tracked_over_stateless", Timing.Percentile(stateless, 0.5) / Timing.Percentile(tracked, 0.5));
        report("tracked_million_samples_per_second", Length / Timing.Percentile(tracked, 0.5) / 1e6);
    }

    private static async Task<double> SecondsToStreamAsync<TRequest, TResponse>(
        AsyncDuplexStreamingCall<TRequest, TResponse> opened, TRequest start, IEnumerable<TRequest> messages)
    {
        using var call = opened;
        var clock = Stopwatch.StartNew();
        var answers = call.ResponseStream.ReadAllAsync().CountAsync();
        foreach (var message in messages.Prepend(start))
        {
            await call.RequestStream.WriteAsync(message);
        }

        await call.RequestStream.CompleteAsync();
        await answers;
        return clock.Elapsed.TotalSeconds;
    }
}
