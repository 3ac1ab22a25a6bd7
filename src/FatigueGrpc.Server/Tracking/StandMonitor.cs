using System.Diagnostics;
using FatigueGrpc.Server.Storage;
using Grpc.Core;

namespace FatigueGrpc.Server.Tracking;

/// <summary>Raises the alarms of rigs that have gone quiet, and counts specimens for the metrics. Every replica runs one.</summary>
internal sealed class StandMonitor(
    SpecimenOverview overview,
    SpecimenEditor editor,
    SpecimenReader reader,
    DatabaseMonitor database,
    StandTelemetry telemetry,
    ServerSettings settings) : BackgroundService
{
    // However many specimens there are, the monitor rests this many times as long as it works.
    private const int RestPerWork = 10;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(10);

    // No rig can send while the server or its database is down, so each gets its quiet time, or this long, to come back.
    private static readonly TimeSpan ReconnectTime = TimeSpan.FromMinutes(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var rest = Period;
        while (true)
        {
            await Task.Delay(rest, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stoppingToken.IsCancellationRequested)
            {
                return;
            }

            var start = Stopwatch.GetTimestamp();
            await TryAsync(() => RaiseQuietAlarmsAsync(stoppingToken), stoppingToken);
            await TryAsync(() => settings.Telemetry ? CountAsync(stoppingToken) : Task.CompletedTask, stoppingToken);
            rest = TimeSpan.FromTicks(Math.Clamp(RestPerWork * Stopwatch.GetElapsedTime(start).Ticks, Period.Ticks, LongestRest.Ticks));
        }
    }

    private async Task RaiseQuietAlarmsAsync(CancellationToken stopping)
    {
        var upTime = database.UpTime;
        await Parallel.ForEachAsync(
            await overview.QuietAsync(upTime < ReconnectTime ? upTime : TimeSpan.MaxValue, stopping),
            new ParallelOptions { MaxDegreeOfParallelism = 4, CancellationToken = stopping },
            async (id, _) => await TryAsync(() => editor.RaiseQuietAlarmAsync(id, stopping), stopping));
    }

    private async Task CountAsync(CancellationToken stopping)
    {
        await reader.FillLifeUsedAsync(stopping);
        telemetry.Counted(await overview.CountAsync(stopping));
    }

    private async Task TryAsync(Func<Task> step, CancellationToken stopping)
    {
        try
        {
            await step().WaitAsync(stopping);
        }
        catch (Exception error) when (error is RpcException or OperationCanceledException)
        {
            // The database is down, the specimen is locked or deleted, or the server is stopping. The next round tries again.
        }
        catch (Exception error)
        {
            // A fault here must not stop the server, as one in a background service would.
            telemetry.CheckFailed(error);
        }
    }
}
