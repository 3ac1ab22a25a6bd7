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
        var spectrum = summary.Spectrum(Count);
        for (var i = 0; i < levels.Length; i++)
        {
            var (weight, max, min) = (levels.LifeShare[i], levels.Max[i], levels.Min[i]);
            var row = (int)(BitConverter.DoubleToInt64Bits(double.MaxNative(levels.LogLife[i], 0) + 2) >> 49) - (1024 << 3);
            if (weight == 0)
            {
                if (!_keepsUnlimited)
                {
                    continue;
                }

                (weight, row) = (levels.Count[i] * UnlimitedWeight, LifeClasses + (int)Math.Min((max - min) / _tensileStrength * RangeClasses, RangeClasses - 1));
            }

            var key = (row * PeakClasses) + ((int)(levels.StressShare[i] * (PeakClasses / 2)) * 2) + (max + min < 0 ? 1 : 0);
            if (_places[key] == 0)
            {
                Open(key);
                spectrum = summary.Spectrum(Count);
            }

            var bin = spectrum.Slice((_places[key] - 1) * LoadSummary.BinWidth, LoadSummary.BinWidth);
            (bin[0], bin[1], bin[2]) = (bin[0] + weight, bin[1] + (weight * max), bin[2] + (weight * min));
        }
    }

    /// <summary>Adds one level for each bin in use, with the count that gives <paramref name="scale"/> times the bin's Miner sum.</summary>
    public void AddLevels(LoadSummary summary, double scale, LevelBatch levels)
    {
        var spectrum = summary.Spectrum(Count);
        for (var i = 0; i < spectrum.Length; i += LoadSummary.BinWidth)
        {
            if (spectrum[i] > 0)
            {
                var index = levels.Append();
                model.Material.Table.Set(levels, index, spectrum[i + 1] / spectrum[i], spectrum[i + 2] / spectrum[i], 0);
                levels.Count[index] = scale * Math.Min(spectrum[i] * Math.Exp(levels.LogLife[index]), summary.Cycles * 100);
            }
        }
    }

    private void Open(int key)
    {
        _keys.Add((ushort)key);
        _places[key] = (ushort)_keys.Count;
    }
}
