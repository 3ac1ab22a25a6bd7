using FatigueGrpc.Core;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Server.Mapping;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Server.Services;

/// <summary>One StreamLife call after its start: applies each message, and decides which to answer.</summary>
internal sealed class LifeCall(LifeTracker tracker, long statusEverySamples, IServerStreamWriter<V1.StreamLifeResponse> responses)
{
    private readonly long _statusEverySamples = statusEverySamples >= 0
        ? statusEverySamples
        : throw new InvalidInputException(
            "status_every_samples", $"{statusEverySamples} is negative. Give 0 to have every message answered.");

    private long _messages = 1;
    private (long Messages, long Samples, int FailedRules) _answered;

    public static V1.LifeStatus StatusOf(LifeTracker tracker, LoadReport? report, bool includeCheckpoint)
    {
        var status = StatusMapping.ToMessage(tracker.Status(), report);
        status.Checkpoint = includeCheckpoint ? UnsafeByteOperations.UnsafeWrap(tracker.Checkpoint()) : ByteString.Empty;
        return status;
    }

    /// <summary>Runs the call to its end. The reader stands on the start.</summary>
    public async Task RunAsync(IAsyncStreamReader<V1.StreamLifeRequest> requests, CancellationToken cancellationToken)
    {
        await AnswerAsync(null, requests.Current.IncludeCheckpoint);
        try
        {
            while (await requests.MoveNext(cancellationToken))
            {
                var request = requests.Current;
                var report = request.IncludeStages ? new LoadReport() : null;
                Apply(request, report, cancellationToken);
                if (IsDue(request))
                {
                    await AnswerAsync(report, request.IncludeCheckpoint);
                }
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
                tracker.Apply(load, report, cancellationToken);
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
        _answered = (_messages, tracker.SamplesApplied, tracker.FailedRules);
        return responses.WriteAsync(new() { Status = StatusOf(tracker, report, includeCheckpoint), MessagesApplied = _messages });
    }
}
