using System.Diagnostics;
using System.Runtime.ExceptionServices;
using FatigueGrpc.Core;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Server.Tracking;

/// <summary>
/// One StreamLoad call after its start. Messages go on being applied while a commit is under way, and the next commit
/// covers them all, so the disk's latency does not set the pace. No answer leaves before the commit that covers it.
/// </summary>
internal sealed class LoadStreamCall(
    TrackedSpecimen specimen,
    Func<Task> commit,
    long? statusEvery,
    IAsyncStreamReader<StreamLoadRequest> requests,
    IServerStreamWriter<StreamLoadResponse> responses)
{
    // Past this the call stops reading, and flow control holds the client back.
    private const int MaxUnanswered = 1024;

    // A backlog is read without ever waiting. Rigs that are all behind would keep the threads from pings and other calls.
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(0.5);

    private List<StreamLoadResponse> _unanswered = [];
    private Task _answering = Task.CompletedTask;
    private Task<bool> _reading = Task.FromResult(true);
    private long _lastStatusPosition = specimen.Position;

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        try
        {
            var refusal = await ReceiveAsync(ending.Token);
            await _answering;
            if (_unanswered.Count > 0)
            {
                await CommitAndAnswerAsync();
            }

            refusal?.Throw();
        }
        finally
        {
            // Kestrel reuses the stream's buffers once the call returns, so nothing may still be using them.
            await ending.CancelAsync();
            await Task.WhenAll(_reading, _answering).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Receives until the client ends, a message is refused or the server stops. What came before is still good then.</summary>
    private async Task<ExceptionDispatchInfo?> ReceiveAsync(CancellationToken cancellationToken)
    {
        try
        {
            var worked = TimeSpan.Zero;
            while (await NextAsync(cancellationToken))
            {
                var start = Stopwatch.GetTimestamp();
                _unanswered.Add(Accept(requests.Current, cancellationToken));
                worked += Stopwatch.GetElapsedTime(start);
                if (worked >= Turn)
                {
                    worked = TimeSpan.Zero;
                    await Task.Yield();
                }
            }

            return null;
        }
        catch (Exception refusal) when (refusal is InvalidInputException or RpcException or InvalidProtocolBufferException)
        {
            return ExceptionDispatchInfo.Capture(refusal);
        }
    }

    /// <summary>Waits for the next message, and meanwhile starts a commit whenever none is under way.</summary>
    private async Task<bool> NextAsync(CancellationToken cancellationToken)
    {
        _reading = requests.MoveNext(cancellationToken);
        while (true)
        {
            if (_answering.IsCompleted || _unanswered.Count >= MaxUnanswered)
            {
                await _answering;
                if (_unanswered.Count == 0)
                {
                    return await _reading;
                }

                _answering = CommitAndAnswerAsync();
            }

            if (await Task.WhenAny(_reading, _answering) == _reading)
            {
                return await _reading;
            }
        }
    }

    private StreamLoadResponse Accept(StreamLoadRequest request, CancellationToken cancellationToken)
    {
        if (request.Start is not null)
        {
            throw new InvalidInputException("start", $"Only the first message is a start. Send load, or open another call.");
        }

        var failedBefore = specimen.FailedRules;
        if (request.Load is { } load)
        {
            specimen.Apply(request.HasPosition ? request.Position : null, load, cancellationToken);
        }

        var response = new StreamLoadResponse { Progress = specimen.Progress() };
        var isDue = specimen.Position - _lastStatusPosition >= statusEvery;
        if (isDue || request.IncludeStatus || request.Load is null || specimen.FailedRules != failedBefore)
        {
            (response.Status, _lastStatusPosition) = (specimen.Status(), specimen.Position);
        }

        return response;
    }

    // Up to its first wait this runs between two messages, so the commit is of exactly the state that the answers report.
    private async Task CommitAndAnswerAsync()
    {
        (var answers, _unanswered) = (_unanswered, []);
        await commit();
        var details = specimen.Details.Fields;
        for (var i = 0; i < answers.Count; i++)
        {
            if (details.Alarms.Count > 0)
            {
                var position = answers[i].Progress.Position;
                answers[i].Alarms.Add(AlarmRules.Raised(details).Where(alarm => alarm.Position <= position));
            }

            responses.WriteOptions = i < answers.Count - 1 ? new(WriteFlags.BufferHint) : WriteOptions.Default;
            await responses.WriteAsync(answers[i]);
        }
    }
}
