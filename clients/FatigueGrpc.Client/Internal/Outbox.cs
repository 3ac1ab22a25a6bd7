using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Client.Internal;

/// <summary>The load that a rig has handed over and the server has not yet acknowledged, by position.</summary>
internal sealed class Outbox(ChangeSignal changed)
{
    private readonly Dictionary<long, Load> _pieces = [];
    private long _acknowledged;
    private uint _acknowledgedCrc32;
    private long _end;
    private volatile LoadProgress? _origin;
    private volatile bool _isClosed;

    /// <summary>The specimen's progress when this writer took over. Null before that.</summary>
    public LoadProgress? Origin => _origin;

    public bool IsClosed => _isClosed;

    public long Acknowledged => Interlocked.Read(ref _acknowledged);

    public long End => Interlocked.Read(ref _end);

    public long Unacknowledged => End - Acknowledged;

    public void Add(Load load)
    {
        lock (_pieces)
        {
            _pieces.Add(_end, load);
            Interlocked.Add(ref _end, Chunks.LengthOf(load));
        }

        changed.Raise();
    }

    public void Close()
    {
        _isClosed = true;
        changed.Raise();
    }

    /// <summary>Waits for the first unacknowledged piece at or after a position. Null when no more will come.</summary>
    public async Task<(long Position, Load Load)?> NextAsync(long position, CancellationToken cancellationToken)
    {
        while (true)
        {
            await changed.WaitUntilAsync(() => _isClosed || position < End, cancellationToken).ConfigureAwait(false);
            lock (_pieces)
            {
                position = Math.Max(position, _acknowledged);
                if (_pieces.TryGetValue(position, out var load))
                {
                    return (position, load);
                }

                if (_isClosed)
                {
                    return null;
                }
            }
        }
    }

    public void Acknowledge(LoadProgress progress)
    {
        lock (_pieces)
        {
            if (_origin is null)
            {
                Interlocked.Exchange(ref _acknowledged, progress.Position);
                Interlocked.Exchange(ref _end, progress.Position);
                _acknowledgedCrc32 = progress.LoadCrc32;
                _origin = progress;
            }

            Release(progress.Position, progress.LoadCrc32);
        }

        changed.Raise();
    }

    private void Release(long position, uint crc32)
    {
        if (position < _acknowledged || position > _end)
        {
            throw new FatigueException(
                StatusCode.DataLoss,
                $"The specimen is at position {position}, but {_acknowledged} were acknowledged and {_end} sent. " +
                "It was replaced, or restored from a backup. Send its load again from the beginning.");
        }

        var (reached, ownCrc32) = (_acknowledged, _acknowledgedCrc32);
        while (reached < position)
        {
            var load = _pieces[reached];
            ownCrc32 = LoadChecksum.After(ownCrc32, load, Chunks.LengthOf(load));
            _pieces.Remove(reached);
            reached += Chunks.LengthOf(load);
        }

        // A specimen that was moved or replaced has forgotten its writers, and may stand at a position of ours with another's load.
        if (reached != position || ownCrc32 != crc32)
        {
            throw new FatigueException(
                StatusCode.DataLoss,
                $"The specimen's {position} samples and stages differ from those that this stream sent. " +
                "It was replaced by one with another load. Send this load to a new specimen, from the beginning.");
        }

        _acknowledgedCrc32 = crc32;
        Interlocked.Exchange(ref _acknowledged, position);
    }
}
