using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using FatigueGrpc.V1;

namespace FatigueGrpc.Client.Internal;

/// <summary>
/// What comes back on a stream: its statuses, and how it ended. They are taken off the wire whether or not
/// the caller reads them, or a server with answers to give would stop reading and the two would wait for each other.
/// </summary>
internal sealed class StatusFeed
{
    private const int Capacity = 256;

    private readonly Channel<LifeStatus> _unread =
        Channel.CreateBounded<LifeStatus>(new BoundedChannelOptions(Capacity) { FullMode = BoundedChannelFullMode.DropOldest });

    private volatile LifeStatus _latest = new();
    private volatile bool _hasEnded;
    private ExceptionDispatchInfo? _error;

    public ChangeSignal Changed { get; } = new();

    public LifeStatus Latest => _latest;

    public bool HasEnded => _hasEnded;

    /// <summary>Whether the caller has been given the error that ended the stream.</summary>
    public bool HasThrown { get; private set; }

    public void Publish(LifeStatus status)
    {
        _latest = status;
        _unread.Writer.TryWrite(status);
    }

    /// <summary>Runs the receiving side to its end, and keeps its error for the caller's next call.</summary>
    public async Task RunAsync(Func<Task> receive)
    {
        try
        {
            await receive().ConfigureAwait(false);
        }
        catch (Exception error)
        {
            (error as FatigueException)?.LastStatus = _latest;
            _error = ExceptionDispatchInfo.Capture(error);
        }

        _hasEnded = true;
        _unread.Writer.Complete();
        Changed.Raise();
    }

    /// <summary>Waits for a condition that the receiving side brings about. Throws if the stream ends first.</summary>
    public async Task WaitUntilAsync(Func<bool> condition, CancellationToken cancellationToken)
    {
        await Changed.WaitUntilAsync(() => _hasEnded || condition(), cancellationToken).ConfigureAwait(false);
        if (!condition())
        {
            ThrowIfEnded();
        }
    }

    public async Task WaitForEndAsync(CancellationToken cancellationToken)
    {
        await Changed.WaitUntilAsync(() => _hasEnded, cancellationToken).ConfigureAwait(false);
        ThrowIfFailed();
    }

    public void ThrowIfEnded()
    {
        if (_hasEnded)
        {
            ThrowIfFailed();
            throw new InvalidOperationException("The stream has ended. Open a new stream to continue.");
        }
    }

    public async IAsyncEnumerable<LifeStatus> ReadAllAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await foreach (var status in _unread.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
        {
            yield return status;
        }

        ThrowIfFailed();
    }

    public void ThrowIfFailed()
    {
        HasThrown |= _error is not null;
        _error?.Throw();
    }
}
