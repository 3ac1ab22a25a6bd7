using System.Diagnostics;
using System.Threading.Channels;
using FatigueGrpc.Server.Telemetry;

namespace FatigueGrpc.Server.Storage;

/// <summary>Group commit: whatever arrives while one transaction is being synced goes into the next, and shares its sync.</summary>
internal sealed class CommitQueue : IAsyncDisposable
{
    private const int MaxGroup = 512;

    // A call has one commit waiting at most, so the calls bound the queue.
    private readonly Channel<Waiting> _queue = Channel.CreateUnbounded<Waiting>(new() { SingleReader = true });
    private readonly ServerMetrics _metrics;
    private readonly ChangeSignal _changes;
    private readonly Database? _database;
    private readonly Task _committing;

    public CommitQueue(ServerMetrics metrics, ChangeSignal changes, Database? database = null)
    {
        (_metrics, _changes, _database) = (metrics, changes, database);
        // The loop outlives the call that first needed it, and must not carry that call's trace along.
        using (ExecutionContext.SuppressFlow())
        {
            _committing = Task.Run(CommitGroupsAsync);
        }
    }

    /// <summary>True once the state is durable; false, with nothing stored, if the specimen is locked, changed or deleted.</summary>
    public Task<bool> TryCommitAsync(SpecimenCommit commit)
    {
        var waiting = new Waiting(commit, new(TaskCreationOptions.RunContinuationsAsynchronously));
        ObjectDisposedException.ThrowIf(!_queue.Writer.TryWrite(waiting), this);
        return waiting.Outcome.Task;
    }

    public async ValueTask DisposeAsync()
    {
        _queue.Writer.TryComplete();
        await _committing;
    }

    private async Task CommitGroupsAsync()
    {
        while (await _queue.Reader.WaitToReadAsync())
        {
            List<Waiting> group = [];
            while (group.Count < MaxGroup && _queue.Reader.TryRead(out var waiting))
            {
                group.Add(waiting);
            }

            await CommitAsync(group);
        }
    }

    private async Task CommitAsync(List<Waiting> group)
    {
        try
        {
            var start = Stopwatch.GetTimestamp();
            if (await _database.Required().CommitAsync(group.ConvertAll(waiting => waiting.Commit)) is { } isStored)
            {
                _metrics.GroupCommitted(Stopwatch.GetElapsedTime(start));
                Finish(group, isStored);
            }
            else
            {
                // Another session has locked a row other than a state. Each commit goes alone, so that only that specimen waits.
                group.ForEach(waiting => _ = CommitAloneAsync(waiting));
            }
        }
        catch (Exception failure)
        {
            group.ForEach(waiting => waiting.Outcome.TrySetException(failure));
        }
    }

    private async Task CommitAloneAsync(Waiting waiting)
    {
        try
        {
            var database = _database.Required();
            Finish(
                [waiting],
                await database.WriteAsync((_, transaction) => database.StoreAsync(transaction, [waiting.Commit]), CancellationToken.None));
        }
        catch (Exception failure)
        {
            waiting.Outcome.TrySetException(failure);
        }
    }

    private void Finish(List<Waiting> group, bool[] isStored)
    {
        _changes.Changed();
        foreach (var (i, (commit, outcome)) in group.Index())
        {
            if (isStored[i])
            {
                _metrics.StateStored(commit.State.Position - commit.FromPosition);
            }

            outcome.SetResult(isStored[i]);
        }
    }

    private sealed record Waiting(SpecimenCommit Commit, TaskCompletionSource<bool> Outcome);
}
