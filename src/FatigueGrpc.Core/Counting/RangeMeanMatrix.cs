using System.Runtime.InteropServices;

namespace FatigueGrpc.Core.Counting;

/// <summary>One cell of a <see cref="RangeMeanMatrix"/>, by its lower edges in MPa.</summary>
/// <param name="RangeFrom">The lower edge of its ranges.</param>
/// <param name="MeanFrom">The lower edge of its means.</param>
/// <param name="Count">The cycles in it, halves as 0.5.</param>
public readonly record struct RangeMeanCell(double RangeFrom, double MeanFrom, double Count);

/// <summary>Cycles counted by range and mean. A bin holds its lower edge and not its upper one.</summary>
public sealed class RangeMeanMatrix
{
    private const int AutomaticBins = 64;
    private const int MaxBins = 1024;
    private const double SmallestWidth = 1.0 / (1 << 20);

    private readonly double? _askedWidth;
    private Dictionary<long, double> _counts = [];
    private double _largestRange;
    private double _lowestMean = double.PositiveInfinity;
    private double _highestMean = double.NegativeInfinity;

    /// <summary>An empty matrix.</summary>
    /// <param name="binWidth">
    /// In MPa, on both axes; it is doubled if an axis would need more than 1,024 bins. Null: the least power of two that needs at most 64.
    /// </param>
    public RangeMeanMatrix(double? binWidth = null)
    {
        _askedWidth = binWidth is { } width ? Guard.InRange(width, SmallestWidth, Cycle.StressLimit, "bin_width_mpa") : null;
        BinWidth = _askedWidth ?? SmallestWidth;
    }

    /// <summary>The width of a bin on both axes, in MPa.</summary>
    public double BinWidth { get; private set; }

    /// <summary>Says so where the width is no longer the one asked for.</summary>
    public IReadOnlyList<Warning> Warnings => BinWidth > _askedWidth
        ? [new("matrix_bins_widened", $"Bins of {_askedWidth:G6} MPa would be more than {MaxBins} on an axis, so the matrix has bins of {BinWidth:G6} MPa.")]
        : [];

    /// <summary>The cells that hold cycles, by range and then by mean.</summary>
    public IEnumerable<RangeMeanCell> Cells =>
        from cell in _counts
        let bins = BinsOf(cell.Key)
        orderby bins
        select new RangeMeanCell(bins.Range * BinWidth, bins.Mean * BinWidth, cell.Value);

    /// <summary>Adds counted cycles.</summary>
    public void Add(ReadOnlySpan<CountedCycle> cycles)
    {
        foreach (ref readonly var cycle in cycles)
        {
            Add(cycle.Max - cycle.Min, (cycle.Max + cycle.Min) / 2, cycle.Count);
        }
    }

    internal static RangeMeanMatrix Read(BinaryReader reader)
    {
        var matrix = new RangeMeanMatrix(reader.ReadOptional())
        {
            BinWidth = reader.ReadNumber(SmallestWidth),
            _largestRange = reader.ReadNumber(0),
            _lowestMean = reader.ReadNumber(),
            _highestMean = reader.ReadNumber(),
        };
        for (var cells = reader.ReadCount(MaxBins * MaxBins); cells > 0; cells--)
        {
            var key = KeyOf(reader.Read7BitEncodedInt(), matrix.BinOf(matrix._lowestMean) + reader.Read7BitEncodedInt());
            var halves = reader.ReadPosition();
            matrix._counts[key] = halves > 0 ? halves / 2.0 : reader.ReadNumber(0);
        }

        return matrix;
    }

    internal void Write(BinaryWriter writer)
    {
        writer.WriteOptional(_askedWidth);
        writer.Write(BinWidth);
        writer.Write(_largestRange);
        writer.Write(_lowestMean);
        writer.Write(_highestMean);
        writer.Write7BitEncodedInt(_counts.Count);
        var lowestBin = BinOf(_lowestMean);
        foreach (var (key, count) in _counts)
        {
            // Nearly every count is a small number of halves, and takes a byte or two; 0 announces any other.
            var halves = count < 1e15 && double.IsInteger(2 * count) ? (long)(2 * count) : 0;
            writer.Write7BitEncodedInt(BinsOf(key).Range);
            writer.Write7BitEncodedInt(BinsOf(key).Mean - lowestBin);
            writer.Write7BitEncodedInt64(halves);
            if (halves == 0)
            {
                writer.Write(count);
            }
        }
    }

    internal RangeMeanMatrix Copy()
    {
        var copy = (RangeMeanMatrix)MemberwiseClone();
        copy._counts = new Dictionary<long, double>(_counts);
        return copy;
    }

    internal void Add(double range, double mean, double count)
    {
        if (range > _largestRange || mean < _lowestMean || mean > _highestMean)
        {
            (_largestRange, _lowestMean, _highestMean) =
                (Math.Max(_largestRange, range), Math.Min(_lowestMean, mean), Math.Max(_highestMean, mean));
            WidenToFit();
        }

        CollectionsMarshal.GetValueRefOrAddDefault(_counts, KeyOf(BinOf(range), BinOf(mean)), out _) += count;
    }

    // The range takes 11 bits. A key split at bit 32 would hash to range XOR mean, and collide.
    private static long KeyOf(int range, int mean) => ((long)mean << 11) | (uint)range;

    private static (int Range, int Mean) BinsOf(long key) => ((int)(key & 2047), (int)(key >> 11));

    // A value meant to be on an edge, such as 0.3 with bins of 0.1, may fall a rounding error short of it.
    private int BinOf(double stress) => (int)Math.Floor((stress / BinWidth) + (_askedWidth is null ? 0 : 1e-9));

    private void WidenToFit()
    {
        var bins = _askedWidth is null ? AutomaticBins : MaxBins;
        while (Math.Max(_highestMean, -_lowestMean) / BinWidth > 1e9
            || BinOf(_largestRange) >= bins
            || BinOf(_highestMean) - BinOf(_lowestMean) >= bins)
        {
            var wider = new Dictionary<long, double>();
            foreach (var (key, count) in _counts)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(wider, KeyOf(BinsOf(key).Range >> 1, BinsOf(key).Mean >> 1), out _) += count;
            }

            (_counts, BinWidth) = (wider, 2 * BinWidth);
        }
    }
}
