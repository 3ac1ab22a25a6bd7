using System.Numerics;
using System.Runtime.CompilerServices;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>
/// Sorts cycles into bins of like life and like peak. A bin stands for its cycles by their damage-weighted mean, and keeps their
/// Miner sum exactly, so coarse bins do: they serve only the forecast. A bin gets its place when it is first used.
/// </summary>
internal sealed class SpectrumBins(PredictionSetup setup)
{
    // Eight classes an octave of ln Nf + 2, from 2 to 128. Then, where a rule needs them, classes of range for unlimited cycles.
    private const int LifeClasses = 48;
    private const int RangeClasses = 48;
    private const int PeakClasses = 32;
    private const int Stretch = 64;
    private const int Keys = (LifeClasses + RangeClasses) * PeakClasses;

    private static readonly double UnlimitedWeight = Math.Exp(-LevelBatch.LongestLogLife);

    private readonly bool _keepsUnlimited = Array.Exists(setup.Rules, rule => rule.HarmsBelowLimit);
    private readonly double _tensileStrength = setup.Material.Strengths?.Tensile ?? 1;
    private readonly List<ushort> _keys = [];

    // A key's bin, plus 1; 0 for a key not yet used.
    private readonly ushort[] _places = new ushort[Keys];

    public int Count => _keys.Count;

    public static SpectrumBins Read(BinaryReader reader, PredictionSetup setup)
    {
        var bins = new SpectrumBins(setup);
        for (var count = reader.ReadCount(Keys); count > 0; count--)
        {
            bins.Open(reader.ReadCount(Keys - 1));
        }

        return bins;
    }

    public SpectrumBins Copy()
    {
        var copy = new SpectrumBins(setup);
        _keys.ForEach(key => copy.Open(key));
        return copy;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Count);
        _keys.ForEach(key => writer.Write7BitEncodedInt(key));
    }

    public void Add(LevelBatch levels, SignalSegment summary)
    {
        Span<long> keys = stackalloc long[Stretch];
        Span<double> weights = stackalloc double[Stretch];
        for (var start = 0; start < levels.Length; start += Stretch)
        {
            var length = Math.Min(Stretch, levels.Length - start);
            Classify(levels, start, length, keys, weights);
            for (var done = 0; done < length;)
            {
                done += AddToOpenBins(keys[done..length], weights[done..], levels, start + done, summary.Spectrum(Count));
                if (done < length)
                {
                    Open((int)keys[done]);
                }
            }
        }
    }

    /// <summary>Adds one level for each bin in use, with the count that gives <paramref name="scale"/> times the bin's Miner sum.</summary>
    public void AddLevels(SignalSegment summary, double scale, LevelBatch levels)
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

        setup.Lives.Complete(levels, start);
        for (var i = start; i < levels.Length; i++)
        {
            levels.Count[i] = scale * Math.Min(levels.Count[i] * Math.Exp(levels.LogLife[i]), summary.Cycles * 100);
        }
    }

    private void Classify(LevelBatch levels, int start, int length, Span<long> keys, Span<double> weights)
    {
        for (var i = 0; i < length; i += Vector<double>.Count)
        {
            var (max, min) = (new Vector<double>(levels.Max, start + i), new Vector<double>(levels.Min, start + i));
            var weight = new Vector<double>(levels.LifeShare, start + i);
            var life = Vector.MaxNative(new Vector<double>(levels.LogLife, start + i), Vector<double>.Zero) + Vector.Create(2.0);
            var row = (Vector.AsVectorInt64(life) >>> 49) - Vector.Create(1024L << 3);
            if (_keepsUnlimited)
            {
                var isUnlimited = Vector.Equals(weight, Vector<double>.Zero);
                var range = Vector.MinNative((max - min) * (RangeClasses / _tensileStrength), Vector.Create(RangeClasses - 1.0));
                weight = Vector.ConditionalSelect(isUnlimited, new Vector<double>(levels.Count, start + i) * UnlimitedWeight, weight);
                row = Vector.ConditionalSelect(isUnlimited, Vector.ConvertToInt64Native(range) + Vector.Create((long)LifeClasses), row);
            }

            // The leading bits of 1 + s are sixteenths of the strength. The last bit of a key is the sign of the mean.
            var peak =
                (Vector.AsVectorInt64(new Vector<double>(levels.StressShare, start + i) + Vector<double>.One) >>> 48) & Vector.Create(15L);
            ((row * PeakClasses) + (peak << 1) + (Vector.AsVectorInt64(max + min) >>> 63)).CopyTo(keys[i..]);
            weight.CopyTo(weights[i..]);
        }
    }

    /// <summary>Goes on until a key has no bin yet, and returns how many it has added. It makes no calls, for speed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int AddToOpenBins(
        ReadOnlySpan<long> keys, ReadOnlySpan<double> weights, LevelBatch levels, int start, Span<SignalSegment.Bin> bins)
    {
        ReadOnlySpan<double> maxes = levels.Max.AsSpan(start, keys.Length), mins = levels.Min.AsSpan(start, keys.Length);
        var (i, places) = (0, _places);
        for (; i < keys.Length && places[(int)keys[i]] is var place and > 0; i++)
        {
            ref var bin = ref bins[place - 1];
            bin.Weight += weights[i];
            bin.Max += weights[i] * maxes[i];
            bin.Min += weights[i] * mins[i];
        }

        return i;
    }

    private void Open(int key)
    {
        _keys.Add((ushort)key);
        _places[key] = (ushort)_keys.Count;
    }
}
