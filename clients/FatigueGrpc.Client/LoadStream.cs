using FatigueGrpc.Client.Internal;
using FatigueGrpc.V1;

namespace FatigueGrpc.Client;

/// <summary>
/// A load on its way to the server. Sending waits while the server is behind, and never waits for the caller to read.
/// A refusal comes as a <see cref="FatigueException"/> from a later call, at the latest from <see cref="CompleteAsync"/>.
/// </summary>
public abstract class LoadStream : IAsyncDisposable
{
    private readonly SemaphoreSlim _turn = new(1, 1);
    private readonly CancellationTokenSource _abort = new();
    private bool _isClosedForSending;
    private bool _isDisposed;

    private protected LoadStream()
    {
    }

    /// <summary>The last status received. It may be behind what has been sent.</summary>
    public LifeStatus Latest => Feed.Latest;

    private protected StatusFeed Feed { get; } = new();

    /// <summary>Ends with the call, and never throws.</summary>
    private protected Task Receiving { get; private set; } = Task.CompletedTask;

    /// <summary>Sends any number of samples. The memory may be reused once the task ends.</summary>
    /// <remarks>A cancelled send may have sent a part of its load, so the stream takes no more after one.</remarks>
    public Task SendSamplesAsync(ReadOnlyMemory<double> samples, CancellationToken cancellationToken = default) =>
        SendAsync(Chunks.Of(samples), cancellationToken);

    /// <inheritdoc cref="SendSamplesAsync(ReadOnlyMemory{double}, CancellationToken)"/>
    public Task SendSamplesAsync(ReadOnlyMemory<float> samples, CancellationToken cancellationToken = default) =>
        SendAsync(Chunks.Of(samples), cancellationToken);

    /// <summary>Sends any number of stages, 8,192 to a message. An error's index counts within its message.</summary>
    public Task SendStagesAsync(IEnumerable<Stage> stages, CancellationToken cancellationToken = default) =>
        SendAsync(Chunks.Of(stages), cancellationToken);

    /// <summary>
    /// The statuses as they come, until the stream ends. Reading is optional: of those unread the last 256 are kept,
    /// and a failure stays in every later status.
    /// </summary>
    public IAsyncEnumerable<LifeStatus> ReadStatusesAsync(CancellationToken cancellationToken = default) =>
        Feed.ReadAllAsync(cancellationToken);

    /// <summary>Ends the load, waits until the server has taken all of it, and returns the last status.</summary>
    public async Task<LifeStatus> CompleteAsync(CancellationToken cancellationToken = default)
    {
        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            _isClosedForSending = true;
            await EndLoadAsync().ConfigureAwait(false);
            await Feed.WaitForEndAsync(cancellationToken).ConfigureAwait(false);
            return Latest;
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Closes the stream. A rig stream waits up to ten seconds for acknowledgements, and throws if any are missing.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_isDisposed)
        {
            return;
        }

        _isDisposed = _isClosedForSending = true;
        GC.SuppressFinalize(this);
        try
        {
            await BeforeClosingAsync().ConfigureAwait(false);
        }
        finally
        {
            Abort();
            await Receiving.ConfigureAwait(false);
        }
    }

    private protected abstract Task WriteAsync(Load load, CancellationToken cancellationToken);

    private protected abstract Task EndLoadAsync();

    private protected virtual Task BeforeClosingAsync() => Task.CompletedTask;

    private protected void Abort() => _abort.Cancel();

    /// <summary>Starts the receiving side and takes the first step. A stream that fails to open is closed here.</summary>
    private protected async Task OpenAsync(Func<CancellationToken, Task> receive, Func<Task> firstStep)
    {
        Receiving = Feed.RunAsync(() => receive(_abort.Token));
        try
        {
            await firstStep().ConfigureAwait(false);
        }
        catch (Exception error)
        {
            (error as FatigueException)?.LastStatus = null;
            await DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Runs one caller's sends without another's between them.</summary>
    private protected async Task InTurnAsync(Func<Task> send, CancellationToken cancellationToken)
    {
        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            Feed.ThrowIfEnded();
            if (_isClosedForSending)
            {
                throw new InvalidOperationException("The stream takes no more load: it was completed, or a send was interrupted.");
            }

            // It stays closed if the send throws, because the caller cannot know how much of it went.
            _isClosedForSending = true;
            await send().ConfigureAwait(false);
            _isClosedForSending = false;
        }
        finally
        {
            _turn.Release();
        }
    }

    private Task SendAsync(IEnumerable<Load> loads, CancellationToken cancellationToken) => InTurnAsync(
        async () =>
        {
            foreach (var load in loads)
            {
                await WriteAsync(load, cancellationToken).ConfigureAwait(false);
            }
        },
        cancellationToken);
}
