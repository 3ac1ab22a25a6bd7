using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Tracking;

[Collection(nameof(Stores))]
public sealed class StreamLoadTests(Stores stores)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task Every_message_is_answered_in_order_and_only_once_it_is_stored(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var server = await database.StartServerAsync();
        await server.Specimens.CreateAsync();
        var signal = Rigs.Noise(30_000);
        var (call, first) = await server.Specimens.OpenAsync();

        var sending = SendAllAsync(call, signal, 10);
        for (var position = 10; position <= signal.Length; position += 10)
        {
            var answer = await call.ResponseStream.NextAsync();
            Assert.Equal((position, null), (answer.Progress.Position, answer.Status));
            if (position % 1500 == 0)
            {
                Assert.InRange(await database.QueryAsync<long>("SELECT load_position FROM fatigue_states"), position, signal.Length);
            }
        }

        await sending;
        Assert.False(await call.ResponseStream.MoveNext());
        Assert.Equal((0, 0), (first.Progress.Position, first.Status.CyclesApplied));
        var stateless = await server.Life.PredictLifeAsync(Rigs.Prediction(Rigs.Samples(signal)));
        Rigs.AssertSameState(stateless.Status, (await server.Specimens.GetAsync()).Specimen.Status);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task The_history_is_bounded_even_and_true(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        await server.Specimens.CreateAsync();
        var signal = Rigs.Noise(20_000);
        var (call, _) = await server.Specimens.OpenAsync();

        await Task.WhenAll(SendAllAsync(call, signal, 10), call.ResponseStream.ReadAllAsync().CountAsync().AsTask());

        // 20,000 positions fit into 256 spans of 128, and each span keeps the first message that ends in it.
        var firstInEachSpan = Enumerable.Range(1, 2000).Select(message => 10L * message).DistinctBy(position => position / 128);
        var history = await server.Specimens.HistoryAsync();
        Assert.Equal(firstInEachSpan.Append(20_000), history.Select(point => point.Position));
        var then = (await server.Life.PredictLifeAsync(Rigs.Prediction(Rigs.Samples(signal[..(int)history[80].Position])))).Status;
        Assert.Equal(then.CyclesApplied, history[80].CyclesApplied);
        Assert.Equal([Rule.IsoDamage, Rule.Miner], history[80].Damages.Select(rule => rule.Rule));
        Assert.Equal(1, history[80].Damages[0].Damage / then.Outcomes[0].Damage, Rigs.CutTolerance);
    }

    [Fact]
    public async Task A_status_comes_when_due_when_asked_for_and_at_once_on_a_failure()
    {
        await using var server = await ServerFixture.StartAsync();
        await server.Specimens.CreateAsync();
        var (call, _) = await server.Specimens.OpenAsync(new() { SpecimenId = Rigs.Id, StatusEverySamples = 4 });

        Assert.Null((await call.ExchangeAsync(0, Rigs.Samples(0, 100))).Status);
        Assert.Equal(4, (await call.ExchangeAsync(2, Rigs.Samples(0, 100))).Status.SamplesApplied);
        await call.RequestStream.WriteAsync(new());
        Assert.Equal(4, (await call.ResponseStream.NextAsync()).Status.SamplesApplied);
        Assert.Equal(4, (await call.ExchangeAsync(4, Rigs.Samples(500))).Status.Outcomes[0].Failure.Sample);
        Assert.Null((await call.ExchangeAsync(5, Rigs.Samples(499))).Status);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_refused_message_ends_the_call_after_those_before_it_are_acknowledged(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        await server.Specimens.CreateAsync();
        var (call, _) = await server.Specimens.OpenAsync();

        await call.SendAsync(0, Rigs.Samples(0, 100));
        await call.SendAsync(2, Rigs.FirstStage());
        await call.SendAsync(3, Rigs.Samples(0, double.PositiveInfinity));

        Assert.Equal(2, (await call.ResponseStream.NextAsync()).Progress.Position);
        Assert.Equal(3, (await call.ResponseStream.NextAsync()).Progress.Position);
        await Refused.FieldAsync("load.samples.doubles[1]", call.ResponseStream.NextAsync);
        Assert.Equal(3, (await server.Specimens.OpenAsync()).First.Progress.Position);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_stale_writer_is_fenced_off_and_stays_so_when_it_reconnects(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var one = await database.StartServerAsync();
        await using var other = await database.StartServerAsync();
        await one.Specimens.CreateAsync();
        var asOld = new StreamLoadStart { SpecimenId = Rigs.Id, WriterId = "old" };
        var (stale, _) = await one.Specimens.OpenAsync(asOld);
        await stale.ExchangeAsync(0, Rigs.Samples(0, 100));

        var (fresh, first) = await other.Specimens.OpenAsync();

        Assert.Equal(2, first.Progress.Position);
        await Refused.WithAsync(StatusCode.Aborted, () => stale.ExchangeAsync(2, Rigs.Samples(0)));
        await Refused.WithAsync(StatusCode.Aborted, () => one.Specimens.OpenAsync(asOld));
        Assert.Equal(3, (await fresh.ExchangeAsync(2, Rigs.Samples(10))).Progress.Position);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_writers_old_call_gives_way_to_its_new_one(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        await server.Specimens.CreateAsync();
        var start = new StreamLoadStart { SpecimenId = Rigs.Id, WriterId = "rig" };
        var (old, _) = await server.Specimens.OpenAsync(start);
        var (renewed, _) = await server.Specimens.OpenAsync(start);

        await Refused.WithAsync(StatusCode.Unavailable, () => old.ExchangeAsync(0, Rigs.Samples(0, 100)));
        Assert.Equal(2, (await renewed.ExchangeAsync(0, Rigs.Samples(0, 100))).Progress.Position);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_stream_never_writes_to_a_new_specimen_of_the_same_id(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        await server.Specimens.CreateAsync();
        var (call, _) = await server.Specimens.OpenAsync();
        await server.Specimens.DeleteSpecimenAsync(new() { SpecimenId = Rigs.Id });
        await server.Specimens.CreateAsync();
        await server.Specimens.OpenAsync();

        await Refused.WithAsync(StatusCode.NotFound, () => call.ExchangeAsync(0, Rigs.Samples(0, 100)));
        Assert.Equal(0, await server.Specimens.PositionAsync());
    }

    [Fact]
    public async Task The_start_comes_first_and_once()
    {
        await using var server = await ServerFixture.StartAsync();
        await server.Specimens.CreateAsync();
        using var unstarted = server.Specimens.StreamLoad();
        var (started, _) = await server.Specimens.OpenAsync();

        await Refused.FieldAsync("start", () => unstarted.ExchangeAsync(0, Rigs.Samples(0)));
        await started.RequestStream.WriteAsync(new() { Start = new() { SpecimenId = Rigs.Id } });
        await Refused.FieldAsync("start", started.ResponseStream.NextAsync);
        await Refused.WithAsync(StatusCode.NotFound, () => server.Specimens.OpenAsync(new() { SpecimenId = "unknown" }));
    }

    private static async Task SendAllAsync(
        AsyncDuplexStreamingCall<StreamLoadRequest, StreamLoadResponse> call, double[] signal, int length)
    {
        for (var position = 0; position < signal.Length; position += length)
        {
            await call.SendAsync(position, Loads.FromSamples(signal.AsSpan(position, length)));
        }

        await call.RequestStream.CompleteAsync();
    }
}
