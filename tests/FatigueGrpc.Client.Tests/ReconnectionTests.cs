using Grpc.Core;

namespace FatigueGrpc.Client.Tests;

public class ReconnectionTests(TestServer server) : IClassFixture<TestServer>
{
    private static readonly double[] Signal = TestServer.Signal(200_000);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Connections_cut_in_mid_message_lose_and_double_nothing(bool useGrpcWeb)
    {
        var (random, drops) = (new Random(2), 0);
        using var relay = new Relay(() => server.Address(useGrpcWeb)) { BytesUntilCut = () => random.Next(150_000, 400_000) };
        using var client = TestServer.Connect(
            relay.Address, new() { UseGrpcWeb = useGrpcWeb, MaxUnacknowledged = 10_000, Reconnecting = _ => drops++ });
        var id = await server.NewSpecimenAsync();
        await using var rig = await client.OpenRigStreamAsync(id, RigStart.AtEnd);

        await rig.SendSamplesAsync(Signal);

        Assert.Equal(Signal.Length, (await rig.CompleteAsync()).SamplesApplied);
        Assert.InRange(drops, 1, int.MaxValue);
        await server.AssertHoldsAsync(id, Signal);
    }

    [Fact]
    public async Task Keep_alives_find_a_silent_connection_and_what_it_stored_is_not_doubled()
    {
        using var relay = new Relay(() => server.Address());
        using var client = TestServer.Connect(relay.Address, new() { KeepAliveInterval = TimeSpan.FromSeconds(2) });
        var id = await server.NewSpecimenAsync();
        await using var rig = await client.OpenRigStreamAsync(id, RigStart.AtEnd);
        relay.SwallowAnswers();

        await rig.SendSamplesAsync(Signal.AsMemory(..1000));
        await rig.CompleteAsync();

        await server.AssertHoldsAsync(id, Signal[..1000]);
    }

    [Fact]
    public async Task A_rig_and_a_watcher_go_on_through_a_restart_of_the_server()
    {
        using var relay = new Relay(() => server.Address());
        using var client = TestServer.Connect(relay.Address);
        var id = await server.NewSpecimenAsync();
        await using var rig = await client.OpenRigStreamAsync(id, RigStart.AtEnd);
        await using var states = client.WatchSpecimenAsync(new() { SpecimenId = id }).GetAsyncEnumerator();
        Assert.True(await states.MoveNextAsync());

        await rig.SendSamplesAsync(Signal.AsMemory(..100_000));
        await server.RestartAsync();
        await rig.SendSamplesAsync(Signal.AsMemory(100_000..));

        while (states.Current.Specimen.Progress.Position < Signal.Length)
        {
            Assert.True(await states.MoveNextAsync());
        }

        await server.AssertHoldsAsync(id, Signal);
    }

    [Fact]
    public async Task In_an_outage_sending_waits_once_the_buffer_is_full()
    {
        using var relay = new Relay(() => server.Address());
        using var client = TestServer.Connect(relay.Address, new() { MaxUnacknowledged = 200 });
        var id = await server.NewSpecimenAsync();
        await using var rig = await client.OpenRigStreamAsync(id, RigStart.AtEnd);
        relay.IsDown = true;
        relay.Cut();

        await rig.SendSamplesAsync(Signal.AsMemory(..200));
        var waiting = rig.SendSamplesAsync(Signal.AsMemory(200..300));
        Assert.False(waiting.IsCompleted);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => rig.FlushAsync(new CancellationToken(canceled: true)));
        relay.IsDown = false;
        await waiting;
        await rig.CompleteAsync();

        await server.AssertHoldsAsync(id, Signal[..300]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_writer_that_was_replaced_during_an_outage_stops(bool useGrpcWeb)
    {
        using var relay = new Relay(() => server.Address(useGrpcWeb));
        using var client = TestServer.Connect(relay.Address, new() { UseGrpcWeb = useGrpcWeb });
        var id = await server.NewSpecimenAsync();
        await using var old = await client.OpenRigStreamAsync(id, RigStart.AtEnd);
        relay.IsDown = true;
        relay.Cut();
        await old.SendSamplesAsync(new double[] { 1, 2, 3 });
        await using var current = await server.Client.OpenRigStreamAsync(id, RigStart.AtEnd);
        relay.IsDown = false;

        Assert.Equal(StatusCode.Aborted, (await Assert.ThrowsAsync<FatigueException>(() => old.FlushAsync())).StatusCode);

        await current.SendSamplesAsync(Signal.AsMemory(..100));
        await current.CompleteAsync();
        await server.AssertHoldsAsync(id, Signal[..100]);
    }

    [Fact]
    public async Task A_specimen_that_has_lost_acknowledged_load_is_not_written_to()
    {
        using var relay = new Relay(() => server.Address());
        using var client = TestServer.Connect(relay.Address);
        var id = await server.NewSpecimenAsync();
        await using var rig = await client.OpenRigStreamAsync(id, RigStart.AtEnd);
        await rig.SendSamplesAsync(Signal.AsMemory(..100));
        await rig.FlushAsync();
        relay.IsDown = true;
        relay.Cut();
        await server.Client.DeleteSpecimenAsync(new() { SpecimenId = id });
        await server.Client.CreateSpecimenAsync(new() { SpecimenId = id, Material = TestServer.Alclad });
        relay.IsDown = false;

        Assert.Equal(StatusCode.DataLoss, (await Assert.ThrowsAsync<FatigueException>(() => rig.CompleteAsync())).StatusCode);
    }

    [Fact]
    public async Task Another_load_of_the_same_length_does_not_pass_for_an_acknowledgement()
    {
        using var relay = new Relay(() => server.Address());
        using var client = TestServer.Connect(relay.Address);
        var id = await server.NewSpecimenAsync();
        await using var rig = await client.OpenRigStreamAsync(id, RigStart.AtEnd);
        relay.IsDown = true;
        relay.Cut();
        await rig.SendSamplesAsync(Signal.AsMemory(100..200));
        await server.Client.DeleteSpecimenAsync(new() { SpecimenId = id });
        await server.Client.CreateSpecimenAsync(new() { SpecimenId = id, Material = TestServer.Alclad });
        await using var other = await server.Client.OpenRigStreamAsync(id, RigStart.AtEnd);
        await other.SendSamplesAsync(Signal.AsMemory(..100));
        await other.CompleteAsync();
        relay.IsDown = false;

        Assert.Equal(StatusCode.DataLoss, (await Assert.ThrowsAsync<FatigueException>(() => rig.FlushAsync())).StatusCode);
        await server.AssertHoldsAsync(id, Signal[..100]);
    }

    [Fact]
    public async Task Reconnecting_gives_up_after_its_timeout()
    {
        using var relay = new Relay(() => server.Address());
        using var client = TestServer.Connect(relay.Address, new() { ReconnectTimeout = TimeSpan.FromMilliseconds(300) });
        await using var rig = await client.OpenRigStreamAsync(await server.NewSpecimenAsync(), RigStart.AtEnd);
        relay.IsDown = true;
        relay.Cut();

        Assert.Equal(StatusCode.Unavailable, (await Assert.ThrowsAsync<FatigueException>(() => rig.CompleteAsync())).StatusCode);
    }

    [Fact]
    public async Task A_message_that_is_too_large_is_not_tried_for_ever()
    {
        var strict = new TestServer { MaxMessageBytes = 4096 };
        await strict.InitializeAsync();
        await using var rig = await strict.Client.OpenRigStreamAsync(await strict.NewSpecimenAsync(), RigStart.AtEnd);
        await rig.SendSamplesAsync(Signal.AsMemory(..1000));

        var error = await Assert.ThrowsAsync<FatigueException>(() => rig.CompleteAsync());

        await strict.DisposeAsync();
        Assert.Equal(StatusCode.ResourceExhausted, error.StatusCode);
    }

    [Fact]
    public async Task Disposing_of_the_client_ends_its_rig_streams()
    {
        var client = TestServer.Connect(server.Address());
        await using var rig = await client.OpenRigStreamAsync(await server.NewSpecimenAsync(), RigStart.AtEnd);
        client.Dispose();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => rig.CompleteAsync());
    }
}
