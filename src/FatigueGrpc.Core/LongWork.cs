namespace FatigueGrpc.Core;

/// <summary>The points at which a long calculation can be cancelled, or paused so that other work gets the processor.</summary>
public static class LongWork
{
    [ThreadStatic]
    private static Action? _pause;

    /// <summary>Runs at every <see cref="Check"/> on the current thread, and may block. A host sets it to schedule calculations.</summary>
    public static Action? Pause
    {
        get => _pause;
        set => _pause = value;
    }

    /// <summary>Lets the host pause the calculation, and ends it if it is cancelled. Do not hold a lock while calling this.</summary>
    /// <exception cref="OperationCanceledException">The token is cancelled.</exception>
    public static void Check(CancellationToken cancellation)
    {
        _pause?.Invoke();
        cancellation.ThrowIfCancellationRequested();
    }
}
