using FatigueGrpc.Server.Hosting;
using Grpc.Core;

namespace FatigueGrpc.Server.Admission;

/// <summary>An amount of memory that calls reserve before they allocate. The larger a reservation, the less of it they may fill.</summary>
internal sealed class MemoryBudget(long capacity)
{
    /// <summary>A rig's message or a small prediction needs no more than this, and the last eighth is kept for them.</summary>
    public const long SmallBytes = 256 << 10;

    private const long MediumBytes = 4 << 20;
    private const int MaxLargeWaiters = 64;
    private const double Mebibyte = 1 << 20;

    private readonly Lock _lock = new();
    private readonly LinkedList<Waiter> _waiters = [];
    private int _largeWaiters;
    private long _used;

    public long Capacity => capacity;

    public long Used => Volatile.Read(ref _used);

    private long Largest => capacity / 4 * 3;

    /// <summary>Adds <paramref name="more"/> to a reservation, which then has <paramref name="total"/>.</summary>
    /// <exception cref="RpcException">The memory did not become free, or the budget is too small for it ever to.</exception>
    public ValueTask TakeAsync(long more, long total, TimeSpan patience, CancellationToken cancellationToken)
    {
        if (total > Largest)
        {
            var (needed, limit) = (Math.Ceiling(total / Mebibyte), Math.Floor(Largest / Mebibyte));
            throw CallErrors.TooLarge(
                $"the server's memory: it needs about {needed:N0} MiB, and the limit for one call is {limit:N0} MiB. Stream the load in smaller messages, ask for less detail, or give the server more memory.");
        }

        lock (_lock)
        {
            if (TryTake(more, total))
            {
                return default;
            }

            if (total > MediumBytes && _largeWaiters == MaxLargeWaiters)
            {
                throw Busy();
            }

            _largeWaiters += total > MediumBytes ? 1 : 0;
            return WaitAsync(_waiters.AddLast(new Waiter(more, total)), patience, cancellationToken);
        }
    }

    public void Return(long bytes)
    {
        lock (_lock)
        {
            _used -= bytes;
            for (var node = _waiters.First; node is not null;)
            {
                var next = node.Next;
                if (TryTake(node.Value.More, node.Value.Total))
                {
                    Remove(node);
                    node.Value.SetResult();
                }

                node = next;
            }
        }
    }

    private static RpcException Busy() => CallErrors.Of(
        StatusCode.ResourceExhausted, "Other calls are using the server's memory. Try again shortly, or send smaller messages.");

    private bool TryTake(long more, long total)
    {
        var fits = _used + more <= (total <= SmallBytes ? capacity : total <= MediumBytes ? capacity / 8 * 7 : Largest);
        _used += fits ? more : 0;
        return fits;
    }

    private async ValueTask WaitAsync(LinkedListNode<Waiter> node, TimeSpan patience, CancellationToken cancellationToken)
    {
        await node.Value.Task.WaitAsync(patience, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_lock)
        {
            // Memory that was granted at the last moment belongs to the caller, who will return it.
            if (node.List is null)
            {
                return;
            }

            Remove(node);
        }

        cancellationToken.ThrowIfCancellationRequested();
        throw Busy();
    }

    private void Remove(LinkedListNode<Waiter> node)
    {
        _waiters.Remove(node);
        _largeWaiters -= node.Value.Total > MediumBytes ? 1 : 0;
    }

    private sealed class Waiter(long more, long total) : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public long More => more;

        public long Total => total;
    }
}
