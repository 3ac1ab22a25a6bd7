using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals;

/// <summary>One channel of bare little-endian floating-point numbers.</summary>
internal sealed class RawRecording : Recording
{
    private const int SamplesAtOnce = 1 << 13;

    private readonly InputFile _file;
    private readonly NumberFormat _format;

    public RawRecording(InputFile file, ReadOptions options, int sampleBytes)
    {
        (_file, _format) = (file, new NumberFormat(NumberKind.Float, sampleBytes));
        if (options.Columns.Any(column => column != "*"))
        {
            throw new BadInputException($"{file.Name} holds raw numbers of one channel. Leave out --column.");
        }

        Channels = [new StoredChannel("") { Length = file.Length % sampleBytes > 0 ? throw CutShort() : file.Length / sampleBytes }];
    }

    public override string FormatName => $"little-endian {8 * _format.Bytes}-bit numbers";

    public override bool CanLookAhead => false;

    public override IEnumerable<Piece> Read(IReadOnlySet<int> wanted)
    {
        var size = _format.Bytes;
        var (bytes, numbers) = (new byte[SamplesAtOnce * size], new double[SamplesAtOnce]);
        while (_file.Read(bytes) is > 0 and var length)
        {
            // A pipe may deliver half a number.
            var rest = (size - (length % size)) % size;
            var count = _file.Fill(bytes.AsSpan(length, rest)) == rest ? (length + rest) / size : throw CutShort();
            _format.Decode(bytes, size, numbers.AsSpan(0, count));
            yield return new Piece(0, numbers.AsMemory(0, count));
            if (_file.Length is null)
            {
                yield return Piece.Pause;
            }
        }
    }

    private BadInputException CutShort() =>
        new($"{_file.Name} ends in the middle of a {8 * _format.Bytes}-bit number. It is cut short, or of another format: see --format.");
}
