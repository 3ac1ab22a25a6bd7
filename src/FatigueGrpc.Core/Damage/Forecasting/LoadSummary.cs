using System.Numerics.Tensors;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>A stretch of a signal, as sums that add when stretches are joined.</summary>
internal sealed class LoadSummary
{
    /// <summary>Each bin of the spectrum holds Σw, Σw·max and Σw·min, where w is a cycle's share of a new part's life.</summary>
    public const int BinWidth = 3;

    private const int Totals = 12;

    private double[] _sums = new double[Totals + (16 * BinWidth)];

    public ref double Cycles => ref _sums[0];

    public ref double Samples => ref _sums[1];

    public ref double Epochs => ref _sums[2];

    /// <summary>Miner's sum.</summary>
    public ref double LifeShare => ref _sums[3];

    /// <summary>The sum over epochs of the variance that chance alone gives the logarithm of an epoch's Miner sum.</summary>
    public ref double ChanceVariance => ref _sums[4];

    /// <summary>The sum of the turning points' stresses.</summary>
    public ref double Stress => ref _sums[5];

    /// <summary>How many groups of turning points had their highest stress share in tension.</summary>
    public ref double TensionGroups => ref _sums[6];

    /// <summary>The sums of the powers 0 to 4 of each group's highest stress share.</summary>
    public Span<double> PeakPowers => _sums.AsSpan(7, 5);

    /// <summary>ln of Miner's sum per cycle.</summary>
    public double LogRate => Math.Log(Math.Max(LifeShare / Cycles, 1e-30));

    public static LoadSummary Read(BinaryReader reader, int bins)
    {
        var summary = new LoadSummary { _sums = new double[Totals + (bins * BinWidth)] };
        for (var i = 0; i < summary._sums.Length; i++)
        {
            var opensBin = i >= Totals && (i - Totals) % BinWidth == 0;
            if (opensBin && !reader.ReadBoolean())
            {
                i += BinWidth - 1;
                continue;
            }

            summary._sums[i] = reader.ReadNumber(double.MinValue);
        }

        return summary;
    }

    public void Write(BinaryWriter writer, int bins)
    {
        foreach (var total in _sums.AsSpan(0, Totals))
        {
            writer.Write(total);
        }

        var spectrum = Spectrum(bins);
        for (var i = 0; i < spectrum.Length; i += BinWidth)
        {
            writer.Write(spectrum[i] > 0);
            for (var j = 0; j < BinWidth && spectrum[i] > 0; j++)
            {
                writer.Write(spectrum[i + j]);
            }
        }
    }

    /// <summary>The sums of this many bins, making room for them.</summary>
    public Span<double> Spectrum(int bins)
    {
        Reserve(Totals + (bins * BinWidth));
        return _sums.AsSpan(Totals, bins * BinWidth);
    }

    public LoadSummary Add(LoadSummary other)
    {
        Reserve(other._sums.Length);
        TensorPrimitives.Add<double>(_sums.AsSpan(0, other._sums.Length), other._sums, _sums);
        return this;
    }

    public void MoveInto(LoadSummary other)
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
            Array.Resize(ref _sums, (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)length));
        }
    }
}
