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
}
