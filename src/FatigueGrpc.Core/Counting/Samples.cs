using System.Numerics;
using System.Numerics.Tensors;

namespace FatigueGrpc.Core.Counting;

/// <summary>Consecutive samples of a signal, in either precision, without a copy.</summary>
public readonly ref struct Samples
{
    private readonly ReadOnlySpan<double> _doubles;
    private readonly ReadOnlySpan<float> _floats;

    /// <summary>64-bit samples.</summary>
    public Samples(ReadOnlySpan<double> doubles) => _doubles = doubles;

    /// <summary>32-bit samples.</summary>
    public Samples(ReadOnlySpan<float> floats) => _floats = floats;

    /// <summary>How many there are.</summary>
    public int Length => _doubles.Length + _floats.Length;

    /// <summary>Refuses the whole chunk before any of it is used, so that a refusal changes nothing.</summary>
    internal void Check(SignalSettings settings, long firstSample)
    {
        var limit = Math.Min(Cycle.StressLimit / Math.Abs(settings.Scale), double.MaxValue);
        var index = _floats.IsEmpty
            ? IndexOfFirstBeyond(_doubles, limit)
            : IndexOfFirstBeyond(_floats, (float)Math.Min(limit, float.MaxValue));
        if (index < 0)
        {
            return;
        }

        var (list, value) = _floats.IsEmpty ? ("doubles", _doubles[index]) : ("floats", _floats[index]);
        var fault = double.IsFinite(value) ? "is too large to be a stress" : "is not a finite number";
        throw new InvalidInputException(
            $"{list}[{index}]",
            $"Sample {firstSample + index} of the signal (counted from 0) {fault}. Nothing of this chunk was applied: correct or remove the sample, and send the chunk again.");
    }

    /// <summary>The highest and lowest stress, of at least one sample.</summary>
    internal (double Highest, double Lowest) Bounds(SignalSettings settings)
    {
        var (high, low) = _floats.IsEmpty
            ? (TensorPrimitives.Max(_doubles), TensorPrimitives.Min(_doubles))
            : (TensorPrimitives.Max(_floats), TensorPrimitives.Min(_floats));
        (high, low) = ((high * settings.Scale) + settings.Offset, (low * settings.Scale) + settings.Offset);
        return (Math.Max(high, low), Math.Min(high, low));
    }

    /// <summary>A stretch as stresses in MPa, converted into <paramref name="scratch"/> only where it has to be.</summary>
    internal ReadOnlySpan<double> Stresses(int start, int length, SignalSettings settings, Span<double> scratch)
    {
        var stresses = scratch[..length];
        if (!_floats.IsEmpty)
        {
            TensorPrimitives.ConvertChecked(_floats.Slice(start, length), stresses);
        }

        var samples = _floats.IsEmpty ? _doubles.Slice(start, length) : stresses;
        if (settings is { Scale: 1, Offset: 0 })
        {
            return samples;
        }

        TensorPrimitives.Multiply(samples, settings.Scale, stresses);
        TensorPrimitives.Add(stresses, settings.Offset, stresses);
        return stresses;
    }

    // NaN fails every comparison, so one test finds it, the infinities and the absurd.
    private static int IndexOfFirstBeyond<T>(ReadOnlySpan<T> samples, T limit)
        where T : struct, IFloatingPoint<T>
    {
        var index = 0;
        var limits = new Vector<T>(limit);
        foreach (var vector in System.Runtime.InteropServices.MemoryMarshal.Cast<T, Vector<T>>(samples))
        {
            if (!Vector.LessThanOrEqualAll(Vector.Abs(vector), limits))
            {
                break;
            }

            index += Vector<T>.Count;
        }

        while (index < samples.Length && T.Abs(samples[index]) <= limit)
        {
            index++;
        }

        return index < samples.Length ? index : -1;
    }
}
