using Grpc.Core;

namespace FatigueGrpc.Client.Tests;

public class SharedConnectionTests(TestServer server) : IClassFixture<TestServer>
{
    [Fact]
    public async Task Refusals_and_cancellations_in_the_middle_of_a_send_leave_the_connection_open()
    {
        using var relay = new Relay(() => server.Address());
        using var client = TestServer.Connect(relay.Address);
        await using var bystander = await client.OpenLifeStreamAsync(new() { Material = TestServer.Alclad });
        var good = TestServer.Signal(1_000_000);
        double[] bad = [double.NaN, .. good];

        await Parallel.ForAsync(0, 120, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (round, _) =>
        {
            await using var stream = await client.OpenLifeStreamAsync(new() { Material = TestServer.Alclad }, CancellationToken.None);
            if (round % 3 == 0)
            {
                using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(2));
                await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
                {
                    while (true)
                    {
                        await stream.SendSamplesAsync(good, cancellation.Token);
                    }
                });
                return;
            }

            var error = await Assert.ThrowsAsync<FatigueException>(async () =>
            {
                await stream.SendSamplesAsync(bad, CancellationToken.None);
                await stream.CompleteAsync(CancellationToken.None);
            });
            Assert.Equal(StatusCode.InvalidArgument, error.StatusCode);
        });

        await bystander.SendSamplesAsync(new double[] { 0, 100, 0 });
        Assert.Equal(1, (await bystander.CompleteAsync()).CyclesApplied);
        Assert.Equal(1, relay.Connections);
    }

    [Fact]
    public async Task The_rig_streams_of_a_whole_structure_share_one_connection()
    {
        using var relay = new Relay(() => server.Address());
        using var client = TestServer.Connect(relay.Address);
        var signal = TestServer.Signal(1000);
        var rigs = new Dictionary<string, RigStream>();
        for (var gauge = 0; gauge < 120; gauge++)
        {
            var id = await server.NewSpecimenAsync();
            rigs[id] = await client.OpenRigStreamAsync(id, RigStart.FromBeginning);
        }

        await Task.WhenAll(rigs.Select(async pair =>
        {
            await using var rig = pair.Value;
            await rig.SendSamplesAsync(signal);
            await rig.CompleteAsync();
            await server.AssertHoldsAsync(pair.Key, signal);
        }));

        Assert.Equal(1, relay.Connections);
    }

    [Fact]
    public async Task A_request_does_not_end_while_a_write_is_running()
    {
        using var transport = new RefusingTransport();
        using var client = TestServer.Connect(server.Address(), new() { HttpHandler = transport });

        await Assert.ThrowsAsync<FatigueException>(() => client.OpenLifeStreamAsync(new() { Material = TestServer.Alclad }));

        Assert.False(await transport.EndedDuringWrite);
    }

    /// <summary>Refuses a call while its first write is waiting, as a write does for flow control.</summary>
    private sealed class RefusingTransport : HttpMessageHandler
    {
        public Task<bool> EndedDuringWrite { get; private set; } = null!;

        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var body = new WaitingBody();
            EndedDuringWrite = request.Content!.CopyToAsync(body, CancellationToken.None)
                .ContinueWith(_ => body.IsWriting, TaskScheduler.Default);
            await body.Started.Task;
            var response = new HttpResponseMessage { Version = new(2, 0), Content = new ByteArrayContent([]) };
            response.Content.Headers.ContentType = new("application/grpc");
            response.Headers.Add("grpc-status", $"{(int)StatusCode.InvalidArgument}");
            return response;
        }
    }

    private sealed class WaitingBody : MemoryStream
    {
        public TaskCompletionSource Started { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool IsWriting { get; private set; }

        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            IsWriting = true;
            Started.SetResult();
            await Task.Delay(TimeSpan.FromSeconds(5), cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            // A cancelled write takes a moment to stop.
            await Task.Delay(200, CancellationToken.None);
            IsWriting = false;
        }
    }
}
