namespace FatigueGrpc.Core.Counting;

/// <summary>
/// Rainflow counting as in ASTM E1049, of a signal that comes in chunks. Where it is cut makes no difference,
/// and memory is bounded however long it runs. Not safe for use by two threads at once.
/// </summary>
public sealed class RainflowCounter
{
    private readonly SignalSettings _settings;
    private readonly ResidueTreatment _residue;
    private RainflowStack _stack = new();
    private TurningPointFinder _finder;
    private long _turningPoints;

    /// <summary>A counter at the start of a signal.</summary>
    public RainflowCounter(SignalSettings? settings = null)
        : this(settings ?? SignalSettings.Default, 0)
    {
    }

    internal RainflowCounter(SignalSettings settings, long firstSample)
    {
        _settings = settings;
        _finder = new TurningPointFinder(settings.Gate);
        _residue = new ResidueTreatment(Residue.Repeat, settings.Gate);
        SampleCount = firstSample;
    }

    /// <summary>How many samples have come.</summary>
    public long SampleCount { get; private set; }

    /// <summary>All cycles so far, the open halves included.</summary>
    public double TotalCycles => _turningPoints / 2.0;

    /// <summary>Warnings about the signal so far.</summary>
    public IReadOnlyList<Warning> Warnings => HasOverflowed ? [OverflowWarning]
        : _turningPoints == 0 && PendingBounds.Highest > PendingBounds.Lowest ? [GateWarning]
        : [];

    internal static Warning OverflowWarning => new(
        "too_many_open_cycles",
        $"More than {RainflowStack.MaxOpenPoints} turning points were open at once, as under an amplitude that only decays. The oldest were counted as half cycles, which a later, larger cycle would have closed.");

    internal bool HasOverflowed => _stack.HasOverflowed;

    /// <summary>The stresses of the last two known turning points: a peak and a valley.</summary>
    internal (double Last, double BeforeLast) LatestTurns { get; private set; }

    internal (double Highest, double Lowest) PendingBounds => _finder.PendingBounds;

    private Warning GateWarning => new(
        "gate_drops_everything",
        $"The whole signal spans {PendingBounds.Highest - PendingBounds.Lowest:G4} MPa, which is less than the gate, so no cycle was counted.",
        "settings.signal.gate_mpa");

    /// <summary>
    /// Counts the next chunk, handing on its cycles in order. A span is valid only until <paramref name="onCycles"/> returns.
    /// </summary>
    /// <exception cref="InvalidInputException">A sample is not a finite stress. The counter is as it was.</exception>
    public void Add(Samples samples, Action<ReadOnlySpan<CountedCycle>>? onCycles = null)
    {
        samples.Check(_settings, SampleCount);
        using var lease = CountingScratch.Rent();
        var scratch = lease.Scratch;
        for (var start = 0; start < samples.Length; start += CountingScratch.BlockSamples)
        {
            LongWork.Check(default);
            var length = Math.Min(CountingScratch.BlockSamples, samples.Length - start);
            var cycles = Count(samples.Stresses(start, length, _settings, scratch.Stresses), scratch, out _);
            onCycles?.Invoke(cycles);
        }
    }

    /// <summary>What would be counted if the signal ended now: what its last sample closes, then the halves. It changes nothing.</summary>
    public IReadOnlyList<CountedCycle> OpenCycles()
    {
        using var lease = CountingScratch.Rent();
        return OpenCycles(lease.Scratch).ToArray();
    }

    /// <summary>
    /// One pass of the signal, if it repeats without end, consists of the cycles handed on so far, less the half cycles in
    /// <c>Replaced</c>, plus the cycles in <c>Closed</c>. It changes nothing.
    /// </summary>
    internal (CountedCycle[] Closed, CountedCycle[] Replaced) ResidueClosedByRepeating(CountingScratch scratch) =>
        ([.. _residue.Finish(OpenCycles(scratch))], _residue.HeldHalves());

    /// <summary>
    /// The part of the state that version 1 checkpoints lack. Without it, half cycles that were already handed on are not replaced in
    /// <see cref="ResidueClosedByRepeating"/>.
    /// </summary>
    internal void WriteResidue(BinaryWriter writer) => _residue.Write(writer);

    internal void ReadResidue(BinaryReader reader) => _residue.Read(reader);

    internal static RainflowCounter Read(BinaryReader reader, SignalSettings settings, long sampleCount) => new(settings, sampleCount)
    {
        _turningPoints = reader.ReadPosition(),
        LatestTurns = (reader.ReadNumber(), reader.ReadNumber()),
        _finder = TurningPointFinder.Read(reader, settings.Gate),
        _stack = RainflowStack.Read(reader),
    };

    internal void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(_turningPoints);
        writer.Write(LatestTurns.Last);
        writer.Write(LatestTurns.BeforeLast);
        _finder.Write(writer);
        _stack.Write(writer);
    }

    internal void CopyFrom(RainflowCounter other)
    {
        (_finder, _turningPoints, SampleCount, LatestTurns) = (other._finder, other._turningPoints, other.SampleCount, other.LatestTurns);
        _stack.CopyFrom(other._stack);
        _residue.CopyFrom(other._residue);
    }

    /// <summary>Counts one block of checked stresses. Both results lie in <paramref name="scratch"/>.</summary>
    internal ReadOnlySpan<CountedCycle> Count(ReadOnlySpan<double> stresses, CountingScratch scratch, out ReadOnlySpan<TurningPoint> points)
    {
        points = _finder.Find(stresses, SampleCount, scratch.Points);
        SampleCount += stresses.Length;
        _turningPoints += points.Length;
        if (!points.IsEmpty)
        {
            LatestTurns = (points[^1].Stress, points.Length > 1 ? points[^2].Stress : LatestTurns.Last);
        }

        var cycles = scratch.Cycles.AsSpan(0, _stack.Push(points, scratch.Cycles));
        if (_stack.WroteHalves)
        {
            _residue.Add(cycles, null);
        }

        return cycles;
    }

    internal ReadOnlySpan<CountedCycle> OpenCycles(CountingScratch scratch)
    {
        if (_finder.Pending is not { } last)
        {
            return [];
        }

        scratch.Stack.CopyFrom(_stack);
        var closed = scratch.Stack.Push([last], scratch.Cycles);
        return scratch.Cycles.AsSpan(0, closed + scratch.Stack.Halves(scratch.Cycles.AsSpan(closed)));
    }
}
