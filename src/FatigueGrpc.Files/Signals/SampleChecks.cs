namespace FatigueGrpc.Files.Signals;

/// <summary>
/// Warns, once each, of samples that are probably not load: a logger's code for a missing value, and impossible stresses.
/// </summary>
internal sealed class SampleChecks(SignalChannel channel)
{
    private const double LargestStressMpa = 10_000;

    // Instruments report an overload as 9.9e37 or the like.
    private const double Huge = 1e30;

    private static readonly double[] Codes =
        [999, 999.9, 999.99, 999.25, 6999, 7999, 9999, 9999.9, 9999.99, 99_999, 999_999, 9_999_999, 32_767, 32_768, 65_535, 1e6, 1e9];

    private double _least = double.PositiveInfinity;
    private double _most = double.NegativeInfinity;
    private (double Sample, long Index)? _lowCode;
    private (double Sample, long Index)? _highCode;
    private bool _hasWarnedOfCode;
    private bool _hasWarnedOfSize;

    /// <summary>Checks the channel's last block, whose extremes are given.</summary>
    public void Check(double least, double most, string source, ReadOptions options)
    {
        if (IsCode(least) || IsCode(most))
        {
            SeparateCodes(least, most);
        }
        else
        {
            (_least, _most) = (Math.Min(_least, least), Math.Max(_most, most));
        }

        // A real signal may reach such a number too, but then its other samples come close to it.
        var margin = (_most - _least) / 2;
        var code = _lowCode?.Sample < _least - margin ? _lowCode : _highCode?.Sample > _most + margin ? _highCode : null;
        if (!_hasWarnedOfCode && _least <= _most && code is var (sample, index))
        {
            _hasWarnedOfCode = true;
            options.Note($"Warning: {source}: sample {index} (counted from 0) of {channel.Column.Label} is {sample / channel.Factor:G7}, "
                + $"far from the others ({_least / channel.Factor:G4} to {_most / channel.Factor:G4}). It looks like a logger's code "
                + "for a missing or overloaded value, but it is counted as load. Remove such samples from the file.");
        }

        var largest = _least <= _most ? Math.Max(-_least, _most) : 0;
        if (!_hasWarnedOfSize && !options.AnyUnit && largest > LargestStressMpa)
        {
            _hasWarnedOfSize = true;
            options.Note($"Warning: {source}: {channel.Column.Label} reaches {largest:G4} MPa, which no material withstands. "
                + "If the samples are in another unit, give --unit, or --scale for the MPa in one of their units.");
        }
    }

    private bool IsCode(double sample)
    {
        // The tolerance allows for 32-bit numbers and for the conversion of the unit.
        var size = Math.Abs(sample / channel.Factor);
        foreach (var code in Codes)
        {
            if (Math.Abs(size - code) <= 1e-7 * code)
            {
                return true;
            }
        }

        return size >= Huge;
    }

    private void SeparateCodes(double least, double most)
    {
        var (low, high) = (IsCode(least) ? least : double.NaN, IsCode(most) ? most : double.NaN);
        var samples = channel.Samples.Span;
        for (var i = 0; i < samples.Length; i++)
        {
            var sample = samples[i];
            if (sample != low && sample != high)
            {
                (_least, _most) = (Math.Min(_least, sample), Math.Max(_most, sample));
            }
            else if (sample < 0 && !(_lowCode?.Sample <= sample))
            {
                _lowCode = (sample, channel.SamplesRead + i);
            }
            else if (sample > 0 && !(_highCode?.Sample >= sample))
            {
                _highCode = (sample, channel.SamplesRead + i);
            }
        }
    }
}
