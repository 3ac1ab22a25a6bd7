namespace FatigueGrpc.Server.Admission;

/// <summary>What one call holds of a budget.</summary>
internal sealed class Reservation(MemoryBudget budget, TimeSpan patience)
{
    private long _bytes;

    public bool IsLarge => _bytes > MemoryBudget.SmallBytes;

    /// <summary>Grows the reservation to at least this size.</summary>
    public async ValueTask EnsureAsync(long bytes, CancellationToken cancellationToken)
    {
        var more = bytes - _bytes;
        if (more > 0)
        {
            await budget.TakeAsync(more, bytes, patience, cancellationToken);
            Interlocked.Add(ref _bytes, more);
        }
    }

    public void Release()
    {
        if (_bytes > 0)
        {
            budget.Return(Interlocked.Exchange(ref _bytes, 0));
        }
    }
}
