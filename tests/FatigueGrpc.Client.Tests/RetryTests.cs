using System.Collections.Concurrent;
using Grpc.Core;

namespace FatigueGrpc.Client.Tests;

public class RetryTests(TestServer server) : IClassFixture<TestServer>
{
    private static readonly double[] Signal = TestServer.Signal(50_000);

    [Theory]
    [InlineData(RigStart.AtEnd)]
    [InlineData(RigStart.FromBeginning)]
    public async Task A_rig_opens_on_another_replica_when_the_first_is_frozen(RigStart start)
    {
        using var proxy = new FaultyHandler { IsFrozen = call => call == 1 };
        using var client = TestServer.Connect(
            server.Address(), new() { HttpHandler = proxy, AcknowledgementTimeout = TimeSpan.FromSeconds(1) });
        var id = await server.NewSpecimenAsync();
        await using var rig = await client.OpenRigStreamAsync(id, start);

        await rig.SendSamplesAsync(Signal);
        await rig.CompleteAsync();

        await server.AssertHoldsAsync(id, Signal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_rig_reconnects_when_an_acknowledgement_is_overdue(bool useGrpcWeb)
    {
        var reasons = new ConcurrentQueue<FatigueException>();
        using var relay = new Relay(() => server.Address(useGrpcWeb));
        using var client = TestServer.Connect(relay.Address, new()
        {
            UseGrpcWeb = useGrpcWeb,
            KeepAliveInterval = TimeSpan.FromHours(1),
            AcknowledgementTimeout = TimeSpan.FromSeconds(1),
            Reconnecting = reason =>
            {
                reasons.Enqueue(reason);
                relay.Cut();
            },
        });
        var id = await server.NewSpecimenAsync();
        await using var rig = await client.OpenRigStreamAsync(id, RigStart.AtEnd);
        relay.SwallowAnswers();

        await rig.SendSamplesAsync(Signal);
        await rig.CompleteAsync();

        Assert.Equal(StatusCode.DeadlineExceeded, reasons.First().StatusCode);
        await server.AssertHoldsAsync(id, Signal);
    }

    [Fact]
    public async Task An_idle_rig_is_not_overdue_and_an_idle_watch_repeats_nothing()
    {
        using var proxy = new FaultyHandler();
        using var client = TestServer.Connect(
            server.Address(), new() { HttpHandler = proxy, AcknowledgementTimeout = TimeSpan.FromSeconds(2) });
        var id = await server.NewSpecimenAsync();
        await using var rig = await client.OpenRigStreamAsync(id, RigStart.AtEnd);
        var callsOfRig = proxy.Calls;
        await Task.Delay(TimeSpan.FromSeconds(2.5));
        Assert.Equal(callsOfRig, proxy.Calls);

        await using var states = client.WatchSpecimenAsync(new() { SpecimenId = id }).GetAsyncEnumerator();
        Assert.True(await states.MoveNextAsync());
        var (next, callsBefore) = (states.MoveNextAsync().AsTask(), proxy.Calls);
        await Testing.Eventually.TrueAsync(() => proxy.Calls > callsBefore + 1);
        await rig.SendSamplesAsync(Signal.AsMemory(..100));

        Assert.True(await next);
        Assert.Equal(100, states.Current.Specimen.Progress.Position);
    }

    [Theory]
    [InlineData(StatusCode.Internal)]
    [InlineData(StatusCode.ResourceExhausted)]
    public async Task A_passing_fault_loses_nothing(StatusCode code)
    {
        using var relay = new Relay(() => server.Address());
        using var proxy = new FaultyHandler { Refusal = call => call is 1 or 3 or 4 ? code : null };
        using var client = TestServer.Connect(relay.Address, new() { HttpHandler = proxy });
        var id = await server.NewSpecimenAsync();
        await using var rig = await client.OpenRigStreamAsync(id, RigStart.AtEnd);
        relay.Cut();

        await rig.SendSamplesAsync(Signal);
        await rig.CompleteAsync();

        Assert.InRange(proxy.Calls, 5, int.MaxValue);
        await server.AssertHoldsAsync(id, Signal);
    }

    [Theory]
    [InlineData(StatusCode.Internal, false, 9)]
    [InlineData(StatusCode.ResourceExhausted, true, 1)]
    public async Task A_lasting_fault_ends_the_stream(StatusCode code, bool forbidsRetry, int attempts)
    {
        using var relay = new Relay(() => server.Address());
        using var proxy = new FaultyHandler { Refusal = call => call > 1 ? code : null, ForbidsRetry = forbidsRetry };
        using var client = TestServer.Connect(relay.Address, new() { HttpHandler = proxy });
        await using var rig = await client.OpenRigStreamAsync(await server.NewSpecimenAsync(), RigStart.AtEnd);
        relay.Cut();

        var error = await Assert.ThrowsAsync<FatigueException>(() => rig.CompleteAsync());

        Assert.Equal((code, 1 + attempts), (error.StatusCode, proxy.Calls));
    }

    [Fact]
    public async Task A_rig_outlasts_an_expired_token_and_a_failing_token_provider()
    {
        var asked = 0;
        Task<string> NextToken(CancellationToken _) => ++asked switch
        {
            2 => Task.FromResult("expired"),
            3 => throw new HttpRequestException("The issuer is down."),
            _ => Task.FromResult(TestServer.Key),
        };
        var reasons = new ConcurrentQueue<FatigueException>();
        using var relay = new Relay(() => server.Address());
        using var client = new FatigueClient(relay.Address, new() { TokenProvider = NextToken, Reconnecting = reasons.Enqueue });
        var id = await server.NewSpecimenAsync();
        await using var rig = await client.OpenRigStreamAsync(id, RigStart.AtEnd);
        relay.Cut();

        await rig.SendSamplesAsync(Signal);
        await rig.CompleteAsync();

        Assert.Contains(reasons, reason => reason.Message == "The token provider failed: The issuer is down.");
        await server.AssertHoldsAsync(id, Signal);
    }

    [Fact]
    public async Task A_wrong_token_is_reported_at_once()
    {
        using var client = new FatigueClient(server.Address(), new() { TokenProvider = _ => Task.FromResult("wrong") });
        var error = await Assert.ThrowsAsync<FatigueException>(() => client.OpenRigStreamAsync("any", RigStart.AtEnd));
        Assert.Equal(StatusCode.Unauthenticated, error.StatusCode);
    }
}
