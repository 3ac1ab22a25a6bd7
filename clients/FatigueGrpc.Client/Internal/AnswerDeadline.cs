using Grpc.Core;

namespace FatigueGrpc.Client.Internal;

/// <summary>
/// Cancels a call on which the server owes an answer and has been silent for too long. Keep-alive pings cannot find a frozen
/// server behind a proxy, because the proxy answers them.
/// </summary>
internal sealed class AnswerDeadline(TimeSpan timeout, CancellationToken cancellationToken) : IDisposable
{
    private readonly CancellationTokenSource _source = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
    private readonly object _gate = new();
    private int _owed;
    private bool _isDisposed;

    public TimeSpan Timeout { get; set; } = timeout;

    /// <summary>Cancelled when an answer is overdue, when the caller cancels, and on disposal.</summary>
    public CancellationToken Token => _source.Token;

    public bool IsOverdue => _source.IsCancellationRequested && !cancellationToken.IsCancellationRequested;

    /// <summary>Moves to the next response, or throws DEADLINE_EXCEEDED if it is overdue. False at the end of the call.</summary>
    public async Task<bool> ReadAsync<T>(Connection connection, IAsyncStreamReader<T> responses)
    {
        try
        {
            return await connection.ReadAsync(responses, Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var message = FormattableString.Invariant($"The server has not answered for {Timeout.TotalSeconds:0.###} s.");
            throw new FatigueException(StatusCode.DeadlineExceeded, message);
        }
    }

    public void ExpectAnswer()
    {
        lock (_gate)
        {
            if (_owed++ == 0 && !_isDisposed)
            {
                _source.CancelAfter(Timeout);
            }
        }
    }

    public void Answered()
    {
        lock (_gate)
        {
            _source.CancelAfter(--_owed > 0 ? Timeout : System.Threading.Timeout.InfiniteTimeSpan);
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
        }

        _source.Cancel();
        _source.Dispose();
    }
}
