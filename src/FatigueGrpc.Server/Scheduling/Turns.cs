using FatigueGrpc.Server.Hosting;
using Grpc.Core;

namespace FatigueGrpc.Server.Scheduling;

/// <summary>
/// Shares a few cores among the long calculations, about ten milliseconds at a time. The one that has run least goes next,
/// so a short fit passes a long backtest; every fourth turn goes to the one that has waited longest, so none is starved.
/// A calculation that loses its turn runs on to its next check, and the next one does not wait for that.
/// </summary>
internal sealed class Turns(ServerSettings settings)
{
    private const int TicksPerTurn = 3;
    private const int OldestEvery = 4;
    // A stream that is stopped within a message loses more than a unary call does, so streams are refused later.
    private const int ExtraPlacesForStreams = 256;

    private readonly Lock _lock = new();
    private readonly List<Turn> _running = [];
    private readonly List<Turn> _waiting = [];
    private long _tick = -1;
    private long _granted;

    public int Running => _running.Count;

    public int Waiting => _waiting.Count;

    /// <summary>Takes a place among the long calculations, if there is one.</summary>
    public Turn? TryJoin(ActiveCall call)
    {
        var places = settings.MaxHeavyCalls + settings.MaxQueuedHeavyCalls
            + (call.Kind.Method.Type == MethodType.Unary ? 0 : ExtraPlacesForStreams);
        lock (_lock)
        {
            if (_running.Count + _waiting.Count < places)
            {
                var turn = new Turn(this);
                _waiting.Add(turn);
                Grant();
                return turn;
            }
        }

        return null;
    }

    public RpcException Full() => CallErrors.Of(
        StatusCode.ResourceExhausted,
        $"The server is at its limit of long calculations: {settings.MaxHeavyCalls} running and {settings.MaxQueuedHeavyCalls} waiting. "
        + "Try again shortly, or raise MaxHeavyCalls or MaxQueuedHeavyCalls.");

    /// <summary>Moves time on. Repeating a tick's number has no effect.</summary>
    public void Tick(long tick)
    {
        lock (_lock)
        {
            if (tick != _tick)
            {
                _tick = tick;
                _running.ForEach(turn => turn.TicksRun++);
                Grant();
            }
        }
    }

    private void Grant()
    {
        // The first of the running has had its turn the longest.
        while (_waiting.Count > 0 && (_running.Count < settings.MaxHeavyCalls || _running[0].TicksRun >= _running[0].EndOfTurn))
        {
            var next = ++_granted % OldestEvery == 0 ? _waiting[0] : _waiting.MinBy(turn => turn.TicksRun)!;
            _waiting.Remove(next);
            if (_running.Count == settings.MaxHeavyCalls)
            {
                _running[0].MayRun.Reset();
                _waiting.Add(_running[0]);
                _running.RemoveAt(0);
            }

            next.EndOfTurn = next.TicksRun + TicksPerTurn;
            _running.Add(next);
            next.MayRun.Set();
        }
    }

    private void Leave(Turn turn)
    {
        lock (_lock)
        {
            _running.Remove(turn);
            _waiting.Remove(turn);
            Grant();
        }
    }

    /// <summary>One calculation's place, until it is disposed of.</summary>
    internal sealed class Turn(Turns owner) : IDisposable
    {
        public Turns Owner => owner;

        public long TicksRun { get; set; }

        public long EndOfTurn { get; set; }

        public ManualResetEventSlim MayRun { get; } = new(initialState: false, spinCount: 0);

        /// <summary>Blocks until it is this calculation's turn.</summary>
        public void Wait(CancellationToken cancellationToken)
        {
            if (!MayRun.IsSet)
            {
                MayRun.Wait(cancellationToken);
            }
        }

        public void Dispose()
        {
            owner.Leave(this);
            MayRun.Dispose();
        }
    }
}
