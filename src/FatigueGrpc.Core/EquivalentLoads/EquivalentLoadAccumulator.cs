using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FatigueGrpc.Core.Counting;

namespace FatigueGrpc.Core.EquivalentLoads;

/// <summary>Accumulates damage-equivalent loads from the cycles of a <see cref="RainflowCounter"/>, without binning them.</summary>
public sealed class EquivalentLoadAccumulator
{
    private const int Batch = 256;

    private readonly EquivalentLoadSettings _settings;
    private readonly SignalSettings _signal;
    private readonly PowerSums _sums;
    private readonly ResidueTreatment _residue;
    private readonly Action<ReadOnlySpan<CountedCycle>> _addTreated;

    // The largest magnitude of a mean, which is followed only for Goodman's correction.
    private double _largestMean;

    /// <summary>An accumulator with no cycles.</summary>
    /// <param name="settings">Which equivalent loads to compute.</param>
    /// <param name="signal">The settings of the counter that feeds it.</param>
    /// <exception cref="InvalidInputException">The equivalent cycles depend on the duration, and the signal has no sample rate.</exception>
    public EquivalentLoadAccumulator(EquivalentLoadSettings settings, SignalSettings signal)
    {
        if (settings.Cycles.Frequency is { } frequency && signal.SampleRate is null)
        {
            throw new InvalidInputException(
                "equivalent_cycles",
                $"An equivalent load at {frequency} Hz needs the duration of the signal. Give the sample rate, or a number of equivalent cycles.");
        }

        (_settings, _signal) = (settings, signal);
        (_sums, _residue) = (new PowerSums(settings.Slopes), new ResidueTreatment(settings.Residue, signal.Gate));
        _addTreated = AddTreated;
    }

    private bool ReachedUltimateLoad => _largestMean >= _settings.UltimateLoad;

    /// <summary>Takes the next cycles of the counter, in the order counted and including its half cycles.</summary>
    public void Add(ReadOnlySpan<CountedCycle> cycles) => _residue.Add(cycles, _addTreated);

    /// <summary>The equivalent loads if the signal ended now, one for each slope. It changes nothing.</summary>
    /// <param name="openCycles">The counter's <see cref="RainflowCounter.OpenCycles()"/>.</param>
    /// <param name="durationSeconds">The time from the first sample to the last, if it is known.</param>
    public (IReadOnlyList<EquivalentLoad> Loads, IReadOnlyList<Warning> Warnings) Result(
        ReadOnlySpan<CountedCycle> openCycles, double? durationSeconds)
    {
        var ended = Copy();
        ended.EndSignal(openCycles);
        var cycles = _settings.Cycles.Over(durationSeconds);
        EquivalentLoad[] loads = [.. _settings.Slopes.Select(
            (slope, i) => new EquivalentLoad(slope, ended.ReachedUltimateLoad ? null : ended._sums.Root(i), cycles, _settings.Residue))];
        return (loads, ended.ReachedUltimateLoad ? [ended.UltimateLoadWarning(), .. _residue.Warnings] : _residue.Warnings);
    }

    internal static EquivalentLoadAccumulator Read(BinaryReader reader, EquivalentLoadSettings settings, SignalSettings signal)
    {
        var accumulator = new EquivalentLoadAccumulator(settings, signal) { _largestMean = reader.ReadNumber(0) };
        accumulator._sums.Read(reader);
        accumulator._residue.Read(reader);
        return accumulator;
    }

    internal void Write(BinaryWriter writer)
    {
        writer.Write(_largestMean);
        _sums.Write(writer);
        _residue.Write(writer);
    }

    internal EquivalentLoadAccumulator Copy()
    {
        var copy = new EquivalentLoadAccumulator(_settings, _signal) { _largestMean = _largestMean };
        copy._sums.CopyFrom(_sums);
        copy._residue.CopyFrom(_residue);
        return copy;
    }

    /// <summary>Counts the residue of a signal that has ended, so that another load can follow.</summary>
    internal void EndSignal(ReadOnlySpan<CountedCycle> openCycles)
    {
        AddTreated(_settings.Residue == Residue.Half ? openCycles : [.. _residue.Finish(openCycles)]);
        _residue.Clear();
    }

    /// <summary>Adds equal cycles that were not counted from a signal, such as a stage.</summary>
    internal void Add(Cycle cycle, double count)
    {
        Span<double> ranges = stackalloc double[Vector<double>.Count], counts = stackalloc double[Vector<double>.Count];
        if (count > 0)
        {
            (ranges[0], counts[0]) = (_settings.UltimateLoad is null ? cycle.Range : Corrected(cycle.Range, cycle.Mean), count);
            _sums.Add(ranges, counts);
        }
    }

    private void AddTreated(ReadOnlySpan<CountedCycle> cycles)
    {
        Unsafe.SkipInit(out Column rangeColumn);
        Unsafe.SkipInit(out Column countColumn);
        Unsafe.SkipInit(out Column minimumColumn);
        Span<double> ranges = rangeColumn, minima = minimumColumn, counts = countColumn;
        for (; !cycles.IsEmpty; cycles = cycles[Math.Min(Batch, cycles.Length)..])
        {
            var batch = cycles[..Math.Min(Batch, cycles.Length)];
            CycleColumns.Split(batch, ranges, minima, counts);
            TensorPrimitives.Subtract(ranges[..batch.Length], minima[..batch.Length], ranges);
            for (var i = 0; _settings.UltimateLoad is not null && i < batch.Length; i++)
            {
                ranges[i] = Corrected(ranges[i], (batch[i].Max + batch[i].Min) / 2);
            }

            var padded = (batch.Length + Vector<double>.Count - 1) & -Vector<double>.Count;
            ranges[batch.Length..padded].Clear();
            counts[batch.Length..padded].Clear();
            _sums.Add(ranges[..padded], counts[..padded]);
        }
    }

    private double Corrected(double range, double mean)
    {
        var ultimate = _settings.UltimateLoad.GetValueOrDefault();
        _largestMean = Math.Max(_largestMean, Math.Abs(mean));
        return Math.Abs(mean) < ultimate ? range * ((ultimate - Math.Abs(_settings.FixedMean)) / (ultimate - Math.Abs(mean))) : 0;
    }

    private Warning UltimateLoadWarning() => new(
        "mean_reaches_ultimate_load",
        $"A cycle has a mean of magnitude {_largestMean:G6}, which reaches the ultimate load {_settings.UltimateLoad:G6}, so Goodman's correction gives no equivalent load. Check the ultimate load and its unit.",
        "settings.equivalent_loads.goodman.ultimate_load");

    [InlineArray(Batch)]
    private struct Column
    {
        private double _first;
    }
}
