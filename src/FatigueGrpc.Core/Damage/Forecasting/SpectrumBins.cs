using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>
/// Sorts cycles into bins of like life and like peak. A bin stands for its cycles by their damage-weighted mean, and keeps their
/// Miner sum exactly, so coarse bins do: they serve only the forecast. A bin gets its place when it is first used.
/// </summary>
internal sealed class SpectrumBins(LifeModel model)
{
    // Eight classes an octave of ln Nf + 2, from 2 to 128. Then, where a rule needs them, classes of range for unlimited cycles.
    private const int LifeClasses = 48;
    private const int RangeClasses = 48;
    private const int PeakClasses = 32;
    private const int Keys = (LifeClasses + RangeClasses) * PeakClasses;

    private static readonly double UnlimitedWeight = Math.Exp(-LevelBatch.LongestLogLife);

    private readonly bool _keepsUnlimited = Array.Exists(model.Rules, rule => rule.HarmsBelowLimit);
    private readonly double _tensileStrength = model.Material.Strengths!.Value.Tensile;
    private readonly List<ushort> _keys = [];

    // A key's bin, plus 1; 0 for a key not yet used.
    private readonly ushort[] _places = new ushort[Keys];

    public int Count => _keys.Count;

    public static SpectrumBins Read(BinaryReader reader, LifeModel model)
    {
        var bins = new SpectrumBins(model);
        for (var count = reader.ReadCount(Keys); count > 0; count--)
        {
            bins.Open(reader.ReadCount(Keys - 1));
        }

        return bins;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Count);
        _keys.ForEach(key => writer.Write7BitEncodedInt(key));
    }

    public void Add(LevelBatch levels, LoadSummary summary)
    {
        for (var i = AddToOpenBins(levels, 0, summary, out var key); i < levels.Length; i = AddToOpenBins(levels, i, summary, out key))
        {
            Open(key);
        }
    }

    /// <summary>Adds one level for each bin in use, with the count that gives <paramref name="scale"/> times the bin's Miner sum.</summary>
    public void AddLevels(LoadSummary summary, double scale, LevelBatch levels)
    {
        var start = levels.Length;
        foreach (var bin in summary.Spectrum(Count))
        {
            if (bin.Weight > 0)
            {
                var index = levels.Append();
                (levels.Max[index], levels.Min[index], levels.Count[index]) = (bin.Max / bin.Weight, bin.Min / bin.Weight, bin.Weight);
            }
        }

        model.Material.Table.Complete(levels, start);
        for (var i = start; i < levels.Length; i++)
        {
            levels.Count[i] = scale * Math.Min(levels.Count[i] * Math.Exp(levels.LogLife[i]), summary.Cycles * 100);
        }
    }

    /// <summary>Goes on until a cycle's key has no bin yet, and returns its place. It makes no calls, for speed.</summary>
    private int AddToOpenBins(LevelBatch levels, int start, LoadSummary summary, out int missingKey)
    {
        var spectrum = summary.Spectrum(Count);
        var weights = levels.LifeShare.AsSpan(0, levels.Length);
        var (maxes, mins, logLives, shares, places) = (levels.Max, levels.Min, levels.LogLife, levels.StressShare, _places);
        for (var i = start; i < weights.Length; i++)
        {
            var (weight, max, min) = (weights[i], maxes[i], mins[i]);
            var row = (int)(BitConverter.DoubleToInt64Bits(double.MaxNative(logLives[i], 0) + 2) >> 49) - (1024 << 3);
            if (_keepsUnlimited && weight == 0)
            {
                weight = levels.Count[i] * UnlimitedWeight;
                row = LifeClasses + (int)double.MinNative((max - min) / _tensileStrength * RangeClasses, RangeClasses - 1);
            }

            var side = (int)(BitConverter.DoubleToUInt64Bits(max + min) >> 63);
            var key = (row * PeakClasses) + (double.ConvertToIntegerNative<int>(shares[i] * (PeakClasses / 2)) * 2) + side;
            if (places[key] == 0)
            {
                missingKey = key;
                return i;
            }

            ref var bin = ref spectrum[places[key] - 1];
            (bin.Weight, bin.Max, bin.Min) = (bin.Weight + weight, bin.Max + (weight * max), bin.Min + (weight * min));
        }

        missingKey = 0;
        return weights.Length;
    }

    private void Open(int key)
    {
        _keys.Add((ushort)key);
        _places[key] = (ushort)_keys.Count;
    }
}
