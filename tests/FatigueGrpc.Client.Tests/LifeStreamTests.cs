using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Client.Tests;

public class LifeStreamTests(TestServer server) : IClassFixture<TestServer>
{
    private static Stage FirstStage => Loads.StageAtRatio(241, -0.2, 40_000);

    [Fact]
    public async Task Each_stage_is_answered_with_its_own_outcome()
    {
        await using var stream = await OpenAsync();
        await stream.SendStagesAsync([FirstStage]);

        var stage = Assert.Single((await stream.ApplyStagesAsync([Loads.StageAtRatio(224, 0.2, 0)])).Outcomes[0].Stages);

        Assert.Equal(273_787, stage.CyclesToFailure, 1.0);
        Assert.Equal(127_617, stage.EntryCycles, 1.0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(8192)]
    [InlineData(8193)]
    [InlineData(100_000)]
    public async Task A_signal_of_any_length_gives_what_one_unary_call_gives(int length)
    {
        var signal = TestServer.Signal(length);
        var whole = await server.Client.PredictLifeAsync(new() { Material = TestServer.Alclad, Loads = { Loads.FromSamples(signal) } });
        await using var stream = await OpenAsync(new() { StatusEverySamples = 30_000 });

        await stream.SendSamplesAsync(signal);

        Assert.Equal(length, (await stream.GetStatusAsync()).SamplesApplied);
        Assert.Equal(whole.Status.Outcomes[1].Damage, stream.Latest.Outcomes[1].Damage, 1e-6 * whole.Status.Outcomes[1].Damage);
    }

    [Fact]
    public async Task A_caller_who_only_sends_is_never_blocked_by_unread_statuses()
    {
        await using var stream = await OpenAsync();
        for (var i = 0; i < 5_000; i++)
        {
            await stream.SendStagesAsync([Loads.StageAtRatio(241, -0.2, 8)]);
        }

        Assert.Equal(0.302397, (await stream.CompleteAsync()).Outcomes[0].Damage, 1e-6);
        var kept = await stream.ReadStatusesAsync().ToListAsync();
        Assert.Equal((256, 40_000), (kept.Count, kept[^1].CyclesApplied));
    }

    [Fact]
    public async Task The_checkpoint_before_a_refusal_reaches_a_caller_who_is_still_sending()
    {
        var flood = TestServer.Signal(2_000_000);
        flood[0] = double.NaN;
        for (var round = 0; round < 20; round++)
        {
            await using var stream = await OpenAsync();
            await stream.SendStagesAsync([FirstStage]);

            var error = await Assert.ThrowsAsync<FatigueException>(async () =>
            {
                await stream.SendSamplesAsync(flood);
                await stream.CompleteAsync();
            });

            Assert.Equal(StatusCode.InvalidArgument, error.StatusCode);
            await using var resumed = await OpenAsync(new() { Checkpoint = error.LastStatus!.Checkpoint });
            Assert.Equal(0.302397, resumed.Latest.Outcomes[0].Damage, 1e-6);
        }
    }

    [Fact]
    public async Task A_refused_question_is_not_answered_with_the_state_before_it()
    {
        await using var stream = await OpenAsync();
        await Assert.ThrowsAsync<FatigueException>(() => stream.ApplyStagesAsync([Loads.StageAtRatio(241, -0.2, -1)]));
        await Assert.ThrowsAsync<FatigueException>(async () => await stream.ReadStatusesAsync().ToListAsync());
    }

    [Fact]
    public async Task Another_stream_goes_on_from_a_checkpoint()
    {
        await using var first = await OpenAsync();
        await first.SendSamplesAsync(new float[] { 0, 100, 20 });
        await using var second = await OpenAsync(new() { Checkpoint = await first.GetCheckpointAsync() });
        await second.SendSamplesAsync(new float[] { 80, 0 });
        Assert.Equal(2, (await second.CompleteAsync()).CyclesApplied);
    }

    [Fact]
    public async Task A_bad_start_is_refused_on_opening()
    {
        var error = await Assert.ThrowsAsync<FatigueException>(() => server.Client.OpenLifeStreamAsync(new() { MaterialName = "none" }));
        Assert.Equal(StatusCode.NotFound, error.StatusCode);
        Assert.Null(error.LastStatus);
    }

    [Fact]
    public async Task A_lost_connection_is_an_error_and_not_an_end()
    {
        using var relay = new Relay(() => server.Address());
        using var client = TestServer.Connect(relay.Address);
        await using var stream = await client.OpenLifeStreamAsync(new() { Material = TestServer.Alclad });
        relay.Cut();
        Assert.Equal(StatusCode.Unavailable, (await Assert.ThrowsAsync<FatigueException>(() => stream.CompleteAsync())).StatusCode);
    }

    [Fact]
    public async Task Sending_waits_for_a_stalled_server_and_can_be_cancelled()
    {
        using var relay = new Relay(() => server.Address());
        using var client = TestServer.Connect(relay.Address);
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));
        await using var stream = await client.OpenLifeStreamAsync(new() { Material = TestServer.Alclad });
        relay.SwallowAnswers();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => stream.SendSamplesAsync(new double[4_000_000], cancellation.Token));
    }

    [Fact]
    public async Task A_start_that_went_to_a_closing_connection_is_not_waited_for()
    {
        using var handler = new FirstAttemptLost();
        using var client = TestServer.Connect(server.Address(), new() { HttpHandler = handler });

        await using var stream = await client.OpenLifeStreamAsync(new() { Material = TestServer.Alclad });

        Assert.Equal(40_000, (await stream.ApplyStagesAsync([FirstStage])).CyclesApplied);
    }

    private Task<LifeStream> OpenAsync(StreamLifeStart? start = null) =>
        server.Client.OpenLifeStreamAsync(new(start ?? new()) { Material = TestServer.Alclad });

    /// <summary>Does to the first call what .NET does when its connection closes: begins its content, and then sends it anew.</summary>
    private sealed class FirstAttemptLost() : DelegatingHandler(new SocketsHttpHandler())
    {
        private int _calls;

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            if (_calls++ == 0)
            {
                _ = request.Content!.CopyToAsync(Stream.Null, cancellationToken);
            }

            return base.SendAsync(request, cancellationToken);
        }
    }
}
