namespace FatigueGrpc.Client.Internal;

/// <summary>A request's body that can be ended so that no write is running, and none can follow.</summary>
internal sealed class RequestBody(Stream inner) : Stream
{
    private readonly SemaphoreSlim _turn = new(1, 1);
    private readonly CancellationTokenSource _ended = new();

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Throws if a write had to be interrupted, so that half a message resets the stream instead of ending it normally.</summary>
    public async Task EndAsync()
    {
        if (await _turn.WaitAsync(0).ConfigureAwait(false))
        {
            _ended.Cancel();
            return;
        }

        _ended.Cancel();
        await _turn.WaitAsync().ConfigureAwait(false);
        throw new IOException("The call ended while a message was being sent.");
    }

    // The callers' tokens are not needed: cancelling a gRPC call ends its request, which cancels the write.
    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        InTurnAsync(token => inner.WriteAsync(buffer, offset, count, token));

#if NET
    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(InTurnAsync(token => inner.WriteAsync(buffer, token).AsTask()));
#endif

    public override Task FlushAsync(CancellationToken cancellationToken) => InTurnAsync(inner.FlushAsync);

    public override void Flush() => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private async Task InTurnAsync(Func<CancellationToken, Task> write)
    {
        await _turn.WaitAsync(_ended.Token).ConfigureAwait(false);
        try
        {
            await write(_ended.Token).ConfigureAwait(false);
        }
        finally
        {
            _turn.Release();
        }
    }
}
