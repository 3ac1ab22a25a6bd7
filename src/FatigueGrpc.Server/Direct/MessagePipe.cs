using System.Threading.Channels;
using Grpc.Core;

namespace FatigueGrpc.Server.Direct;

/// <summary>One direction of a direct stream. It holds few messages, so a fast writer waits for its reader.</summary>
/// <param name="take">Copies a message. What it throws ends the stream, and goes to the reader.</param>
/// <param name="callEnded">Ends any wait.</param>
internal sealed class MessagePipe<T>(Func<T, T> take, CancellationToken callEnded)
    : IClientStreamWriter<T>, IServerStreamWriter<T>, IAsyncStreamReader<T>
    where T : class
{
    private const int Capacity = 2;

    private readonly Channel<T> _messages = Channel.CreateBounded<T>(Capacity);
    private T? _current;

    public WriteOptions? WriteOptions { get; set; }

    public T Current => _current ?? throw new InvalidOperationException("No message has been read.");

    public Task WriteAsync(T message) => WriteAsync(message, CancellationToken.None);

    /// <summary>A service passes its call's token, which is watched anyway.</summary>
    public async Task WriteAsync(T message, CancellationToken cancellationToken)
    {
        try
        {
            await _messages.Writer.WriteAsync(take(message), callEnded);
        }
        catch (RpcException refusal)
        {
            End(refusal);
            throw;
        }
        catch (Exception error) when (error is OperationCanceledException or ChannelClosedException)
        {
            throw Ended();
        }
    }

    public Task CompleteAsync()
    {
        End(null);
        return Task.CompletedTask;
    }

    /// <summary>The reader gets the messages that are waiting, and then the error if there is one.</summary>
    public void End(RpcException? error) => _messages.Writer.TryComplete(error);

    public async Task<bool> MoveNext(CancellationToken cancellationToken)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(callEnded, cancellationToken);
        try
        {
            return await _messages.Reader.WaitToReadAsync(either.Token) && _messages.Reader.TryRead(out _current);
        }
        catch (OperationCanceledException)
        {
            throw Ended();
        }
    }

    private static RpcException Ended() => new(new Status(StatusCode.Cancelled, "The call has ended."));
}
