using System.Buffers.Binary;
using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files.Signals;

/// <summary>One channel of an RPC III time history.</summary>
internal sealed class RpcSignal : SignalFile
{
    private readonly InputFile _file;
    private readonly RpcHeader _header;
    private readonly Column _channel;
    private readonly Conversion _conversion;
    private readonly Action<string> _note;
    private readonly double _scale;
    private readonly int _pointBytes;
    private readonly byte[] _bytes = new byte[1 << 16];
    private long _bytesRead;
    private double[]? _lastFrame;
    private int _lastFrameServed;

    public RpcSignal(InputFile file, ReadOptions options)
        : base(options)
    {
        (_file, _note) = (file, options.Note);
        _header = new RpcHeader(file);
        _bytesRead = _header.Bytes;
        _pointBytes = _header.IsFloat ? sizeof(float) : sizeof(short);
        _channel = Choose(new ColumnChoices(options));
        _scale = _header.Scale(_channel);
        _conversion = Conversion.OfLoad(_channel, Source, options);
        if (_header.Points > 0 && (double)_header.Points * _header.Channels.Count * _pointBytes > file.Length - _header.Bytes)
        {
            throw CutShort();
        }

        var rate = SampleRateHz is { } hertz ? $" at {hertz:G6} samples a second" : "";
        _note($"{Source}: read channel {_channel.Index + 1}, {_channel.Label}, as the signal ({_conversion.Words}){rate}.");
    }

    public override string Source => _file.Name;

    public override string Unit => _conversion.Unit;

    public override double? SampleRateHz => _header.SampleRateHz;

    public override double? Progress => _header.Points > 0 ? (double)SamplesRead / _header.Points : null;

    public override void Dispose() => _file.Dispose();

    protected override int ReadSamples(Span<double> buffer)
    {
        var beforeLastFrame = _header.Points - _header.PointsPerFrame - SamplesRead;
        var count = (int)Math.Min(buffer.Length, beforeLastFrame);
        if (beforeLastFrame > 0)
        {
            ReadPoints(SamplesRead, buffer[..count]);
        }
        else
        {
            _lastFrame ??= _header.Points > 0 ? ReadLastFrame() : [];
            count = Math.Min(buffer.Length, _lastFrame.Length - _lastFrameServed);
            _lastFrame.AsSpan(_lastFrameServed, count).CopyTo(buffer);
            _lastFrameServed += count;
        }

        Convert(buffer[..count], _conversion);
        return count;
    }

    private Column Choose(ColumnChoices choices) => (choices.Channel, _header.Channels) switch
    {
        ({ } name, _) => ColumnChoices.Find(_header.Channels, name, Source),
        (null, [var only]) => only,
        _ => throw new BadInputException(
            $"{Source} has several channels. Choose one with --column, by name or number: {Column.List(_header.Channels)}."),
    };

    // The format fills the last frame with zeros. Counted as load, the drop to them would be half a cycle that never happened.
    private double[] ReadLastFrame()
    {
        var frame = new double[_header.PointsPerFrame];
        ReadPoints(SamplesRead, frame);
        var length = Array.FindLastIndex(frame, point => point != 0) + 1;

        // A whole frame of zeros is a rig at rest, unless FRAMES has counted the two empty half frames.
        if ((length == 0 && _header.LeadingPoints == 0) || length >= frame.Length - 1)
        {
            return frame;
        }

        _note($"{Source}: passed over the {frame.Length - length} zeros that fill the last frame.");
        return frame[..length];
    }

    private void ReadPoints(long first, Span<double> points)
    {
        while (!points.IsEmpty)
        {
            var (group, within) = Math.DivRem(first + _header.LeadingPoints, _header.PointsPerGroup);
            var count = (int)Math.Min(Math.Min(points.Length, _bytes.Length / _pointBytes), _header.PointsPerGroup - within);
            var groupsBefore = (group * _header.Channels.Count) + _channel.Index;
            var offset = _header.Bytes + (((groupsBefore * _header.PointsPerGroup) + within) * _pointBytes);
            while (_bytesRead < offset)
            {
                ReadBytes((int)Math.Min(_bytes.Length, offset - _bytesRead));
            }

            ReadBytes(count * _pointBytes);
            for (var i = 0; i < count; i++)
            {
                points[i] = _scale * Decode(_bytes.AsSpan(i * _pointBytes));
            }

            first += count;
            points = points[count..];
        }
    }

    private double Decode(ReadOnlySpan<byte> point) => (_header.IsFloat, _header.IsBigEndian) switch
    {
        (false, false) => BinaryPrimitives.ReadInt16LittleEndian(point),
        (false, true) => BinaryPrimitives.ReadInt16BigEndian(point),
        (true, false) => BinaryPrimitives.ReadSingleLittleEndian(point),
        (true, true) => BinaryPrimitives.ReadSingleBigEndian(point),
    };

    private void ReadBytes(int count) => _bytesRead += _file.Fill(_bytes.AsSpan(0, count)) == count ? count : throw CutShort();

    private BadInputException CutShort() =>
        new($"{Source} is shorter than its header says, which is {_header.Points:N0} points in each channel. Copy or export it again.");
}
