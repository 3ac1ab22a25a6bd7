using System.Net;
using FatigueGrpc.Server.Admission;
using FatigueGrpc.Server.Tests.Connect;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.Extensions.DependencyInjection;

namespace FatigueGrpc.Server.Tests.Hosting;

public sealed class MemoryTests
{
    private const int Mebibyte = 1 << 20;

    [Fact]
    public async Task Large_calls_at_once_are_answered_or_refused_and_a_rig_goes_on()
    {
        var folder = Directory.CreateTempSubdirectory("fatigue-memory-");
        await using (var server = await ServerProcess.StartAsync(["--data", folder.FullName], ServerProcess.HeapLimit(768)))
        {
            // The rig shares the connection, so the calls that wait must not use up its flow-control window.
            using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
            var specimens = new SpecimenService.SpecimenServiceClient(channel);
            await specimens.CreateAsync();
            var (rig, _) = await specimens.OpenAsync();
            var position = 0L;
            foreach (var (calls, stages) in new[] { (40, 300_000), (10, 2_000_000) })
            {
                var stage = new Stage { MaxStressMpa = 60, StressRatio = 0.2, Cycles = 0.01 };
                var request =
                    HeavyLoads.Prediction(new() { Stages = new() { Stages = { Enumerable.Repeat(stage, stages) } } }).ToByteArray();

                var ends = Task.WhenAll(Enumerable.Range(0, calls).Select(
                    _ => HeavyLoads.StatusOfAsync(HeavyLoads.CallAsync(channel.CreateCallInvoker(), "PredictLife", request, default))));
                while (!ends.IsCompleted)
                {
                    position = (await rig.ExchangeAsync(position, Rigs.Samples(Rigs.Noise(100)))).Progress.Position;
                    await Task.Delay(50);
                }

                Assert.Contains(Status.DefaultSuccess, await ends);
                Assert.All(await ends, end => Assert.True(end.StatusCode is StatusCode.OK or StatusCode.ResourceExhausted, $"{end}"));
            }

            Assert.DoesNotContain("OutOfMemory", server.Output);
            Assert.Equal(position, await specimens.PositionAsync());
        }

        folder.Delete(recursive: true);
    }

    [Fact]
    public async Task Running_out_of_memory_is_reported_logged_and_counted_as_what_it_is()
    {
        // The server is told of memory that it does not have.
        await using var server =
            await ServerProcess.StartAsync(["--data=", "--Fatigue:MaxMemoryBytes=9000000000"], ServerProcess.HeapLimit(96));
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        Task<Status> CallAsync(byte[] request) =>
            HeavyLoads.StatusOfAsync(HeavyLoads.CallAsync(channel.CreateCallInvoker(), "PredictLife", request, default));

        var exhausted = await CallAsync(HeavyLoads.Prediction(Rigs.Samples(new double[7_000_000])).ToByteArray());
        var unparsable = await CallAsync([0xFF]);

        Assert.Equal(StatusCode.ResourceExhausted, exhausted.StatusCode);
        Assert.Contains("ran out of memory", exhausted.Detail);
        Assert.Equal(StatusCode.InvalidArgument, unparsable.StatusCode);
        await Eventually.TrueAsync(() => server.Output.Contains("PredictLife ran out of memory", StringComparison.Ordinal));
        await Eventually.TrueAsync(async () => System.Text.RegularExpressions.Regex.Count(
            await JsonCalls.GetAsync(server.HttpAddress, "/metrics"),
            @"(?m)^fatigue_calls_failed_total\{.*status=""(ResourceExhausted|InvalidArgument)"".*\} 1\b") == 2);
    }

    [Theory]
    [InlineData("empty stages")]
    [InlineData("stage outcomes")]
    [InlineData("compressed")]
    public async Task A_call_that_can_never_fit_is_told_the_limit_however_short_its_message(string kind)
    {
        await using var server = await StartSmallAsync();
        var request = kind switch
        {
            "empty stages" => HeavyLoads.Prediction(new() { Stages = new() { Stages = { Enumerable.Repeat(new Stage(), 500_000) } } }),
            "stage outcomes" => new(HeavyLoads.Prediction(HeavyLoads.Stages(40_000))) { IncludeStages = true },
            _ => HeavyLoads.Prediction(Rigs.Samples(new double[2_000_000])),
        };
        Metadata headers = kind == "compressed" ? new() { { "grpc-internal-encoding-request", "gzip" } } : [];

        var refusal = await Refused.WithAsync(StatusCode.ResourceExhausted, server.Life.PredictLifeAsync(request, headers));

        // Three quarters of a budget: a quarter of 64 MiB to receive in, and 48 % to work in.
        Assert.Contains($"limit for one call is {(kind == "compressed" ? 12 : 23)} MiB", refusal.Status.Detail);
        Assert.StartsWith("Received message exceeds", refusal.Status.Detail);
        Assert.Equal("-1", refusal.Trailers.GetValue("grpc-retry-pushback-ms"));
        Assert.Equal(40_000, (await server.Life.PredictLifeAsync(Rigs.Prediction(Rigs.FirstStage()), headers)).Status.CyclesApplied);
        await Eventually.TrueAsync(() => MemoryOf(server).Reserved == 0);
    }

    [Fact]
    public async Task A_stream_whose_message_does_not_fit_gets_its_checkpoint_and_holds_nothing_while_idle()
    {
        await using var server = await StartSmallAsync();
        using var call = server.Life.StreamLife();
        await call.RequestStream.WriteAsync(new() { Start = new() { Material = Rigs.Alclad() } });
        await call.RequestStream.WriteAsync(new() { Load = HeavyLoads.Stages(20_000) });
        await call.ResponseStream.NextAsync();
        await call.ResponseStream.NextAsync();
        await Eventually.TrueAsync(() => MemoryOf(server).Reserved == 0);

        await call.RequestStream.WriteAsync(new() { Load = HeavyLoads.Stages(200_000) });

        var last = (await call.ResponseStream.NextAsync()).Status;
        Assert.Equal((20_000, false), (last.StagesApplied, last.Checkpoint.IsEmpty));
        await Refused.WithAsync(StatusCode.ResourceExhausted, call.ResponseStream.NextAsync);
    }

    [Fact]
    public async Task While_large_calls_fill_their_share_small_ones_pass_and_large_ones_wait()
    {
        await using var server = await StartSmallAsync();
        var budget = MemoryOf(server).Working;
        var others = new Reservation(budget, TimeSpan.Zero);
        await others.EnsureAsync(budget.Capacity / 4 * 3, default);
        var large = HeavyLoads.Prediction(Rigs.Samples(new double[600_000]));

        var refused = server.PostAsync(JsonCalls.Predict, JsonFormatter.Default.Format(large));

        Assert.Equal(40_000, (await server.Life.PredictLifeAsync(Rigs.Prediction(Rigs.FirstStage()))).Status.CyclesApplied);
        Assert.Equal((HttpStatusCode.TooManyRequests, "resource_exhausted"), (await refused).Outcome());
        Assert.Contains("Try again", (string?)(await refused).Body["message"]);
        await Eventually.TrueAsync(() => MemoryOf(server).Receiving.Used == 0);
        using var waiting = server.Life.PredictLifeAsync(large);
        await Eventually.TrueAsync(() => MemoryOf(server).Receiving.Used > 0);
        others.Release();
        Assert.Equal(600_000, (await waiting).Status.SamplesApplied);
    }

    private static Task<ServerFixture> StartSmallAsync() =>
        ServerFixture.StartAsync(settings => settings with { MaxMemoryBytes = 64 * Mebibyte });

    private static ServerMemory MemoryOf(ServerFixture server) => server.Server.Services.GetRequiredService<ServerMemory>();
}
