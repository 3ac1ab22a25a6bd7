using FatigueGrpc.Core;
using FatigueGrpc.Server.Hosting;

namespace FatigueGrpc.Server.Scheduling;

/// <summary>
/// Finds long calculations by watching them run, since a request does not show its cost: three stages can take a second.
/// Every call starts on the thread pool. When one keeps its thread for more than a tick, the pool is given another thread.
/// After a few ticks the call has to take <see cref="Turns"/> at the core's <see cref="LongWork.Check"/> points.
/// </summary>
/// <remarks>
/// There is one watch for the process, as there is one pool. It counts ticks, not time, so that a pause of the whole process
/// for garbage collection makes no call look long.
/// </remarks>
internal static class ThreadWatch
{
    private const int TickMilliseconds = 3;
    private const int TicksUntilLong = 3;
    private const int TicksUntilRefused = 10;
    private const int TicksUntilSleep = 100;

    // The runtime reports every change of this value on a thread, and so every time that a call's code starts or stops running.
    private static readonly AsyncLocal<ActiveCall?> Current = new(change => (_ofThread ??= Register()).Switch(change.CurrentValue));
    private static readonly Lock Registering = new();
    private static readonly IdleSleep Sleep = new(TicksUntilSleep);

    [ThreadStatic]
    private static WatchedThread? _ofThread;

    private static WatchedThread[] _threads = [];

    static ThreadWatch() => new Thread(Watch) { IsBackground = true, Name = "Long call watch" }.UnsafeStart();

    /// <summary>Counts the rest of the calling async method, and all that it calls, as this call's work.</summary>
    public static void Follow(ActiveCall call) => Current.Value = call;

    private static WatchedThread Register()
    {
        var thread = new WatchedThread();
        LongWork.Pause = thread.Pause;
        lock (Registering)
        {
            Volatile.Write(ref _threads, [.. _threads.Where(known => known.Thread.IsAlive), thread]);
        }

        return thread;
    }

    private static void Watch()
    {
        var addedThreads = 0;
        for (var tick = 0L; ; tick++)
        {
            Thread.Sleep(TickMilliseconds);
            var (takingTurns, others, isActive) = (0, 0, false);
            foreach (var thread in Volatile.Read(ref _threads))
            {
                isActive |= thread.Look(tick, out var isHeld);
                if (isHeld && thread.IsPooled)
                {
                    _ = thread.TakesTurns ? takingTurns++ : others++;
                }
            }

            // Two for one lets the pool catch up with a burst of long calls. On a machine that is simply overloaded, every new
            // thread would be held too, so that part is capped. Threads that take turns are limited already, and mostly sleep.
            var wanted = takingTurns + Math.Min(2 * (takingTurns + others), 4 * Environment.ProcessorCount);
            if (wanted != addedThreads)
            {
                ThreadPool.GetMinThreads(out var workers, out var ports);
                addedThreads = ThreadPool.SetMinThreads(Math.Max(1, workers + wanted - addedThreads), ports) ? wanted : addedThreads;
            }

            Sleep.Looked(isActive);
        }
    }

    private sealed class WatchedThread
    {
        // The thread itself writes these. A run lasts from one switch to the next.
        private volatile ActiveCall? _call;
        private volatile Turns.Turn? _turn;
        private volatile int _run;
        private volatile bool _hasChecked;

        // The watch writes these.
        private volatile int _longRun = -1;
        private int _seenRun;
        private volatile int _workingTicks;

        public Thread Thread { get; } = Thread.CurrentThread;

        public bool IsPooled { get; } = Thread.CurrentThread.IsThreadPoolThread;

        public bool TakesTurns => _turn is not null;

        public void Switch(ActiveCall? call)
        {
            _turn?.Dispose();
            (_turn, _call, _run) = (null, call, (_run + 1) & int.MaxValue);
            Sleep.Wake();
        }

        public void Pause()
        {
            _hasChecked = true;
            if (_longRun == _run && _call is { HasMessage: true } call)
            {
                call.StartTimeLimit();
                (_turn ??= call.Turns.TryJoin(call))?.Wait(call.Cancellation);
                if (_turn is null && _workingTicks >= TicksUntilRefused && call.StopReason is null)
                {
                    call.Stop(call.Turns.Full());
                }
            }
        }

        /// <summary>Whether the thread has worked on any call since the last look.</summary>
        public bool Look(long tick, out bool isHeld)
        {
            var run = _run;
            var hasSwitched = run != _seenRun;
            isHeld = !hasSwitched && _call is not null;
            // A call that is waiting for the compiler, a lock or the processor passes no checks, and is not a long calculation.
            _workingTicks = isHeld ? _workingTicks + (_hasChecked ? 1 : 0) : 0;
            (_seenRun, _hasChecked, _longRun) = (run, false, _workingTicks >= TicksUntilLong ? run : -1);
            _turn?.Owner.Tick(tick);
            return hasSwitched || isHeld;
        }
    }
}
