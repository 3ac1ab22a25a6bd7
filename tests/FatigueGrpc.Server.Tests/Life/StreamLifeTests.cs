using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;
using static FatigueGrpc.Client.Loads;
using static FatigueGrpc.Server.Tests.Life.Predictions;

namespace FatigueGrpc.Server.Tests.Life;

public class StreamLifeTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_stream_a_unary_call_and_a_stream_resumed_on_another_server_agree(int seed)
    {
        var random = new Random(seed);
        Load[] loads = [.. Enumerable.Range(0, 12).Select(i => random.Next(3) == 0
            ? FromStages(StageAtRatio(100 + random.Next(100), random.NextDouble() - 0.5, random.Next(3) * 500))
            : FromSamples(Signals.NarrowBand(random.Next(5000), i, deviation: 45)))];
        var unary = await server.PredictAsync(
            new PredictLifeRequest { Material = Dd16, Settings = FourRules, Loads = { loads }, IncludeCheckpoint = true });
        var streamed = await StreamAsync(server, Start(), [.. loads.Select(WithCheckpoint)]);

        await using var other = await ServerFixture.StartAsync();
        var resumed = await StreamAsync(other, Start(streamed[5].Status.Checkpoint), [.. loads[5..].Select(WithCheckpoint)]);
        Assert.Equal(unary, streamed[^1].Status);
        Assert.Equal(unary, resumed[^1].Status);
    }

    [Fact]
    public async Task Samples_are_answered_as_often_as_asked_and_a_failure_at_once()
    {
        var start = Start();
        start.StatusEverySamples = 300;
        var quiet = new StreamLifeRequest { Load = FromSamples(Signals.Sine(5, 100, 10)) };
        var answers = await StreamAsync(server, start, quiet, quiet, quiet, quiet, new() { Load = FromSamples([700.0]) }, quiet);
        Assert.Equal([0, 300, 401, 501], answers.Select(answer => answer.Status.SamplesApplied));
        Assert.Equal([1, 4, 6, 7], answers.Select(answer => answer.MessagesApplied));
        Assert.Equal(400, answers[2].Status.Outcomes[0].Failure.Sample);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public async Task A_bad_sample_is_named_and_the_state_is_as_before_its_message(double bad)
    {
        using var call = server.Life.StreamLife();
        await call.RequestStream.WriteAsync(new() { Start = Start() });
        await call.RequestStream.WriteAsync(WithCheckpoint(FromSamples([0.0, 100, 10])));
        await call.RequestStream.WriteAsync(new() { Load = FromSamples([0, 5, bad, 0, 1]) });
        var answers = new List<StreamLifeResponse>();
        var message = await Refused.FieldAsync("load.samples.doubles[2]", async () =>
        {
            await foreach (var answer in call.ResponseStream.ReadAllAsync())
            {
                answers.Add(answer);
            }
        });
        Assert.Contains("Sample 5 ", message);
        Assert.Equal(3, answers.Count);
        Assert.Equal(answers[1], answers[2]);
    }

    [Fact]
    public async Task A_damaged_checkpoint_or_one_of_another_material_is_refused()
    {
        var checkpoint = (await StreamAsync(server, Start(), WithCheckpoint(FromStages(StageAtRatio(200, 0.1, 10)))))[^1].Status.Checkpoint;
        var foreign = Start(checkpoint);
        foreign.Material = Alclad;
        Assert.Contains("another material", await Refused.FieldAsync("start.checkpoint", () => StreamAsync(server, foreign)));
        var cut = Start(ByteString.CopyFrom(checkpoint.Span[..^1]));
        Assert.Contains("damaged", await Refused.FieldAsync("start.checkpoint", () => StreamAsync(server, cut)));
    }

    [Fact]
    public async Task Floats_with_a_scale_and_an_offset_are_the_stresses_that_they_stand_for()
    {
        float[] force = [.. Signals.Sine(300, 8, -4).Select(sample => (float)sample)];
        var start = Start();
        start.Settings.Signal = new() { ScaleMpa = 12.5, OffsetMpa = 50, SampleRateHz = 200 };
        var scaled = (await StreamAsync(server, start, new StreamLifeRequest { Load = FromSamples(force) }))[^1].Status;
        var plain = await server.PredictAsync(SignalRequest(Dd16, [.. force.Select(sample => (sample * 12.5) + 50)]));
        Assert.Equal(plain.Outcomes.Select(outcome => outcome.Damage), scaled.Outcomes.Select(outcome => outcome.Damage));
        Assert.All(scaled.Outcomes, outcome => Close.To(outcome.RemainingCycles / 10, outcome.RemainingSeconds, 0.01));
    }

    private static StreamLifeStart Start(ByteString? checkpoint = null) =>
        new() { Material = Dd16, Settings = FourRules, Checkpoint = checkpoint ?? ByteString.Empty };

    private static StreamLifeRequest WithCheckpoint(Load load) => new() { Load = load, IncludeCheckpoint = true };

    private static async Task<List<StreamLifeResponse>> StreamAsync(
        ServerFixture target, StreamLifeStart start, params StreamLifeRequest[] requests)
    {
        using var call = target.Life.StreamLife();
        var answers = call.ResponseStream.ReadAllAsync().ToListAsync();
        await call.RequestStream.WriteAsync(new() { Start = start });
        foreach (var request in requests)
        {
            await call.RequestStream.WriteAsync(request);
        }

        await call.RequestStream.CompleteAsync();
        return await answers;
    }
}
