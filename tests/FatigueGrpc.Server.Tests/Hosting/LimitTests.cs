using FatigueGrpc.Server.Hosting;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;

namespace FatigueGrpc.Server.Tests.Hosting;

public sealed class LimitTests
{
    [Fact]
    public async Task A_message_past_the_usual_limits_of_gRPC_and_Kestrel_is_taken()
    {
        await using var server = await ServerFixture.StartAsync();

        var answer = await server.Life.PredictLifeAsync(Rigs.Prediction(Rigs.Samples(new double[4_000_000])));

        Assert.Equal(4_000_000, answer.Status.SamplesApplied);
    }

    [Fact]
    public async Task A_message_past_the_limit_is_refused_and_what_came_before_is_kept()
    {
        await using var server = await ServerFixture.StartAsync(settings => settings with { MaxMessageBytes = 8000 });
        await server.Specimens.CreateAsync();
        var (call, _) = await server.Specimens.OpenAsync();

        await call.SendAsync(0, Rigs.Samples(new double[990]));
        await call.SendAsync(990, Rigs.Samples(new double[1000]));

        Assert.Equal(990, (await call.ResponseStream.NextAsync()).Progress.Position);
        await Refused.WithAsync(StatusCode.ResourceExhausted, call.ResponseStream.NextAsync);
        await Refused.WithAsync(
            StatusCode.ResourceExhausted, server.Life.PredictLifeAsync(Rigs.Prediction(Rigs.Samples(new double[1000]))));
    }

    [Fact]
    public async Task Too_many_tests_or_stages_are_refused()
    {
        await using var server = await ServerFixture.StartAsync();
        var tests = new FitCurvesRequest
        {
            Tests = { Enumerable.Repeat(new FatigueTest { MaxStressMpa = 100, StressRatio = 0, Cycles = 1000 }, 200_001) },
        };
        var stages = new Load { Stages = new() { Stages = { Enumerable.Repeat(new Stage(), 2_000_001) } } };

        await Refused.FieldAsync("tests", server.Curves.FitCurvesAsync(tests));
        await Refused.FieldAsync("loads", server.Life.PredictLifeAsync(Rigs.Prediction(stages)));
    }

    [Fact]
    public async Task One_stream_too_many_is_refused_until_another_ends()
    {
        // More than the 100 that one connection carries by default, past which a client would wait in silence.
        await using var server = await ServerFixture.StartAsync(settings => settings with { MaxOpenStreams = 120 });
        await server.Specimens.CreateAsync();
        var watches = Enumerable.Range(0, 120).Select(_ => server.Specimens.WatchSpecimen(new() { SpecimenId = Rigs.Id })).ToList();
        await Task.WhenAll(watches.Select(watch => watch.ResponseStream.NextAsync()));

        var refusal = await Refused.WithAsync(StatusCode.ResourceExhausted, () => server.Specimens.OpenAsync());

        Assert.Contains("120 open streams", refusal.Status.Detail);
        Assert.Equal(0, await server.Specimens.PositionAsync());
        watches[0].Dispose();
        await Eventually.TrueAsync(() => server.Server.Services.GetRequiredService<OpenStreams>().Count == 119);
        Assert.Equal(0, (await server.Specimens.OpenAsync()).First.Progress.Position);
    }
}
