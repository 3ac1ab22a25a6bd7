using FatigueGrpc.Server.Telemetry;

namespace FatigueGrpc.Server.Storage;

/// <summary>Opens the database before the server listens, and then looks once a second whether it can be used.</summary>
internal sealed class DatabaseMonitor(Database database, ILogger<DatabaseMonitor> logger) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private volatile bool _isUp;
    private string? _lastCause;

    public bool IsUp => _isUp;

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
                await ProbeAsync(stoppingToken);
            }
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            // After a failed start the host would log this as a crash.
        }
    }

    private async Task<Exception?> ProbeAsync(CancellationToken cancellationToken)
    {
        try
        {
            await database.ProbeAsync(cancellationToken);
            if (!_isUp)
            {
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
            if (failure.Message != _lastCause)
            {
                logger.DatabaseDown(failure.Message);
            }

            (_isUp, _lastCause) = (false, failure.Message);
            return failure;
        }
    }
}
