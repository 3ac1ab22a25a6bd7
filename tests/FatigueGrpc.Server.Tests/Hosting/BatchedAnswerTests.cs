using FatigueGrpc.Server.Tests.Support;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Hosting;

public sealed class BatchedAnswerTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    [InlineData(50)]
    public async Task Messages_sent_ahead_are_each_answered_in_order_without_waiting_for_more(int count)
    {
        using var call = server.Life.StreamLife();
        await call.RequestStream.WriteAsync(new() { Start = new() { Material = Rigs.Alclad() } });
        await call.ResponseStream.NextAsync();

        // The hint makes the messages arrive together.
        for (var i = 1; i <= count; i++)
        {
            call.RequestStream.WriteOptions = i < count ? new(WriteFlags.BufferHint) : null;
            await call.RequestStream.WriteAsync(new() { Load = Rigs.Samples(Rigs.Noise(10, i)) });
        }

        for (var i = 1; i <= count; i++)
        {
            var answer = await call.ResponseStream.NextAsync();
            Assert.Equal((i + 1, 10 * i), (answer.MessagesApplied, answer.Status.SamplesApplied));
        }

        await call.RequestStream.WriteAsync(new() { Load = Rigs.Samples(1, 2) });
        await call.RequestStream.WriteAsync(new() { Load = Rigs.Samples(double.NaN) });
        Assert.True((await call.ResponseStream.NextAsync()).Status.Checkpoint.IsEmpty);
        Assert.False((await call.ResponseStream.NextAsync()).Status.Checkpoint.IsEmpty);
        await Refused.WithAsync(StatusCode.InvalidArgument, call.ResponseStream.NextAsync);
    }
}
