using System.Buffers.Binary;
using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files.Signals;

/// <summary>A signal of bare little-endian floating-point numbers.</summary>
internal sealed class RawSignal : SignalFile
{
    private readonly InputFile _file;
    private readonly int _sampleBytes;
    private readonly Conversion _conversion;
    private readonly byte[] _bytes = new byte[1 << 16];

    public RawSignal(InputFile file, ReadOptions options, int sampleBytes)
        : base(options)
    {
        (_file, _sampleBytes) = (file, sampleBytes);
        if (options.Columns.Count > 0)
        {
            throw new BadInputException($"{Source} holds raw numbers of one channel. Leave out --column.");
        }

        if (file.Length % sampleBytes > 0)
        {
            throw CutShort();
        }

        _conversion = Conversion.OfLoad(new Column(0, Heading.Parse("")), Source, options);
        options.Note($"{Source}: read as little-endian {8 * sampleBytes}-bit numbers ({_conversion.Words}).");
    }

    public override string Source => _file.Name;

    public override string Unit => _conversion.Unit;

    public override double? Progress => _file.Progress;

    public override void Dispose() => _file.Dispose();

    protected override int ReadSamples(Span<double> buffer)
    {
        var length = _file.Read(_bytes.AsSpan(0, Math.Min(buffer.Length, _bytes.Length / _sampleBytes) * _sampleBytes));

        // A pipe may deliver half a number.
        var rest = (_sampleBytes - (length % _sampleBytes)) % _sampleBytes;
        if (_file.Fill(_bytes.AsSpan(length, rest)) < rest)
        {
            throw CutShort();
        }

        var samples = buffer[..((length + rest) / _sampleBytes)];
        for (var i = 0; i < samples.Length; i++)
        {
            var sample = _bytes.AsSpan(i * _sampleBytes);
            samples[i] = _sampleBytes == sizeof(float)
                ? BinaryPrimitives.ReadSingleLittleEndian(sample)
                : BinaryPrimitives.ReadDoubleLittleEndian(sample);
        }

        Convert(samples, _conversion);
        return samples.Length;
    }

    private BadInputException CutShort() =>
        new($"{Source} ends in the middle of a {8 * _sampleBytes}-bit number. It is cut short, or of another format: see --format.");
}
