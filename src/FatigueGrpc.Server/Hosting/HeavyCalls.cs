using System.Threading.RateLimiting;
using FatigueGrpc.V1;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace FatigueGrpc.Server.Hosting;

/// <summary>Runs long calculations a few at a time and off the thread pool, so that quick calls and rigs never wait behind them.</summary>
internal sealed class HeavyCalls(ServerSettings settings) : IDisposable
{
    // About a millisecond of work each.
    private const int LightStages = 1000;
    private const int LightSamples = 100_000;
    private const int LightPoints = 100;

    private readonly ConcurrencyLimiter _limiter = new(new()
    {
        PermitLimit = settings.MaxHeavyCalls,
        QueueLimit = settings.MaxQueuedHeavyCalls,
        QueueProcessingOrder = QueueProcessingOrder.OldestFirst,
    });

    public long Running => settings.MaxHeavyCalls - _limiter.GetStatistics()!.CurrentAvailablePermits;

    public long Queued => _limiter.GetStatistics()!.CurrentQueuedCount;

    public static bool Includes(object request) => request switch
    {
        PredictLifeRequest prediction => prediction.Repeat || IsLong(prediction.Loads),
        EvaluateCurveRequest evaluation => evaluation.CalculateSize() > LightPoints * 100,
        FitCurvesRequest or CompareModelsRequest or ValidateExponentRequest or BacktestRequest => true,
        _ => false,
    };

    public async Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancellationToken)
    {
        using var turn = await _limiter.AcquireAsync(1, cancellationToken);
        if (!turn.IsAcquired)
        {
            throw CallErrors.Of(
                StatusCode.ResourceExhausted,
                $"The server is at its limit of {settings.MaxHeavyCalls} heavy calls running and {settings.MaxQueuedHeavyCalls} waiting. "
                + "Try again shortly, or raise MaxHeavyCalls or MaxQueuedHeavyCalls.");
        }

        return await Task.Factory.StartNew(work, cancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();
    }

    public void Dispose() => _limiter.Dispose();

    private static bool IsLong(RepeatedField<Load> loads)
    {
        long stages = loads.Count, samples = 0;
        for (var i = 0; i < loads.Count; i++)
        {
            stages += loads[i].Stages?.Stages.Count ?? 0;
            samples += loads[i].Samples is { } chunk ? chunk.Doubles.Count + chunk.Floats.Count : 0;
        }

        return stages > LightStages || samples > LightSamples;
    }
}
