using FatigueGrpc.Server.Admission;
using FatigueGrpc.Server.Scheduling;
using Grpc.Core;

namespace FatigueGrpc.Server.Hosting;

/// <summary>One call in progress: the memory that it holds, its time limit, and the means for the server to stop it.</summary>
internal sealed class ActiveCall : IDisposable
{
    // A caller that needs no key must not be able to tie up memory. Only the health checks are such calls.
    private const int MaxAnonymousBytes = 16 << 10;

    private readonly CancellationTokenSource _stopping = new();
    private readonly CancellationTokenRegistration _onAbort;
    private readonly ServerSettings _settings;
    private RpcException? _stopReason;
    private Timer? _timeLimit;

    public ActiveCall(CallKind kind, ServerSettings settings, ServerMemory memory, Turns turns, CancellationToken aborted)
    {
        (Kind, _settings, Turns, Cancellation) = (kind, settings, turns, _stopping.Token);
        // A stream waits longer, since a refusal ends it, but less than the 30 s after which a rig connects again.
        var patience = TimeSpan.FromSeconds(kind.Method.Type == MethodType.Unary ? 5 : 20);
        (ReceiveMemory, WorkMemory) = (new(memory.Receiving, patience), new(memory.Working, patience));
        _onAbort = aborted.UnsafeRegister(static source => ((CancellationTokenSource)source!).Cancel(), _stopping);
    }

    public CallKind Kind { get; }

    public Turns Turns { get; }

    /// <summary>Covers a message's bytes until they are parsed.</summary>
    public Reservation ReceiveMemory { get; }

    /// <summary>Covers the parsed message, the calculation and the response.</summary>
    public Reservation WorkMemory { get; }

    /// <summary>Cancelled when the caller goes away or the server stops the call.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>Why the server stopped the call, if it did.</summary>
    public RpcException? StopReason => Volatile.Read(ref _stopReason);

    public int MaxMessageBytes => Kind.IsAnonymous ? Math.Min(MaxAnonymousBytes, _settings.MaxMessageBytes) : _settings.MaxMessageBytes;

    public bool AnswersInJson { get; set; }

    /// <summary>False while a stream waits for its next message, and once the call has ended. No time limit runs then.</summary>
    public bool HasMessage { get; private set; }

    public StatusCode Outcome { get; set; }

    /// <summary>To the service this is a cancellation, so it drops whatever it has half applied. The caller is told the reason.</summary>
    public void Stop(RpcException reason)
    {
        Interlocked.CompareExchange(ref _stopReason, reason, null);
        _ = _stopping.CancelAsync();
    }

    /// <summary>Stops the call with DEADLINE_EXCEEDED, unless the timer is disposed of first.</summary>
    public Timer StopAfter(TimeSpan delay, string message) =>
        new(_ => Stop(CallErrors.Of(StatusCode.DeadlineExceeded, message)), null, delay, Timeout.InfiniteTimeSpan);

    public void BeginMessage() => HasMessage = true;

    /// <summary>Only large messages and long calculations start the timer, so that a small call does not pay for one.</summary>
    public void StartTimeLimit()
    {
        if (HasMessage && _timeLimit is null && _settings.MaxCallSeconds > 0)
        {
            _timeLimit = StopAfter(
                TimeSpan.FromSeconds(_settings.MaxCallSeconds),
                $"The work was not done within the server's time limit of {_settings.MaxCallSeconds} s. "
                + "Divide it into smaller calls or messages, or raise the server's MaxCallSeconds.");
        }
    }

    public void EndMessage()
    {
        HasMessage = false;
        _timeLimit?.Dispose();
        _timeLimit = null;
        ReceiveMemory.Release();
        WorkMemory.Release();
    }

    // The token's source has no timer or handle to free, and a timer may still be about to cancel it.
    public void Dispose()
    {
        _onAbort.Unregister();
        EndMessage();
    }
}
