using CsCheck;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Client.Tests;

public class RigStreamTests(TestServer server) : IClassFixture<TestServer>
{
    private static readonly double[] Signal = TestServer.Signal(30_000);

    [Fact]
    public Task A_load_sent_again_resumes_wherever_it_stopped_and_however_it_is_cut() =>
        Gen.Select(Gen.Int[0, Signal.Length], Gen.Int[500, 20_000]).SampleAsync(
            async (stop, block) =>
            {
                var id = await server.NewSpecimenAsync();
                await SendAsync(id, RigStart.FromBeginning, Signal[..stop]);
                await using var rig = await server.Client.OpenRigStreamAsync(id, RigStart.FromBeginning);
                foreach (var chunk in Signal.Chunk(block))
                {
                    await rig.SendSamplesAsync(chunk);
                }

                Assert.Equal(Signal.Length, (await rig.CompleteAsync()).SamplesApplied);
                await server.AssertHoldsAsync(id, Signal);
            },
            seed: "0N0XIzNsQ0O2",
            iter: 10,
            threads: 1);

    [Fact]
    public async Task Stages_and_floats_resume_too_and_a_finished_load_adds_nothing()
    {
        var id = await server.NewSpecimenAsync();
        Stage[] stages = [Loads.StageAtRatio(241, -0.2, 10), Loads.StageBetween(200, 20, 5), Loads.StageBetween(150, 0, 1)];
        foreach (var (stageCount, sampleCount) in new[] { (2, 0), (3, 2), (3, 4), (3, 4) })
        {
            await using var rig = await server.Client.OpenRigStreamAsync(id, RigStart.FromBeginning);
            await rig.SendStagesAsync(stages[..stageCount]);
            await rig.SendSamplesAsync(new float[] { 0, 90.1f, 10, 70 }.AsMemory(0, sampleCount));
            var status = await rig.CompleteAsync();
            Assert.Equal((stageCount, sampleCount), (status.StagesApplied, status.SamplesApplied));
        }
    }

    [Fact]
    public async Task Load_that_the_last_writer_adds_during_a_replay_is_skipped_too()
    {
        var id = await server.NewSpecimenAsync();
        await SendAsync(id, RigStart.AtEnd, Signal[..100]);
        await using var rig = await server.Client.OpenRigStreamAsync(id, RigStart.FromBeginning);
        await SendAsync(id, RigStart.AtEnd, Signal[100..9_000]);

        await rig.SendSamplesAsync(Signal);
        await rig.CompleteAsync();

        await server.AssertHoldsAsync(id, Signal);
    }

    [Theory]
    [InlineData(1, 200, "does not begin with them")]
    [InlineData(0, 50, "has only 50")]
    public async Task Another_load_is_refused_and_the_real_rig_goes_on(int from, int to, string problem)
    {
        var id = await server.NewSpecimenAsync();
        await using var rig = await server.Client.OpenRigStreamAsync(id, RigStart.AtEnd);
        await rig.SendSamplesAsync(Signal.AsMemory(..100));
        await rig.FlushAsync();

        var error = await Assert.ThrowsAsync<FatigueException>(() => SendAsync(id, RigStart.FromBeginning, Signal[from..to]));
        await rig.SendSamplesAsync(Signal.AsMemory(100..));
        await rig.CompleteAsync();

        Assert.Contains(problem, error.Message);
        await server.AssertHoldsAsync(id, Signal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Statuses_come_as_often_as_asked(bool useGrpcWeb)
    {
        using var client = TestServer.Connect(server.Address(useGrpcWeb), new() { UseGrpcWeb = useGrpcWeb });
        await using var rig = await client.OpenRigStreamAsync(await server.NewSpecimenAsync(), RigStart.AtEnd, statusEverySamples: 200);
        foreach (var chunk in Signal[..500].Chunk(100))
        {
            await rig.SendSamplesAsync(chunk);
            await rig.FlushAsync();
        }

        await rig.CompleteAsync();
        Assert.Equal([0, 200, 400, 500], await rig.ReadStatusesAsync().Select(status => status.SamplesApplied).ToListAsync());
    }

    [Fact]
    public async Task Disposing_delivers_what_was_sent()
    {
        var id = await server.NewSpecimenAsync();
        await using (var rig = await server.Client.OpenRigStreamAsync(id, RigStart.AtEnd))
        {
            await rig.SendSamplesAsync(Signal);
        }

        await server.AssertHoldsAsync(id, Signal);
    }

    [Fact]
    public async Task A_refusal_that_no_call_has_thrown_is_thrown_on_disposing()
    {
        var rig = await server.Client.OpenRigStreamAsync(await server.NewSpecimenAsync(), RigStart.AtEnd);
        await rig.SendSamplesAsync(Signal.AsMemory(..100));
        await rig.SendSamplesAsync(new[] { 0, double.NaN });

        var error = await Assert.ThrowsAsync<FatigueException>(() => rig.DisposeAsync().AsTask());

        Assert.Equal((StatusCode.InvalidArgument, 100), (error.StatusCode, rig.AcknowledgedPosition));
    }

    private async Task SendAsync(string id, RigStart start, double[] samples)
    {
        await using var rig = await server.Client.OpenRigStreamAsync(id, start);
        await rig.SendSamplesAsync(samples);
        await rig.CompleteAsync();
    }
}
