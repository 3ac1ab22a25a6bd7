using FatigueGrpc.Server.Storage;
using FatigueGrpc.Server.Telemetry;
using FatigueGrpc.Server.Tracking;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.LivePage;

/// <summary>Loads each simulated specimen to failure, again and again, by the same road as a real rig.</summary>
internal sealed class DemoRig(SpecimenStore store, SpecimenRegistry registry, LoadAppender appender, ILogger<DemoRig> logger)
    : BackgroundService
{
    private const int SecondsPerMinute = 60;

    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(30);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(DemoSpecimen.All.Select(demo => RepeatAsync(demo, stoppingToken)));

    private async Task RepeatAsync(DemoSpecimen demo, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            await TryAsync(demo, () => TestAsync(demo, stopping));
            await TryAsync(demo, () => Task.Delay(Rest, stopping));
        }

        await TryAsync(demo, () => RemoveAsync(demo));
    }

    private async Task TestAsync(DemoSpecimen demo, CancellationToken stopping)
    {
        await RemoveAsync(demo);
        await registry.CreateAsync(demo.Definition(), stopping);
        var request = new AppendLoadRequest { SpecimenId = demo.Id, WriterId = Guid.NewGuid().ToString(), Position = 0 };
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (var second = 0; await timer.WaitForNextTickAsync(stopping); second++)
        {
            if (second % SecondsPerMinute >= SecondsPerMinute - demo.PauseSeconds)
            {
                continue;
            }

            request.Load = demo.SecondFrom(request.Position);
            var answer = await appender.AppendAsync(request, stopping);
            request.Position = answer.Progress.Position;
            if (answer.Status is { } status && status.Outcomes.All(outcome => outcome.Failure is not null))
            {
                return;
            }
        }
    }

    // The labels tell the demo's own specimen, which a killed server may have left, from a real one of the same id.
    private async Task RemoveAsync(DemoSpecimen demo)
    {
        if (await store.FindAsync(demo.Id, CancellationToken.None) is { } found && found.Definition.Labels.Equals(demo.Definition().Labels))
        {
            await store.TryDeleteAsync(demo.Id, CancellationToken.None);
        }
    }

    private async Task TryAsync(DemoSpecimen demo, Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (RpcException error)
        {
            logger.DemoHeldUp(demo.Id, error.Status.Detail);
        }
        catch (OperationCanceledException)
        {
            // The server is stopping, and the specimen has yet to be removed.
        }
    }
}
