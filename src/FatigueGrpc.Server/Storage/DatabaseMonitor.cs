using System.Diagnostics;
using FatigueGrpc.Server.Telemetry;

namespace FatigueGrpc.Server.Storage;

/// <summary>Opens the database before the server listens, and then checks once a second whether it can be used.</summary>
internal sealed class DatabaseMonitor(Database database, IHostApplicationLifetime lifetime, ILogger<DatabaseMonitor> logger)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    // A frozen database accepts connections and answers nothing, and the driver's own timeouts take much longer to say so.
    private static readonly TimeSpan ProbePatience = TimeSpan.FromSeconds(3);

    private volatile bool _isUp;
    private long _upSince;
    private string? _lastCause;

    public bool IsUp => _isUp;

    /// <summary>How long the database has been usable without a break.</summary>
    public TimeSpan UpTime => _isUp ? Stopwatch.GetElapsedTime(Volatile.Read(ref _upSince)) : TimeSpan.Zero;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        // A database that is merely down must not keep the stateless calls from being served.
        if (await ProbeAsync(cancellationToken) is { } failure && !database.MayPass(failure))
        {
            throw new ServerStartException($"The database cannot be used ({database.Description}). {failure.Message}", failure);
        }

        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Period);
        try
        {
            while (await timer.WaitForNextTickAsync(stoppingToken))
            {
                await WatchAsync(ProbeAsync(stoppingToken), stoppingToken);
            }
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            // The calls have drained by now. After a failed start the host would log this exception as a crash.
            database.Abandon();
        }
    }

    private async Task WatchAsync(Task probe, CancellationToken stopping)
    {
        for (var waited = Period; await Task.WhenAny(probe, Task.Delay(Period, stopping)) != probe; waited += Period)
        {
            stopping.ThrowIfCancellationRequested();
            if (waited >= ProbePatience)
            {
                Down($"It has not answered for {ProbePatience.TotalSeconds} seconds.");
                if (lifetime.ApplicationStopping.IsCancellationRequested)
                {
                    database.Abandon();
                }
            }
        }

        await probe;
    }

    private async Task<Exception?> ProbeAsync(CancellationToken cancellationToken)
    {
        try
        {
            await database.ProbeAsync(cancellationToken);
            if (!_isUp)
            {
                Volatile.Write(ref _upSince, Stopwatch.GetTimestamp());
                logger.DatabaseUp(database.Description);
            }

            if (database.TakeReadFailure() is { } failure && _isUp)
            {
                logger.ReadFailed(failure.Message);
            }

            (_isUp, _lastCause) = (true, null);
            return null;
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            Down(failure.Message);
            return failure;
        }
    }

    private void Down(string cause)
    {
        if (cause != _lastCause)
        {
            logger.DatabaseDown(cause);
        }

        (_isUp, _lastCause) = (false, cause);
    }
}
