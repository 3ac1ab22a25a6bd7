using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace FatigueGrpc.Core.EquivalentLoads;

/// <summary>Σ n·range^m for several slopes m. Ranges are held relative to a power of two above the largest, so no sum overflows.</summary>
internal sealed class PowerSums(IReadOnlyList<double> slopes)
{
    private const double SmallestUnit = 1e-290;

    private readonly double[] _sums = new double[slopes.Count];
    private double _unit;

    /// <summary>(Σ n·range^m)^(1/m) for the slope with this index.</summary>
    public double Root(int index) => _unit * Math.Pow(_sums[index], 1 / slopes[index]);

    /// <summary>Adds ranges with their counts. Both spans must be padded with zeros to a whole number of vectors.</summary>
    public void Add(ReadOnlySpan<double> ranges, ReadOnlySpan<double> counts)
    {
        var largest = TensorPrimitives.Max(ranges);
        if (largest < SmallestUnit)
        {
            return;
        }

        if (largest > _unit)
        {
            var unit = Math.ScaleB(1, Math.ILogB(largest) + 1);
            for (var i = 0; i < _sums.Length; i++)
            {
                _sums[i] *= Math.Pow(_unit / unit, slopes[i]);
            }

            _unit = unit;
        }

        for (var i = 0; i < _sums.Length; i++)
        {
            _sums[i] += SumOfPowers(
                MemoryMarshal.Cast<double, Vector<double>>(ranges), MemoryMarshal.Cast<double, Vector<double>>(counts), slopes[i]);
        }
    }

    public void CopyFrom(PowerSums other)
    {
        _unit = other._unit;
        other._sums.CopyTo(_sums, 0);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_unit);
        Array.ForEach(_sums, writer.Write);
    }

    public void Read(BinaryReader reader)
    {
        _unit = reader.ReadNumber(0);
        for (var i = 0; i < _sums.Length; i++)
        {
            _sums[i] = reader.ReadNumber(0);
        }
    }

    private double SumOfPowers(ReadOnlySpan<Vector<double>> ranges, ReadOnlySpan<Vector<double>> counts, double slope)
    {
        var (sum, scale) = (Vector<double>.Zero, new Vector<double>(1 / _unit));
        if (!double.IsInteger(slope))
        {
            for (var i = 0; i < ranges.Length; i++)
            {
                sum += counts[i] * Vector.Exp(slope * Vector.Log(ranges[i] * scale));
            }

            return Vector.Sum(sum);
        }

        var exponent = (int)slope;
        for (var i = 0; i < ranges.Length; i++)
        {
            var (term, square) = (counts[i], ranges[i] * scale);
            for (var bits = exponent; bits > 1; bits >>= 1, square *= square)
            {
                term = (bits & 1) == 0 ? term : term * square;
            }

            sum += term * square;
        }

        return Vector.Sum(sum);
    }
}
