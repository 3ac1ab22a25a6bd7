using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>A stretch of a signal, as sums that add when stretches are joined.</summary>
internal sealed class SignalSegment
{
    private const int BinWidth = 3;
    private const int Totals = 13;

    // The only total that can be negative.
    private const int StressTotal = 5;

    // Large cycles come in clumps, which doubles the deviation that independent ones would give.
    private const double Clumping = 2;
    private const double LeastDeviation = 0.004;

    private double[] _sums = new double[Totals + (16 * BinWidth)];

    public ref double Cycles => ref _sums[0];

    public ref double Samples => ref _sums[1];

    public ref double Epochs => ref _sums[2];

    /// <summary>Miner's sum.</summary>
    public ref double LifeShare => ref _sums[3];

    /// <summary>The sum over epochs of the variance that chance alone gives the logarithm of an epoch's Miner sum.</summary>
    public ref double ChanceVariance => ref _sums[4];

    /// <summary>The sum of the turning points' stresses.</summary>
    public ref double Stress => ref _sums[StressTotal];

    /// <summary>How many groups of turning points had their highest stress share in tension.</summary>
    public ref double TensionGroups => ref _sums[6];

    /// <summary>The sums of the powers 0 to 4 of each group's highest stress share.</summary>
    public Span<double> PeakPowers => _sums.AsSpan(7, 5);

    /// <summary>The sum of the squares of the cycles' shares of Miner's sum.</summary>
    public ref double SquaredShares => ref _sums[12];

    /// <summary>How many equal cycles the damage is spread over, in effect.</summary>
    public double EffectiveCycles => SquaredShares > 0 ? LifeShare * LifeShare / SquaredShares : 0;

    /// <summary>How far chance alone moves the log rate of one epoch.</summary>
    public double Deviation => (Clumping * Math.Sqrt(ChanceVariance / Epochs)) + LeastDeviation;

    /// <summary>ln of Miner's sum per cycle.</summary>
    public double LogRate => Math.Log(Math.Max(LifeShare / Cycles, 1e-30));

    public static SignalSegment Read(BinaryReader reader, int bins)
    {
        var summary = new SignalSegment { _sums = new double[Totals + (bins * BinWidth)] };
        for (var i = 0; i < Totals; i++)
        {
            summary._sums[i] = reader.ReadNumber(i == StressTotal ? double.MinValue : 0);
        }

        foreach (ref var bin in summary.Spectrum(bins))
        {
            bin = reader.ReadBoolean()
                ? new(reader.ReadNumber(0), reader.ReadNumber(double.MinValue), reader.ReadNumber(double.MinValue))
                : default;
        }

        return summary;
    }

    public void Write(BinaryWriter writer, int bins)
    {
        foreach (var total in _sums.AsSpan(0, Totals))
        {
            writer.Write(total);
        }

        foreach (var bin in Spectrum(bins))
        {
            writer.Write(bin.Weight > 0);
            if (bin.Weight > 0)
            {
                writer.Write(bin.Weight);
                writer.Write(bin.Max);
                writer.Write(bin.Min);
            }
        }
    }

    /// <summary>The sums of this many bins, making room for them.</summary>
    public Span<Bin> Spectrum(int bins)
    {
        Reserve(Totals + (bins * BinWidth));
        return MemoryMarshal.Cast<double, Bin>(_sums.AsSpan(Totals, bins * BinWidth));
    }

    /// <summary>How many standard deviations a part's damage lies from what chance would give so many of these cycles.</summary>
    public double DeviationsOf(SignalSegment part)
    {
        var share = part.Cycles / Cycles;
        var variance = share * (1 - share) * Math.Max(0, SquaredShares - (LifeShare * LifeShare / Cycles));
        return Math.Abs(part.LifeShare - (share * LifeShare)) / (Clumping * Math.Sqrt(variance));
    }

    public SignalSegment Add(SignalSegment other)
    {
        Reserve(other._sums.Length);
        TensorPrimitives.Add<double>(_sums.AsSpan(0, other._sums.Length), other._sums, _sums);
        return this;
    }

    public void MoveInto(SignalSegment other)
    {
        other.Add(this);
        Clear();
    }

    public void Clear() => Array.Clear(_sums);

    public void Halve() => TensorPrimitives.Multiply<double>(_sums, 0.5, _sums);

    private void Reserve(int length)
    {
        if (length > _sums.Length)
        {
            Array.Resize(ref _sums, (int)BitOperations.RoundUpToPowerOf2((uint)length));
        }
    }

    /// <summary>Σw, Σw·max and Σw·min of like cycles, where w is a cycle's share of a new part's life.</summary>
    public record struct Bin(double Weight, double Max, double Min);
}
