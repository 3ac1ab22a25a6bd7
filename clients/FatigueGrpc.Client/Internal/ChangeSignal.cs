namespace FatigueGrpc.Client.Internal;

/// <summary>Lets any number of tasks wait for a condition on state that another task changes.</summary>
internal sealed class ChangeSignal
{
    private TaskCompletionSource<bool> _next = NewSource();

    public void Raise() => Interlocked.Exchange(ref _next, NewSource()).SetResult(true);

    public async Task WaitUntilAsync(Func<bool> condition, CancellationToken cancellationToken)
    {
        using var registration = cancellationToken.Register(Raise);
        while (true)
        {
            // Taken before the test, so that a change between the test and the wait is not missed.
            var next = Volatile.Read(ref _next).Task;
            if (condition())
            {
                return;
            }

            cancellationToken.ThrowIfCancellationRequested();
            await next.ConfigureAwait(false);
        }
    }

    private static TaskCompletionSource<bool> NewSource() => new(TaskCreationOptions.RunContinuationsAsynchronously);
}
