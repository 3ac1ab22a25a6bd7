using FatigueGrpc.Core;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Server.Mapping;
using Grpc.Core;

namespace FatigueGrpc.Server.Services;

/// <summary>One CountCycles call.</summary>
internal sealed class CountCall
{
    // Keeps an answer below the 4 MiB that clients accept by default.
    private const int CyclesPerResponse = 50_000;

    private readonly RainflowCounter _counter;
    private readonly RangeMeanMatrix? _matrix;
    private readonly List<CountedCycle>? _unsent;

    private CountCall(V1.CountSettings? settings)
    {
        _counter = new RainflowCounter(InvalidInputException.Within("settings.signal", () => LoadMapping.ToCore(settings?.Signal)));
        _matrix = settings?.Matrix is { } matrix
            ? InvalidInputException.Within("settings.matrix", () => CountingMapping.ToCore(matrix))
            : null;
        _unsent = settings is { IncludeCycles: true } ? [] : null;
    }

    public static async Task RunAsync(
        IAsyncStreamReader<V1.CountCyclesRequest> requests,
        IServerStreamWriter<V1.CountCyclesResponse> responses,
        CancellationToken cancellationToken)
    {
        CountCall? call = null;
        while (await requests.MoveNext(cancellationToken))
        {
            call = call is null ? new CountCall(requests.Current.Settings)
                : requests.Current.Settings is null ? call
                : throw new InvalidInputException(
                    "settings", $"Only the first message may have settings. Open another call for other ones.");
            call.Count(requests.Current.Samples);
            await call.SendCyclesAsync(responses);
        }

        await responses.WriteAsync((call ?? new CountCall(null)).Finish(), cancellationToken);
    }

    private void Count(V1.Samples? samples)
    {
        try
        {
            _counter.Add(samples is null ? default : LoadMapping.ToCore(samples), Take);
        }
        catch (InvalidInputException error)
        {
            throw error.Within("samples");
        }
    }

    private void Take(ReadOnlySpan<CountedCycle> cycles)
    {
        _matrix?.Add(cycles);
        _unsent?.AddRange(cycles);
    }

    private async Task SendCyclesAsync(IServerStreamWriter<V1.CountCyclesResponse> responses)
    {
        foreach (var cycles in (_unsent ?? []).Chunk(CyclesPerResponse))
        {
            await responses.WriteAsync(new() { Cycles = { cycles.Select(CountingMapping.ToMessage) } });
        }

        _unsent?.Clear();
    }

    private V1.CountCyclesResponse Finish()
    {
        Take([.. _counter.OpenCycles()]);
        return new()
        {
            Cycles = { (_unsent ?? []).Select(CountingMapping.ToMessage) },
            TotalCycles = _counter.TotalCycles,
            TotalSamples = _counter.SampleCount,
            Matrix = _matrix is null ? null : CountingMapping.ToMessage(_matrix),
            Warnings = { _counter.Warnings.Concat(_matrix?.Warnings ?? []).Select(WarningMapping.ToMessage) },
        };
    }
}
