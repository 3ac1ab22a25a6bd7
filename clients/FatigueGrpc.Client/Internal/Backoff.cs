using System.Diagnostics;
using Grpc.Core;

namespace FatigueGrpc.Client.Internal;

/// <summary>Decides whether a broken stream is tried again, and waits longer before each attempt.</summary>
internal sealed class Backoff(FatigueClientOptions options)
{
    public static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(100);
    public static readonly TimeSpan Longest = TimeSpan.FromSeconds(5);

    private const int MaxLimitedRetries = 8;

    private readonly Stopwatch _outage = new();
    private readonly Random _random = new();
    private TimeSpan _delay = Shortest;
    private int _limitedRetries;
    private bool _hasConnected;

    private enum Retry
    {
        Never,
        Limited,
        UntilTimeout,
    }

    /// <summary>Notes that the server has answered, so the address and the credentials are right.</summary>
    public void Connected() => _hasConnected = true;

    /// <summary>Ends the outage.</summary>
    public void Succeeded()
    {
        _hasConnected = true;
        _outage.Reset();
        _delay = Shortest;
        _limitedRetries = 0;
    }

    public bool ShouldRetry(FatigueException error) => !(_outage.Elapsed > options.ReconnectTimeout) && RetryOf(error) switch
    {
        Retry.Limited => _limitedRetries < MaxLimitedRetries,
        var retry => retry == Retry.UntilTimeout,
    };

    public Task WaitAsync(FatigueException error, CancellationToken cancellationToken)
    {
        _outage.Start();
        _limitedRetries += RetryOf(error) == Retry.Limited ? 1 : 0;
        options.Reconnecting?.Invoke(error);

        // Jitter keeps the rigs of a restarted server from all coming back at the same instant.
        var wait = TimeSpan.FromTicks((long)(_delay.Ticks * (0.5 + (0.5 * _random.NextDouble()))));
        _delay = TimeSpan.FromTicks(Math.Min(2 * _delay.Ticks, Longest.Ticks));
        return Task.Delay(wait, cancellationToken);
    }

    // gRPC's own refusal of a large message has no trailer, so only its text tells it from a full disk.
    private static bool IsPermanent(FatigueException error) =>
        error.Message.StartsWith("Received message exceeds", StringComparison.Ordinal)
        || (error.InnerException as RpcException)?.Trailers.GetValue("grpc-retry-pushback-ms") == "-1";

    private Retry RetryOf(FatigueException error) => error.StatusCode switch
    {
        _ when IsPermanent(error) => Retry.Never,
        // A fault in the server may be a passing lack of memory, or a defect that every attempt meets again.
        StatusCode.Internal or StatusCode.Unknown => Retry.Limited,
        StatusCode.ResourceExhausted or StatusCode.DeadlineExceeded => _hasConnected ? Retry.UntilTimeout : Retry.Limited,
        // Before the first answer, these mean a wrong address or wrong credentials, which are reported at once.
        StatusCode.Unavailable or StatusCode.Cancelled when _hasConnected => Retry.UntilTimeout,
        StatusCode.Unauthenticated when _hasConnected && options.TokenProvider is not null => Retry.Limited,
        _ => Retry.Never,
    };
}
