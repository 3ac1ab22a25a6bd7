using System.Runtime.InteropServices;

namespace FatigueGrpc.Core.Counting;

/// <summary>Applies a <see cref="Counting.Residue"/> rule to the cycles of a <see cref="RainflowCounter"/>, in the order counted.</summary>
/// <remarks>
/// ASTM E1049 hands on some half cycles long before the signal ends, and counts a constant amplitude wholly in halves. So the
/// halves are held back here and put through the four-point rule. What that rule leaves is the residue.
/// </remarks>
public sealed class ResidueTreatment
{
    private const int MaxHeldPoints = 4 * RainflowStack.MaxOpenPoints;

    private readonly double _gate;
    private readonly List<TurningPoint> _held = [];
    private bool _hasOverflowed;

    /// <summary>A treatment for a signal that has not yet begun.</summary>
    /// <param name="residue">The rule.</param>
    /// <param name="gate">The counter's gate, which also applies where the end of a repeated record meets its start.</param>
    /// <exception cref="InvalidInputException">The rule is unknown.</exception>
    public ResidueTreatment(Residue residue, double gate = 0) => (Residue, _gate) = (Checked(residue), gate);

    /// <summary>The rule.</summary>
    public Residue Residue { get; }

    /// <summary>Warns if the residue was too long to be closed exactly.</summary>
    public IReadOnlyList<Warning> Warnings => _hasOverflowed && Residue == Residue.Repeat
        ? [new("residue_too_long",
            $"The residue has more than {MaxHeldPoints} turning points, as under an amplitude that only grows. Its oldest ranges were counted as half cycles instead of being closed by repeating.")]
        : [];

    /// <summary>Takes the next cycles of the counter, and hands on those that count under the rule.</summary>
    public void Add(ReadOnlySpan<CountedCycle> cycles, Action<ReadOnlySpan<CountedCycle>>? onCycles)
    {
        var start = 0;
        for (var i = 0; Residue != Residue.Half && i < cycles.Length; i++)
        {
            if (cycles[i].IsHalf)
            {
                HandOn(cycles[start..i], onCycles);
                Hold(cycles[i], onCycles);
                start = i + 1;
            }
        }

        HandOn(cycles[start..], onCycles);
    }

    /// <summary>The cycles that would still count if the signal ended now. It changes nothing.</summary>
    /// <param name="openCycles">The counter's <see cref="RainflowCounter.OpenCycles()"/>.</param>
    public IReadOnlyList<CountedCycle> Finish(ReadOnlySpan<CountedCycle> openCycles)
    {
        var (ended, last) = (new ResidueTreatment(Residue, _gate), new List<CountedCycle>());
        ended.CopyFrom(this);
        ended.Add(openCycles, cycles => last.AddRange(cycles));
        if (Residue == Residue.Repeat)
        {
            foreach (var point in ended._held.ToArray())
            {
                ended.Append(point, cycles => last.AddRange(cycles));
            }

            last.RemoveAll(cycle => cycle.Max - cycle.Min < _gate);
        }

        return last;
    }

    internal static Residue Checked(Residue residue) => Enum.IsDefined(residue)
        ? residue
        : throw new InvalidInputException("residue", $"{(int)residue} is not a residue rule. Choose half, repeat or discard.");

    /// <summary>The half cycles that were taken and have not closed.</summary>
    internal CountedCycle[] HeldHalves() => OldestHalves(Math.Max(0, _held.Count - 1));

    /// <summary>Forgets the signal, but not its warnings.</summary>
    internal void Clear() => _held.Clear();

    internal void CopyFrom(ResidueTreatment other)
    {
        _hasOverflowed = other._hasOverflowed;
        _held.Clear();
        _held.AddRange(CollectionsMarshal.AsSpan(other._held));
    }

    internal void Write(BinaryWriter writer)
    {
        writer.Write(_hasOverflowed);
        writer.Write7BitEncodedInt(_held.Count);
        _held.ForEach(point => point.Write(writer));
    }

    internal void Read(BinaryReader reader)
    {
        _hasOverflowed = reader.ReadBoolean();
        _held.Clear();
        for (var count = reader.ReadCount(MaxHeldPoints); count > 0; count--)
        {
            _held.Add(TurningPoint.Read(reader));
        }
    }

    private static void HandOn(ReadOnlySpan<CountedCycle> cycles, Action<ReadOnlySpan<CountedCycle>>? onCycles)
    {
        if (!cycles.IsEmpty)
        {
            onCycles?.Invoke(cycles);
        }
    }

    private CountedCycle[] OldestHalves(int count)
    {
        var halves = new CountedCycle[count];
        CountedCycle.WriteHalves(CollectionsMarshal.AsSpan(_held)[..Math.Min(count + 1, _held.Count)], halves);
        return halves;
    }

    // Each half cycle begins where the one before it ended.
    private void Hold(in CountedCycle half, Action<ReadOnlySpan<CountedCycle>>? onCycles)
    {
        if (_held.Count == 0)
        {
            _held.Add(half.Start);
        }

        Append(half.End, onCycles);
        if (_held.Count > MaxHeldPoints)
        {
            HandOn(Residue == Residue.Repeat && onCycles is not null ? OldestHalves(RainflowStack.MaxOpenPoints) : [], onCycles);
            _held.RemoveRange(0, RainflowStack.MaxOpenPoints);
            _hasOverflowed = true;
        }
    }

    /// <summary>The four-point rule: a range closes if it lies within the ranges on both sides of it.</summary>
    private void Append(TurningPoint point, Action<ReadOnlySpan<CountedCycle>>? onCycles)
    {
        if (point.Stress == _held[^1].Stress)
        {
            return;
        }

        // Where a record meets its own start, the last point may turn out not to be a reversal.
        var rises = point.Stress > _held[^1].Stress;
        if (_held.Count >= 2 && rises == _held[^1].Stress > _held[^2].Stress)
        {
            _held.RemoveAt(_held.Count - 1);
        }

        var sign = rises ? 1 : -1;
        while (_held.Count >= 3 && sign * point.Stress >= sign * _held[^2].Stress && sign * _held[^3].Stress <= sign * _held[^1].Stress)
        {
            onCycles?.Invoke([new CountedCycle(_held[^2], _held[^1], 1)]);
            CollectionsMarshal.SetCount(_held, _held.Count - 2);
        }

        _held.Add(point);
    }
}
