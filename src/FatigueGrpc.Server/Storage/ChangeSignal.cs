using System.Threading.Channels;

namespace FatigueGrpc.Server.Storage;

/// <summary>
/// Tells that some specimen has changed, on this server or another on the same database. It does not tell which, so a busy test
/// stand costs one notification for many commits.
/// </summary>
internal sealed class ChangeSignal(Database? database = null) : BackgroundService
{
    /// <summary>A replica may be killed between its commit and its notification, and a connection pooler may pass on none.</summary>
    public static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan AnnouncePause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ReconnectPause = TimeSpan.FromSeconds(1);

    private readonly Channel<bool> _unannounced =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private readonly TaskCompletionSource _wanted = NewSource();
    private TaskCompletionSource _next = NewSource();

    /// <summary>Completes at the next change. Take it before reading, so that no change falls between the read and the wait.</summary>
    public Task Next
    {
        get
        {
            _wanted.TrySetResult();
            return Volatile.Read(ref _next).Task;
        }
    }

    /// <summary>Waits for a task from <see cref="Next"/>, but only for so long that a lost notification does little harm.</summary>
    public static async Task WaitAsync(Task change, CancellationToken cancellationToken)
    {
        await change.WaitAsync(LongestWait, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellationToken.ThrowIfCancellationRequested();
    }

    /// <summary>This server has committed a change.</summary>
    public void Changed()
    {
        Wake();
        _unannounced.Writer.TryWrite(true);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Stopping does not wait for the two, which may be waiting for a frozen database.
        await Task.WhenAll(RepeatAsync(AnnounceAsync, stoppingToken), RepeatAsync(ListenAsync, stoppingToken))
            .WaitAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static TaskCompletionSource NewSource() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private static async Task RepeatAsync(Func<CancellationToken, Task> step, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await step(stopping);
            }
            catch (Exception failure) when (Database.IsFailure(failure))
            {
                // DatabaseMonitor logs an outage.
                await Task.Delay(ReconnectPause, stopping);
            }
        }
    }

    private void Wake() => Interlocked.Exchange(ref _next, NewSource()).SetResult();

    private async Task AnnounceAsync(CancellationToken stopping)
    {
        await _unannounced.Reader.ReadAsync(stopping);
        await database.Required().AnnounceChangeAsync(stopping);
        await Task.Delay(AnnouncePause, stopping);
    }

    // A server that nobody has ever watched needs no connection for it.
    private async Task ListenAsync(CancellationToken stopping)
    {
        await _wanted.Task.WaitAsync(stopping);
        await database.Required().ListenAsync(Wake, stopping);
    }
}
