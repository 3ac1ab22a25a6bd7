using FatigueGrpc.Core;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Server.Mapping;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Server.Services;

/// <summary>One StreamLife call after its start: applies each message, and decides which to answer.</summary>
internal sealed class LifeCall(LifeTracker tracker, long statusEverySamples, IServerStreamWriter<V1.StreamLifeResponse> responses)
{
    private const int MaxBatched = 8;
    private const int MaxRoutineSamples = 16_384;

    private static readonly WriteOptions Buffered = new(WriteFlags.BufferHint);

    private readonly long _statusEverySamples = statusEverySamples >= 0
        ? statusEverySamples
        : throw new InvalidInputException(
            "status_every_samples", $"{statusEverySamples} is negative. Give 0 to have every message answered.");

    private long _messages = 1;
    private int _batched;
    private (long Messages, long Samples, int FailedRules) _answered;

    public static V1.LifeStatus StatusOf(LifeTracker tracker, LoadReport? report, bool includeCheckpoint)
    {
        var status = StatusMapping.ToMessage(tracker.Status(), report);
        status.Checkpoint = includeCheckpoint ? UnsafeByteOperations.UnsafeWrap(tracker.Checkpoint()) : ByteString.Empty;
        return status;
    }

    /// <summary>Runs the call to its end. The reader is at the start message.</summary>
    public async Task RunAsync(IAsyncStreamReader<V1.StreamLifeRequest> requests, CancellationToken cancellationToken)
    {
        await AnswerAsync(null, requests.Current.IncludeCheckpoint);
        try
        {
            for (var hasNext = await requests.MoveNext(cancellationToken); hasNext;)
            {
                hasNext = await HandleAsync(requests, cancellationToken);
            }
        }
        catch (Exception error) when (error is InvalidInputException or RpcException && !cancellationToken.IsCancellationRequested)
        {
            // A refused message, or a server that is stopping, must not cost the client the load so far.
            await AnswerAsync(null, includeCheckpoint: true);
            throw;
        }

        if (_answered.Messages < _messages)
        {
            await AnswerAsync(null, includeCheckpoint: false);
        }
    }

    /// <summary>Applies and answers the current message, and moves to the next.</summary>
    private async ValueTask<bool> HandleAsync(IAsyncStreamReader<V1.StreamLifeRequest> requests, CancellationToken cancellationToken)
    {
        var request = requests.Current;
        var report = request.IncludeStages ? new LoadReport() : null;
        Apply(request, report, cancellationToken);
        var isDue = IsDue(request);
        if (isDue && IsRoutine(request) && tracker.FailedRules == _answered.FailedRules)
        {
            return await AnswerInBatchAsync(requests, cancellationToken);
        }

        await (isDue ? AnswerAsync(report, request.IncludeCheckpoint) : Task.CompletedTask);
        // An idle stream must not keep its last message alive, since memory is no longer reserved for it.
        (request, report) = (null, null);
        return await requests.MoveNext(cancellationToken);
    }

    /// <summary>While more short messages are waiting, their answers share one write to the socket.</summary>
    private async ValueTask<bool> AnswerInBatchAsync(IAsyncStreamReader<V1.StreamLifeRequest> requests, CancellationToken cancellationToken)
    {
        var response = Answer(null, includeCheckpoint: false);
        var next = requests.MoveNext(cancellationToken);
        var isFollowed = _statusEverySamples == 0 && next.IsCompletedSuccessfully && await next && IsRoutine(requests.Current);
        _batched = isFollowed && _batched < MaxBatched ? _batched + 1 : 0;
        responses.WriteOptions = _batched > 0 ? Buffered : null;
        // Kestrel reuses the stream's buffers once the call returns, so the read must end even if the write fails.
        await Task.WhenAll(responses.WriteAsync(response, CancellationToken.None), next);
        return await next;
    }

    private static bool IsRoutine(V1.StreamLifeRequest request) =>
        request is { Load.Samples: { } samples, IncludeStages: false, IncludeCheckpoint: false }
        && samples.Doubles.Count + samples.Floats.Count <= MaxRoutineSamples;

    private void Apply(V1.StreamLifeRequest request, LoadReport? report, CancellationToken cancellationToken)
    {
        if (request.Start is not null)
        {
            throw new InvalidInputException("start", $"Only the first message may be a start. Open another call for another part.");
        }

        try
        {
            if (request.Load is { } load)
            {
                tracker.Consume(load, report, cancellationToken);
            }
        }
        catch (InvalidInputException error)
        {
            throw error.Within("load");
        }

        _messages++;
    }

    private bool IsDue(V1.StreamLifeRequest request) =>
        request.Load?.Samples is null
        || request.IncludeStages
        || request.IncludeCheckpoint
        || tracker.SamplesApplied - _answered.Samples >= _statusEverySamples
        || tracker.FailedRules > _answered.FailedRules;

    private Task AnswerAsync(LoadReport? report, bool includeCheckpoint)
    {
        responses.WriteOptions = null;
        return responses.WriteAsync(Answer(report, includeCheckpoint));
    }

    private V1.StreamLifeResponse Answer(LoadReport? report, bool includeCheckpoint)
    {
        _answered = (_messages, tracker.SamplesApplied, tracker.FailedRules);
        return new() { Status = StatusOf(tracker, report, includeCheckpoint), MessagesApplied = _messages };
    }
}
