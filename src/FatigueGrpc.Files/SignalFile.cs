using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Signals;

namespace FatigueGrpc.Files;

/// <summary>One channel's samples, read as a stream in constant memory.</summary>
internal abstract class SignalFile(ReadOptions options) : LoadFile
{
    private bool _hasWarned;

    /// <summary>MPa, unless <see cref="ReadOptions.AnyUnit"/> let another through; empty if that has no name.</summary>
    public abstract string Unit { get; }

    public virtual double? SampleRateHz => null;

    /// <summary>The share of the file that has been read; null for a pipe.</summary>
    public abstract double? Progress { get; }

    public long SamplesRead { get; private set; }

    public static new SignalFile Open(string path, ReadOptions options) => InputFile.OpenFor(
        path,
        options,
        file => OpenBinary(file, options) ?? new TableSignal(new Table(file, options, header => TableSignal.MayBe(header, options))));

    /// <summary>Null if the file is text or a workbook.</summary>
    public static SignalFile? OpenBinary(InputFile file, ReadOptions options) => file.Format(options) switch
    {
        FileFormat.Rpc => new RpcSignal(file, options),
        FileFormat.F32 => new RawSignal(file, options, sizeof(float)),
        FileFormat.F64 => new RawSignal(file, options, sizeof(double)),
        _ => null,
    };

    /// <summary>Reads finite samples, and returns how many: 0 at the end, and from a pipe only as many as have arrived.</summary>
    public int Read(Span<double> buffer)
    {
        var count = ReadSamples(buffer);
        SamplesRead += count;
        if (SamplesRead == 0 && !_hasWarned)
        {
            // No load is a valid load, but it is also what a failed export leaves.
            _hasWarned = true;
            options.Note($"Warning: {Source} has no samples.");
        }

        return count;
    }

    protected abstract int ReadSamples(Span<double> buffer);

    /// <summary>Converts samples of a binary file in place, and refuses the first that is not finite.</summary>
    protected void Convert(Span<double> samples, Conversion conversion)
    {
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = conversion.Apply(samples[i]);
            if (!double.IsFinite(samples[i]))
            {
                throw new BadInputException(
                    $"{Source}: sample {SamplesRead + i} (counted from 0) is not a finite number. Mend it, or check the file's format.");
            }
        }
    }
}
