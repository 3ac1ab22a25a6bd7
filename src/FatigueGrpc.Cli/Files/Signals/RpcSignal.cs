using System.Buffers.Binary;
using FatigueGrpc.Cli.Files.Columns;

namespace FatigueGrpc.Cli.Files.Signals;

/// <summary>One channel of an RPC III time history.</summary>
internal sealed class RpcSignal : SignalFile
{
    private readonly InputFile file;
    private readonly RpcHeader header;
    private readonly Column channel;
    private readonly Conversion conversion;
    private readonly Action<string> note;
    private readonly double scale;
    private readonly int pointBytes;
    private readonly byte[] bytes = new byte[1 << 16];
    private long bytesRead;
    private double[]? lastFrame;
    private int lastFrameServed;

    public RpcSignal(InputFile file, ReadOptions options)
    {
        (this.file, note) = (file, options.Note);
        header = new RpcHeader(file);
        bytesRead = header.Bytes;
        pointBytes = header.IsFloat ? sizeof(float) : sizeof(short);
        channel = Choose(new ColumnChoices(options));
        scale = header.Scale(channel);
        conversion = Conversion.OfLoad(channel, Source, options);
        if (header.Points > 0 && (double)header.Points * header.Channels.Count * pointBytes > file.Length - header.Bytes)
        {
            throw CutShort();
        }

        var rate = SampleRateHz is { } hertz ? $" at {hertz:G6} samples a second" : "";
        note($"{Source}: read channel {channel.Index + 1}, {channel.Label}, as the signal ({conversion.Words}){rate}.");
    }

    public override string Source => file.Name;

    public override string Unit => conversion.Unit;

    public override double? SampleRateHz => header.SampleRateHz;

    public override double? Progress => header.Points > 0 ? (double)SamplesRead / header.Points : null;

    public override void Dispose() => file.Dispose();

    protected override int ReadSamples(Span<double> buffer)
    {
        var beforeLastFrame = header.Points - header.PointsPerFrame - SamplesRead;
        var count = (int)Math.Min(buffer.Length, beforeLastFrame);
        if (beforeLastFrame > 0)
        {
            ReadPoints(SamplesRead, buffer[..count]);
        }
        else
        {
            lastFrame ??= header.Points > 0 ? ReadLastFrame() : [];
            count = Math.Min(buffer.Length, lastFrame.Length - lastFrameServed);
            lastFrame.AsSpan(lastFrameServed, count).CopyTo(buffer);
            lastFrameServed += count;
        }

        Convert(buffer[..count], conversion);
        return count;
    }

    private Column Choose(ColumnChoices choices) => (choices.Channel, header.Channels) switch
    {
        ({ } name, _) => ColumnChoices.Find(header.Channels, name, Source),
        (null, [var only]) => only,
        _ => throw new BadInputException(
            $"{Source} has several channels. Choose one with --column, by name or number: {Column.List(header.Channels)}."),
    };

    // The format fills the last frame with zeros. Counted as load, the drop to them would be half a cycle that never happened.
    private double[] ReadLastFrame()
    {
        var frame = new double[header.PointsPerFrame];
        ReadPoints(SamplesRead, frame);
        var length = Array.FindLastIndex(frame, point => point != 0) + 1;
        if (length == 0 || length >= frame.Length - 1)
        {
            return frame;
        }

        note($"{Source}: passed over the {frame.Length - length} zeros that fill the last frame.");
        return frame[..length];
    }

    private void ReadPoints(long first, Span<double> points)
    {
        while (!points.IsEmpty)
        {
            var (group, within) = Math.DivRem(first + header.LeadingPoints, header.PointsPerGroup);
            var count = (int)Math.Min(Math.Min(points.Length, bytes.Length / pointBytes), header.PointsPerGroup - within);
            var offset = header.Bytes + (((((group * header.Channels.Count) + channel.Index) * header.PointsPerGroup) + within) * pointBytes);
            while (bytesRead < offset)
            {
                ReadBytes((int)Math.Min(bytes.Length, offset - bytesRead));
            }

            ReadBytes(count * pointBytes);
            for (var i = 0; i < count; i++)
            {
                points[i] = scale * Decode(bytes.AsSpan(i * pointBytes));
            }

            first += count;
            points = points[count..];
        }
    }

    private double Decode(ReadOnlySpan<byte> point) => (header.IsFloat, header.IsBigEndian) switch
    {
        (false, false) => BinaryPrimitives.ReadInt16LittleEndian(point),
        (false, true) => BinaryPrimitives.ReadInt16BigEndian(point),
        (true, false) => BinaryPrimitives.ReadSingleLittleEndian(point),
        (true, true) => BinaryPrimitives.ReadSingleBigEndian(point),
    };

    private void ReadBytes(int count) => bytesRead += file.Fill(bytes.AsSpan(0, count)) == count ? count : throw CutShort();

    private BadInputException CutShort() =>
        new($"{Source} is shorter than its header says, which is {header.Points:N0} points in each channel. Copy or export it again.");
}
