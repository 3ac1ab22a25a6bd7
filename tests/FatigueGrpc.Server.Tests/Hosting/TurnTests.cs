using System.Net;
using FatigueGrpc.Server.Scheduling;
using FatigueGrpc.Server.Tests.Connect;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;

namespace FatigueGrpc.Server.Tests.Hosting;

public sealed class TurnTests
{
    private static readonly BacktestRequest Backtest = HeavyLoads.LongBacktest();

    [Fact]
    public async Task Shorter_work_passes_long_backtests_that_share_one_core()
    {
        await using var server = await ServerFixture.StartAsync(settings => settings with { MaxHeavyCalls = 1 });
        var backtests = Enumerable.Range(0, 3).Select(_ => server.Life.BacktestAsync(Backtest)).ToList();
        await Eventually.TrueAsync(() => TurnsOf(server) is { Running: 1, Waiting: 2 });

        var answer = await server.Life.PredictLifeAsync(HeavyLoads.Prediction(HeavyLoads.Stages(50_000)));

        Assert.Equal(50_000, answer.Status.StagesApplied);
        Assert.All(backtests, call => Assert.False(call.ResponseAsync.IsCompleted));
        backtests.ForEach(call => call.Dispose());
        await Eventually.TrueAsync(() => TurnsOf(server) is { Running: 0, Waiting: 0 });
    }

    [Fact]
    public async Task Past_the_limit_a_long_call_is_refused_while_a_stream_takes_turns()
    {
        await using var server = await ServerFixture.StartAsync(settings => settings with { MaxHeavyCalls = 1, MaxQueuedHeavyCalls = 0 });
        using var running = server.Life.BacktestAsync(Backtest);
        await Eventually.TrueAsync(() => TurnsOf(server).Running == 1);
        using var stopping = new CancellationTokenSource();

        var refusal = await Refused.WithAsync(StatusCode.ResourceExhausted, server.Life.BacktestAsync(Backtest));
        var stream = HeavyLoads.StatusOfAsync(HeavyLoads.StreamAsync(
            server.Channel.CreateCallInvoker(),
            new StreamLifeRequest { Load = HeavyLoads.Stages(100_000) }.ToByteArray(),
            () => { },
            stopping.Token));

        Assert.Contains("MaxQueuedHeavyCalls", refusal.Status.Detail);
        await Eventually.TrueAsync(() => TurnsOf(server).Waiting == 1);
        await stopping.CancelAsync();
        Assert.Equal(StatusCode.Cancelled, (await stream).StatusCode);
    }

    [Fact]
    public async Task The_time_limit_ends_a_long_call_but_not_an_idle_stream()
    {
        await using var server = await ServerFixture.StartAsync(settings => settings with { MaxCallSeconds = 2 });
        using var stream = server.Life.StreamLife();
        await stream.RequestStream.WriteAsync(new() { Start = new() { Material = Rigs.Alclad() } });
        await stream.RequestStream.WriteAsync(new() { Load = Rigs.Samples(new double[100_000]) });
        await stream.ResponseStream.NextAsync();
        await stream.ResponseStream.NextAsync();

        var error = await Refused.WithAsync(StatusCode.DeadlineExceeded, server.Life.BacktestAsync(Backtest));

        Assert.Contains("time limit of 2 s", error.Status.Detail);
        await stream.RequestStream.WriteAsync(new());
        Assert.Equal(100_000, (await stream.ResponseStream.NextAsync()).Status.SamplesApplied);
        Assert.Equal(0, TurnsOf(server).Running);
    }

    [Fact]
    public async Task A_JSON_callers_timeout_stops_the_work()
    {
        await using var server = await ServerFixture.StartAsync();
        var request = new BacktestRequest(Backtest) { Spectrum = new() { Doubles = { Backtest.Spectrum.Doubles.Take(20_000) } } };

        var answer = await server.PostAsync("LifeService/Backtest", JsonFormatter.Default.Format(request), ("Connect-Timeout-Ms", "500"));

        Assert.Equal((HttpStatusCode.GatewayTimeout, "deadline_exceeded"), answer.Outcome());
        await Eventually.TrueAsync(() => TurnsOf(server).Running == 0);
    }

    [Fact]
    public async Task Small_calls_that_wait_together_for_a_new_server_are_not_taken_for_long_ones()
    {
        await using var server =
            await ServerProcess.StartAsync(["--data=", "--Fatigue:MaxHeavyCalls=1", "--Fatigue:MaxQueuedHeavyCalls=0"]);
        using var channel = Grpc.Net.Client.GrpcChannel.ForAddress(server.GrpcAddress);
        var (life, request) = (new LifeService.LifeServiceClient(channel), Rigs.Prediction(Rigs.FirstStage()));

        var ends = await Task.WhenAll(
            Enumerable.Range(0, 300).Select(_ => HeavyLoads.StatusOfAsync(life.PredictLifeAsync(request).ResponseAsync)));

        Assert.Equal([Status.DefaultSuccess], ends.Distinct());
    }

    private static Turns TurnsOf(ServerFixture server) => server.Server.Services.GetRequiredService<Turns>();
}
