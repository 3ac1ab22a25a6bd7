using System.Runtime.CompilerServices;
using FatigueGrpc.Server.Hosting;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Tracking;

/// <summary>
/// Serves WatchSpecimen. When the database has changed, one query finds which of the watched specimens have, and each of those is
/// read once for all of its watchers. Watchers of a specimen that does not change cost nothing.
/// </summary>
internal sealed class SpecimenWatchers(
    SpecimenStore store, SpecimenOverview overview, SpecimenReader reader, ChangeSignal changes, OpenStreams streams)
{
    private static readonly TimeSpan ShortestPeriod = TimeSpan.FromMilliseconds(250);

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Watched> _watched = [];
    private bool _isComparing;

    /// <summary>The specimen now, and again after each change. It ends only with an error.</summary>
    public async IAsyncEnumerable<Specimen> WatchAsync(string id, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, streams.Draining);
        var watched = Join(Names.Checked(id, "specimen_id"));
        try
        {
            Specimen? sent = null;
            while (!ending.IsCancellationRequested)
            {
                var (reading, outdated) = Read(id, watched);
                var specimen = await reading.WaitAsync(cancellationToken);
                if (specimen is null || (sent is not null && !specimen.CreateTime.Equals(sent.CreateTime)))
                {
                    throw sent is null ? SpecimenErrors.NotFound(id) : SpecimenErrors.Deleted(id);
                }

                if (!specimen.Equals(sent))
                {
                    yield return sent = specimen;
                }

                await Task.WhenAll(outdated, Task.Delay(ShortestPeriod, ending.Token))
                    .WaitAsync(ending.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            cancellationToken.ThrowIfCancellationRequested();
            throw OpenStreams.Drained();
        }
        finally
        {
            Leave(id, watched);
        }
    }

    private Watched Join(string id)
    {
        lock (_lock)
        {
            var watched = _watched.TryGetValue(id, out var known) ? known : _watched[id] = new();
            watched.Watchers++;

            // A new watcher must not start from a reading that is older than its call.
            watched.Outdate();
            if (!_isComparing)
            {
                _isComparing = true;
                using (ExecutionContext.SuppressFlow())
                {
                    _ = Task.Run(CompareWhileWatchedAsync);
                }
            }

            return watched;
        }
    }

    private void Leave(string id, Watched watched)
    {
        lock (_lock)
        {
            if (--watched.Watchers == 0)
            {
                _watched.Remove(id);
            }
        }
    }

    private (Task<Specimen?> Reading, Task Outdated) Read(string id, Watched watched)
    {
        lock (_lock)
        {
            if (!watched.IsRead)
            {
                // The reading is shared, so it must not count as this call's work, nor end with this call.
                using (ExecutionContext.SuppressFlow())
                {
                    var earlier = watched.Reading;
                    (watched.Reading, watched.IsRead) = (Task.Run(() => ReadAfterAsync(earlier, id)), true);
                }
            }

            return (watched.Reading, watched.Outdated.Task);
        }
    }

    // One reading at a time, so that no watcher sees a state older than the one before.
    private async Task<Specimen?> ReadAfterAsync(Task earlier, string id)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return await store.FindAsync(id, CancellationToken.None) is { } stored ? reader.Describe(stored) : null;
    }

    private async Task CompareWhileWatchedAsync()
    {
        while (true)
        {
            var change = changes.Next;
            KeyValuePair<string, Watched>[] watched;
            lock (_lock)
            {
                watched = [.. _watched];
                if (watched.Length == 0)
                {
                    _isComparing = false;
                    return;
                }
            }

            var briefs = await BriefsAsync(watched.Select(each => each.Key));
            lock (_lock)
            {
                foreach (var (id, each) in watched)
                {
                    var brief = briefs.GetValueOrDefault(id);
                    if (brief is null || brief != each.Brief)
                    {
                        each.Brief = brief;
                        each.Outdate();
                    }
                }
            }

            await Task.WhenAll(Task.Delay(ShortestPeriod), ChangeSignal.WaitAsync(change, CancellationToken.None));
        }
    }

    // Where the database fails, every specimen is read again, and so each watcher gets the error.
    private async Task<Dictionary<string, SpecimenBrief>> BriefsAsync(IEnumerable<string> ids)
    {
        try
        {
            return (await overview.BriefsAsync(ids, int.MaxValue, CancellationToken.None)).ToDictionary(brief => brief.Id);
        }
        catch (RpcException)
        {
            return [];
        }
    }

    private sealed class Watched
    {
        public int Watchers { get; set; }

        public SpecimenBrief? Brief { get; set; }

        public bool IsRead { get; set; }

        public Task<Specimen?> Reading { get; set; } = Task.FromResult<Specimen?>(null);

        public TaskCompletionSource Outdated { get; private set; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Outdate()
        {
            Outdated.SetResult();
            (IsRead, Outdated) = (false, new(TaskCreationOptions.RunContinuationsAsynchronously));
        }
    }
}
