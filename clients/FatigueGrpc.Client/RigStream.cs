using System.Runtime.CompilerServices;
using FatigueGrpc.Client.Internal;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Client;

/// <summary>
/// Adds load to a tracked specimen, each sample exactly once. It keeps what the server has not acknowledged, and sends that again
/// after reconnecting. If another writer takes the specimen over, it ends with <see cref="StatusCode.Aborted"/>.
/// </summary>
public sealed class RigStream : LoadStream
{
    private static readonly TimeSpan ClosingGrace = TimeSpan.FromSeconds(10);

    private readonly Outbox _outbox;
    private readonly RigWriter _writer;
    private readonly int _maxUnacknowledged;
    private Replay? _replay;
    private volatile bool _mayTakeOver;

    private RigStream(Connection connection, StreamLoadStart start)
    {
        _outbox = new Outbox(Feed.Changed);
        _writer = new RigWriter(connection, start, _outbox, Feed);
        _maxUnacknowledged = connection.Options.MaxUnacknowledged;
    }

    /// <summary>How many samples and stages of the specimen's whole load the server has durably stored.</summary>
    public long AcknowledgedPosition => _replay?.Target.Position ?? _outbox.Acknowledged;

    /// <summary>
    /// The specimen's alarms that nobody has acknowledged, oldest first, as of the server's last answer.
    /// After <see cref="FlushAsync"/> they include every alarm that the load sent so far has caused.
    /// </summary>
    public IReadOnlyList<Alarm> Alarms => _writer.Alarms;

    /// <summary>Returns each of the <see cref="Alarms"/> once, as soon as it arrives, until the stream ends.</summary>
    public async IAsyncEnumerable<Alarm> ReadAlarmsAsync([EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var lastNumber = 0;
        for (var hasEnded = false; !hasEnded;)
        {
            await Feed.Changed.WaitUntilAsync(() => Feed.HasEnded || Alarms.Any(IsNew), cancellationToken).ConfigureAwait(false);
            hasEnded = Feed.HasEnded;
            foreach (var alarm in Alarms.Where(IsNew))
            {
                lastNumber = alarm.Number;
                yield return alarm;
            }
        }

        Feed.ThrowIfFailed();

        bool IsNew(Alarm alarm) => alarm.Number > lastNumber;
    }

    /// <summary>Waits until all that was sent is durably stored. Cancelling the wait leaves the stream as it was.</summary>
    public Task FlushAsync(CancellationToken cancellationToken = default)
    {
        var end = _outbox.End;
        return Feed.WaitUntilAsync(() => _outbox.Acknowledged >= end, cancellationToken);
    }

    internal static async Task<RigStream> OpenAsync(
        Connection connection, StreamLoadStart message, RigStart start, CancellationToken cancellationToken)
    {
        var stream = new RigStream(connection, message);
        if (start == RigStart.FromBeginning)
        {
            var replayed = await stream._writer.GetSpecimenAsync(cancellationToken).ConfigureAwait(false);
            stream._replay = new Replay(replayed.Progress);
            stream.Feed.Publish(replayed.Status);
        }

        await stream.OpenAsync(stream.DeliverAsync, () => stream.TryTakeOverAsync(cancellationToken)).ConfigureAwait(false);
        return stream;
    }

    private protected override async Task WriteAsync(Load load, CancellationToken cancellationToken)
    {
        while (_replay is not null)
        {
            load = _replay.Skip(load);
            await TryTakeOverAsync(cancellationToken).ConfigureAwait(false);
            if (Chunks.LengthOf(load) == 0)
            {
                return;
            }
        }

        await Feed.WaitUntilAsync(() => _outbox.Unacknowledged < _maxUnacknowledged, cancellationToken).ConfigureAwait(false);
        Feed.ThrowIfEnded();
        _outbox.Add(load);
    }

    private protected override Task EndLoadAsync()
    {
        if (_replay is not null)
        {
            throw _replay.HasCaughtUp()
                ? new InvalidOperationException("A send was interrupted. Open another stream.")
                : _replay.TooShort();
        }

        _outbox.Close();
        return Task.CompletedTask;
    }

    private protected override async Task BeforeClosingAsync()
    {
        if (Feed.HasThrown)
        {
            return;
        }

        using var grace = new CancellationTokenSource(ClosingGrace);
        try
        {
            await FlushAsync(grace.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            var problem = $"The stream was closed with {_outbox.Unacknowledged} samples and stages not acknowledged";
            throw new FatigueException(StatusCode.Unavailable, $"{problem}, from position {_outbox.Acknowledged} on.");
        }
    }

    private async Task DeliverAsync(CancellationToken aborted)
    {
        await Feed.Changed.WaitUntilAsync(() => _mayTakeOver, aborted).ConfigureAwait(false);
        await _writer.RunAsync(aborted).ConfigureAwait(false);
    }

    /// <summary>Becomes the specimen's writer, unless a replay has yet to verify that it is the same load.</summary>
    private async Task TryTakeOverAsync(CancellationToken cancellationToken)
    {
        if (_replay?.HasCaughtUp() == false)
        {
            return;
        }

        _mayTakeOver = true;
        Feed.Changed.Raise();
        await Feed.WaitUntilAsync(() => _outbox.Origin is not null, cancellationToken).ConfigureAwait(false);
        if (_replay is not null && _outbox.Origin is { } origin)
        {
            // The writer before this one may have added more since the replay began.
            _replay.Target = origin;
            _replay = _replay.HasCaughtUp() ? null : _replay;
        }
    }
}
