using FatigueGrpc.Core;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.EquivalentLoads;
using FatigueGrpc.Server.Mapping;
using Grpc.Core;

namespace FatigueGrpc.Server.Services;

/// <summary>One CountCycles or CountSignal call.</summary>
internal sealed class CountCall
{
    // Keeps an answer below the 4 MiB that clients accept by default.
    private const int CyclesPerResponse = 50_000;
    private const int MaxCyclesInOneResponse = 1_000_000;

    private readonly SignalSettings _signal;
    private readonly RainflowCounter _counter;
    private readonly ResidueTreatment _residue;
    private readonly EquivalentLoadAccumulator? _equivalentLoads;
    private readonly RangeMeanMatrix? _matrix;
    private readonly List<CountedCycle>? _unsent;
    private readonly int _maxUnsent;
    private readonly Action<ReadOnlySpan<CountedCycle>> _record;
    private double _recordedCycles;

    private CountCall(V1.CountSettings? settings, int maxUnsent = int.MaxValue)
    {
        settings ??= new();
        _signal = InvalidInputException.Within("settings.signal", () => LoadMapping.ToCore(settings.Signal));
        _counter = new RainflowCounter(_signal);
        var residue = InvalidInputException.Within("settings", () => new ResidueTreatment(EquivalentLoadMapping.ToCore(settings.Residue)));
        _equivalentLoads = settings.EquivalentLoads is { } loads
            ? InvalidInputException.Within(
                "settings.equivalent_loads",
                () => new EquivalentLoadAccumulator(EquivalentLoadMapping.ToCore(loads, residue.Residue), _signal))
            : null;
        _residue = new ResidueTreatment(
            EquivalentLoadMapping.ToCore(settings.Residue, EquivalentLoadMapping.ToCore(settings.EquivalentLoads?.Residue ?? default)),
            _signal.Gate);
        _matrix = settings.Matrix is { } matrix
            ? InvalidInputException.Within("settings.matrix", () => CountingMapping.ToCore(matrix))
            : null;
        (_unsent, _maxUnsent, _record) = (settings.IncludeCycles ? [] : null, maxUnsent, Record);
    }

    public static V1.CountSignalResponse CountWhole(V1.CountSignalRequest request)
    {
        var call = new CountCall(request.Settings, MaxCyclesInOneResponse);
        call.Count(request.Samples);
        var last = call.Finish();
        var response = new V1.CountSignalResponse
        {
            Cycles = { last.Cycles },
            TotalCycles = last.TotalCycles,
            TotalSamples = last.TotalSamples,
            Matrix = last.Matrix,
            Warnings = { last.Warnings },
            Residue = last.Residue,
            EquivalentLoads = { last.EquivalentLoads },
        };
        call.DurationSeconds().IfFinite(seconds => response.DurationSeconds = seconds);
        return response;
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
        catch (InvalidInputException error) when (!(_unsent?.Count > _maxUnsent))
        {
            throw error.Within("samples");
        }
    }

    private void Take(ReadOnlySpan<CountedCycle> cycles)
    {
        _equivalentLoads?.Add(cycles);
        _residue.Add(cycles, _record);
    }

    private void Record(ReadOnlySpan<CountedCycle> cycles)
    {
        for (var i = 0; _residue.Residue != Residue.Half && i < cycles.Length; i++)
        {
            _recordedCycles += cycles[i].Count;
        }

        _matrix?.Add(cycles);
        _unsent?.AddRange(cycles);
        if (_unsent?.Count > _maxUnsent)
        {
            throw new InvalidInputException(
                "settings.include_cycles",
                $"The signal has more than the {_maxUnsent:N0} cycles that one response can list. Ask for a matrix instead, or use CountCycles.");
        }
    }

    private async Task SendCyclesAsync(IServerStreamWriter<V1.CountCyclesResponse> responses)
    {
        foreach (var cycles in (_unsent ?? []).Chunk(CyclesPerResponse))
        {
            await responses.WriteAsync(new() { Cycles = { cycles.Select(CountingMapping.ToMessage) } });
        }

        _unsent?.Clear();
    }

    private double? DurationSeconds() => Math.Max(0, _counter.SampleCount - 1) / _signal.SampleRate;

    private V1.CountCyclesResponse Finish()
    {
        CountedCycle[] open = [.. _counter.OpenCycles()];
        Record([.. _residue.Finish(open)]);
        var (loads, loadWarnings) = _equivalentLoads?.Result(open, DurationSeconds()) ?? ([], []);
        Warning[] warnings = [.. _counter.Warnings, .. _residue.Warnings, .. _matrix?.Warnings ?? [], .. loadWarnings];
        var response = new V1.CountCyclesResponse
        {
            Cycles = { (_unsent ?? []).Select(CountingMapping.ToMessage) },
            TotalCycles = _residue.Residue == Residue.Half ? _counter.TotalCycles : _recordedCycles,
            TotalSamples = _counter.SampleCount,
            Matrix = _matrix is null ? null : CountingMapping.ToMessage(_matrix),
            Warnings = { warnings.DistinctBy(warning => warning.Code).Select(WarningMapping.ToMessage) },
            Residue = (V1.Residue)_residue.Residue,
            EquivalentLoads = { loads.Select(EquivalentLoadMapping.ToMessage) },
        };
        DurationSeconds().IfFinite(seconds => response.DurationSeconds = seconds);
        return response;
    }
}
