using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Net.Client;

namespace FatigueGrpc.Benchmarks.Soak;

/// <summary>
/// A seeded sequence of faults, about one a second. Those of different targets overlap; a target that is still suffering its last
/// fault delays the next. Freezes are the most common because they cost no processor time.
/// </summary>
internal sealed class Faults(Installation installation, int seed)
{
    private const int Database = 2;
    private const int Callers = 3;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.8);
    private static readonly string[] Deck =
    [
        .. Enumerable.Repeat("freeze", 10),
        .. Enumerable.Repeat("database_freeze", 3),
        .. Enumerable.Repeat("database_restart", 2),
        .. Enumerable.Repeat("overload", 2),
        .. Enumerable.Repeat("kill", 2),
        "drain",
    ];

    private readonly Random _random = new(seed);
    private readonly Task[] _suffering = [Task.CompletedTask, Task.CompletedTask, Task.CompletedTask, Task.CompletedTask];
    private readonly byte[] _prediction = HeavyLoads.Prediction(HeavyLoads.Stages(300_000)).ToByteArray();
    private readonly byte[] _message = new StreamLifeRequest { Load = HeavyLoads.Stages(500_000) }.ToByteArray();

    public SortedDictionary<string, int> Counts { get; } = [];

    public async Task RunAsync(int count)
    {
        var deck = Deck.ToArray();
        for (var i = 0; i < count; i++)
        {
            // Dealing from a deck gives even a short run every kind.
            if (i % deck.Length == 0)
            {
                _random.Shuffle(deck);
            }

            // One freeze in ten outlasts the rigs' patience, and the others only delay them.
            var (kind, replica) = (deck[i % deck.Length], _random.Next(2));
            var length = _random.Next(10) == 0
                ? 1.5 * Rig.AcknowledgementTimeout
                : TimeSpan.FromSeconds(0.05 + (0.7 * _random.NextDouble()));
            var target = kind == "overload" ? Callers : kind.StartsWith("database", StringComparison.Ordinal) ? Database : replica;
            await Task.WhenAll(_suffering[target], Task.Delay(Interval));
            _suffering[target] = InflictAsync(kind, replica, length);
            Counts[kind] = Counts.GetValueOrDefault(kind) + 1;
        }

        await Task.WhenAll(_suffering);
    }

    private async Task InflictAsync(string kind, int replica, TimeSpan length)
    {
        switch (kind)
        {
            case "freeze":
                await installation.SignalAsync(replica, "STOP");
                await Task.Delay(length);
                await installation.SignalAsync(replica, "CONT");
                break;
            case "database_freeze":
                await installation.Database.FreezeAsync();
                await Task.Delay(length);
                await installation.Database.ThawAsync();
                break;
            case "database_restart":
                await installation.Database.CrashAsync();
                await installation.Database.StartAsync();
                break;
            case "overload":
                await OverloadAsync(replica, length + TimeSpan.FromSeconds(0.5));
                break;
            default:
                await installation.RestartAsync(replica, drain: kind == "drain");
                break;
        }
    }

    /// <summary>Forty predictions of 9 MB and four streams of 15 MB messages, far more than fits, abandoned after a while.</summary>
    private async Task OverloadAsync(int replica, TimeSpan length)
    {
        using var channel = GrpcChannel.ForAddress(installation.AddressOf(replica));
        using var ending = new CancellationTokenSource(length);
        var invoker = channel.CreateCallInvoker();
        var calls = Task.WhenAll(Enumerable.Range(0, 44).Select(i => i < 4
            ? HeavyLoads.StreamAsync(invoker, _message, () => { }, ending.Token)
            : HeavyLoads.CallAsync(invoker, "PredictLife", _prediction, ending.Token)));
        // The replica may be killed meanwhile, so these callers can end in any way.
        await calls.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
