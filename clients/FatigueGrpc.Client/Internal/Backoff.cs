using System.Diagnostics;
using Grpc.Core;

namespace FatigueGrpc.Client.Internal;

/// <summary>Decides whether a broken stream is tried again, and waits longer before each try.</summary>
internal sealed class Backoff(FatigueClientOptions options)
{
    public static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(100);
    public static readonly TimeSpan Longest = TimeSpan.FromSeconds(5);

    private readonly Stopwatch _outage = new();
    private readonly Random _random = new();
    private TimeSpan _delay = Shortest;
    private bool _hasConnected;

    /// <summary>Ends the outage. Before the first success nothing is retried: a wrong address should be reported at once.</summary>
    public void Succeeded()
    {
        _hasConnected = true;
        _outage.Reset();
        _delay = Shortest;
    }

    public bool ShouldRetry(FatigueException error) =>
        _hasConnected && IsPassing(error) && !(_outage.Elapsed > options.ReconnectTimeout);

    public Task WaitAsync(FatigueException error, CancellationToken cancellationToken)
    {
        _outage.Start();
        options.Reconnecting?.Invoke(error);

        // Jitter keeps the rigs of a restarted server from all coming back at the same instant.
        var wait = TimeSpan.FromTicks((long)(_delay.Ticks * (0.5 + (0.5 * _random.NextDouble()))));
        _delay = TimeSpan.FromTicks(Math.Min(2 * _delay.Ticks, Longest.Ticks));
        return Task.Delay(wait, cancellationToken);
    }

    private static bool IsPassing(FatigueException error) => error.StatusCode switch
    {
        // A full disk or too many streams may pass. A message that is too large stays so, and only gRPC's words tell it.
        StatusCode.ResourceExhausted => !error.Message.StartsWith("Received message exceeds", StringComparison.Ordinal),
        var code => code is StatusCode.Unavailable or StatusCode.DeadlineExceeded or StatusCode.Cancelled,
    };
}
