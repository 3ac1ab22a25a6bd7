using FatigueGrpc.Server.Admission;
using Grpc.Core;

namespace FatigueGrpc.Server.Hosting;

/// <summary>Keeps the streaming calls within their limit, and ends them in good order when the server stops.</summary>
internal sealed class OpenStreams(ServerSettings settings, IHostApplicationLifetime lifetime)
{
    private readonly int _limit = Math.Min(settings.MaxOpenStreams, ServerMemory.MaxStreams(settings));
    private int _count;

    public int Count => Volatile.Read(ref _count);

    /// <summary>Cancelled once the server is told to stop.</summary>
    public CancellationToken Draining { get; } = lifetime.ApplicationStopping;

    public static RpcException Drained() =>
        CallErrors.Of(StatusCode.Unavailable, "The server is stopping. Connect again, and continue from the last response.");

    /// <summary>Takes a place until the result is disposed of, or refuses the call.</summary>
    public IDisposable Enter()
    {
        if (Interlocked.Increment(ref _count) <= _limit)
        {
            return new Place(this);
        }

        Interlocked.Decrement(ref _count);
        throw CallErrors.Of(
            StatusCode.ResourceExhausted,
            $"The server is at its limit of {_limit} open streams. "
            + $"Try again later, add a replica, or {(_limit < settings.MaxOpenStreams ? "give it more memory" : "raise MaxOpenStreams")}.");
    }

    /// <summary>The same requests, but reading them is UNAVAILABLE once the server stops. The call can still answer.</summary>
    public IAsyncStreamReader<T> UntilDrained<T>(IAsyncStreamReader<T> requests, HttpContext context)
    {
        var reader = new DrainingReader<T>(requests, Draining);
        context.Response.RegisterForDispose(reader);
        return reader;
    }

    private sealed class Place(OpenStreams streams) : IDisposable
    {
        public void Dispose() => Interlocked.Decrement(ref streams._count);
    }

    private sealed class DrainingReader<T>(IAsyncStreamReader<T> requests, CancellationToken draining) : IDisposable, IAsyncStreamReader<T>
    {
        private CancellationTokenSource? _either;
        private CancellationToken _callers;

        public T Current => requests.Current;

        public async Task<bool> MoveNext(CancellationToken cancellationToken)
        {
            // A call passes the same token for every message.
            if (_either is null || cancellationToken != _callers)
            {
                _either?.Dispose();
                (_either, _callers) = (CancellationTokenSource.CreateLinkedTokenSource(draining, cancellationToken), cancellationToken);
            }

            try
            {
                return await requests.MoveNext(_either.Token);
            }
            catch (OperationCanceledException) when (draining.IsCancellationRequested)
            {
                throw Drained();
            }
        }

        public void Dispose() => _either?.Dispose();
    }
}
