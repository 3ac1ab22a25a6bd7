using FatigueGrpc.Server.Storage;
using FatigueGrpc.Server.Telemetry;
using FatigueGrpc.Server.Tracking;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.LivePage;

/// <summary>Runs each simulated test to its end, again and again, through the same code as a real rig.</summary>
internal sealed class DemoRig(
    SpecimenStore store, SpecimenRegistry registry, SpecimenEditor editor, LoadAppender appender, ILogger<DemoRig> logger)
    : BackgroundService
{
    private const int SecondsPerMinute = 60;

    // A specimen outlives its prediction for a while, so that the page shows a survivor too.
    private const int SecondsPastPrediction = 20;

    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(30);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(DemoSpecimen.Tests.Select(test => RepeatAsync(test, stoppingToken)));

    private async Task RepeatAsync(DemoSpecimen[] test, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            await TryAsync(test, () => RunAsync(test, stopping));
            await TryAsync(test, () => Task.Delay(Rest, stopping));
        }

        await TryAsync(test, () => RemoveAsync(test));
    }

    private async Task RunAsync(DemoSpecimen[] test, CancellationToken stopping)
    {
        await RemoveAsync(test);
        foreach (var demo in test)
        {
            await registry.CreateAsync(demo.Definition.Clone(), stopping);
        }

        var (writer, position, secondsPast) = (Guid.NewGuid().ToString(), 0L, 0);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (var second = 0; secondsPast < SecondsPastPrediction && await timer.WaitForNextTickAsync(stopping); second++)
        {
            if (second % SecondsPerMinute < SecondsPerMinute - test[0].PauseSeconds)
            {
                var answers = await Task.WhenAll(test.Select(demo => appender.AppendAsync(
                    new() { SpecimenId = demo.Id, WriterId = writer, Position = position, Load = demo.SecondFrom(position) }, stopping)));
                position = answers[0].Progress.Position;
                secondsPast += answers[0].Status?.Summary.Failed == true ? 1 : 0;
            }
        }

        foreach (var demo in test)
        {
            var outcome = new SpecimenOutcome { Kind = demo == test[0] ? SpecimenOutcomeKind.Broken : SpecimenOutcomeKind.Stopped };
            await editor.UpdateAsync(
                new() { Specimen = new() { Id = demo.Id, Outcome = outcome }, UpdateMask = new() { Paths = { "outcome" } } }, stopping);
        }
    }

    // The labels tell the demo's own specimen, which a killed server may have left, from a real one of the same id.
    private async Task RemoveAsync(DemoSpecimen[] test)
    {
        foreach (var demo in test)
        {
            if (await store.FindAsync(demo.Id, CancellationToken.None) is { } found
                && found.Definition.Labels.Equals(demo.Definition.Labels))
            {
                await store.TryDeleteAsync(demo.Id, CancellationToken.None);
            }
        }
    }

    private async Task TryAsync(DemoSpecimen[] test, Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (RpcException error)
        {
            logger.DemoHeldUp(test[0].Id, error.Status.Detail);
        }
        catch (OperationCanceledException)
        {
            // The server is stopping, and the specimens have yet to be removed.
        }
    }
}
