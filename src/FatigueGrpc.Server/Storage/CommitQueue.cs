using System.Data.Common;
using System.Diagnostics;
using System.Threading.Channels;
using FatigueGrpc.Server.Telemetry;

namespace FatigueGrpc.Server.Storage;

/// <summary>Group commit: whatever arrives while one transaction is being synced goes into the next, and shares its sync.</summary>
internal sealed class CommitQueue : IAsyncDisposable
{
    private const int MaxGroup = 512;

    private const string Update = """
        UPDATE fatigue_states
        SET revision = revision + 1, load_position = $3, load_crc32 = $4, load_unix_ms = $5, load_marks = $6, checkpoint = $7
        WHERE specimen_id = $1 AND revision = $2
        """;

    // A call has one commit waiting at most, so the calls bound the queue.
    private readonly Channel<Waiting> _queue = Channel.CreateUnbounded<Waiting>(new() { SingleReader = true });
    private readonly ServerMetrics _metrics;
    private readonly Database? _database;
    private readonly Task _committing;

    public CommitQueue(ServerMetrics metrics, Database? database = null)
    {
        (_metrics, _database) = (metrics, database);
        // The loop outlives the call that first needed it, and must not carry that call's trace along.
        using (ExecutionContext.SuppressFlow())
        {
            _committing = Task.Run(CommitGroupsAsync);
        }
    }

    /// <summary>True once the state is durable; false, with nothing stored, if the specimen was written or deleted meanwhile.</summary>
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

            // Replicas that lock rows in one order cannot deadlock.
            group.Sort((a, b) => string.CompareOrdinal(a.Commit.SpecimenId, b.Commit.SpecimenId));
            try
            {
                await CommitAsync(group);
            }
            catch (Exception failure)
            {
                group.ForEach(waiting => waiting.Outcome.TrySetException(failure));
            }
        }
    }

    private async Task CommitAsync(List<Waiting> group)
    {
        var start = Stopwatch.GetTimestamp();
        var commits = group.ConvertAll(waiting => waiting.Commit);
        var changed = await _database.Required().WriteAsync((_, transaction) => WriteAsync(transaction, commits), CancellationToken.None);
        _metrics.GroupCommitted(Stopwatch.GetElapsedTime(start));
        for (var i = 0; i < group.Count; i++)
        {
            if (changed[i] == 1)
            {
                _metrics.StateStored(commits[i].State.Position - commits[i].FromPosition);
            }

            group[i].Outcome.SetResult(changed[i] == 1);
        }
    }

    private async Task<int[]> WriteAsync(DbTransaction transaction, List<SpecimenCommit> commits)
    {
        var database = _database.Required();
        var changed = await database.ExecuteEachAsync(transaction, Update, commits.ConvertAll(Values));
        await HistoryTable.AddAsync(database, transaction, [.. commits.Where((_, i) => changed[i] == 1)]);
        return changed;
    }

    private static object[] Values(SpecimenCommit commit)
    {
        var state = commit.State;
        return [commit.SpecimenId, state.Revision - 1, state.Position, (long)state.Crc32, state.LoadUnixMs, state.Marks, state.Checkpoint];
    }

    private sealed record Waiting(SpecimenCommit Commit, TaskCompletionSource<bool> Outcome);
}
