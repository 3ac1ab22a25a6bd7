using System.Buffers.Binary;
using FatigueGrpc.Cli.Files.Columns;

namespace FatigueGrpc.Cli.Files.Signals;

/// <summary>A signal of bare little-endian floating-point numbers.</summary>
internal sealed class RawSignal : SignalFile
{
    private readonly InputFile file;
    private readonly int sampleBytes;
    private readonly Conversion conversion;
    private readonly byte[] bytes = new byte[1 << 16];

    public RawSignal(InputFile file, ReadOptions options, int sampleBytes)
    {
        (this.file, this.sampleBytes) = (file, sampleBytes);
        if (options.Columns.Count > 0)
        {
            throw new BadInputException($"{Source} holds raw numbers of one channel. Leave out --column.");
        }

        if (file.Length % sampleBytes > 0)
        {
            throw CutShort();
        }

        conversion = Conversion.OfLoad(new Column(0, Heading.Parse("")), Source, options);
        options.Note($"{Source}: read as little-endian {8 * sampleBytes}-bit numbers ({conversion.Words}).");
    }

    public override string Source => file.Name;

    public override string Unit => conversion.Unit;

    public override double? Progress => file.Progress;

    public override void Dispose() => file.Dispose();

    protected override int ReadSamples(Span<double> buffer)
    {
        var length = file.Read(bytes.AsSpan(0, Math.Min(buffer.Length, bytes.Length / sampleBytes) * sampleBytes));

        // A pipe may deliver half a number.
        var rest = (sampleBytes - (length % sampleBytes)) % sampleBytes;
        if (file.Fill(bytes.AsSpan(length, rest)) < rest)
        {
            throw CutShort();
        }

        var samples = buffer[..((length + rest) / sampleBytes)];
        for (var i = 0; i < samples.Length; i++)
        {
            var sample = bytes.AsSpan(i * sampleBytes);
            samples[i] = sampleBytes == sizeof(float) ? BinaryPrimitives.ReadSingleLittleEndian(sample) : BinaryPrimitives.ReadDoubleLittleEndian(sample);
        }

        Convert(samples, conversion);
        return samples.Length;
    }

    private BadInputException CutShort() =>
        new($"{Source} ends in the middle of a {8 * sampleBytes}-bit number. It is cut short, or of another format: see --format.");
}
