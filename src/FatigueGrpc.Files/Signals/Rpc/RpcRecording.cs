using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals.Rpc;

/// <summary>An RPC III time history: a group of points of each channel in turn, then the next group of each.</summary>
internal sealed class RpcRecording : Recording
{
    private const int PointsAtOnce = 1 << 13;

    private static readonly double[] Zeros = new double[PointsAtOnce];

    private readonly InputFile _file;
    private readonly Action<string> _note;
    private readonly RpcHeader _header;
    private readonly NumberFormat _format;
    private readonly byte[] _bytes = new byte[PointsAtOnce * sizeof(float)];
    private readonly double[] _numbers = new double[PointsAtOnce];
    private long _bytesRead;

    public RpcRecording(InputFile file, Action<string> note)
    {
        (_file, _note, _header) = (file, note, new RpcHeader(file));
        _format = _header.IsFloat ? new(NumberKind.Float, 4, _header.IsBigEndian) : new(NumberKind.Signed, 2, _header.IsBigEndian);
        Channels = [.. _header.Channels.Select(channel => channel with { RateHz = _header.SampleRateHz, Length = _header.Points })];
        if (_header.Points > 0 && (double)_header.Points * Channels.Count * _format.Bytes > file.Length - _header.Bytes)
        {
            throw CutShort();
        }
    }

    public override string FormatName => "RPC III";

    public override bool CanLookAhead => false;

    public override IEnumerable<Piece> Read(IReadOnlySet<int> wanted)
    {
        Channel[] channels = [.. wanted.Order().Select(index => new Channel(index, _header.Scale(index)))];
        return channels.Length == 0 ? [] : ReadGroups(channels).Concat(EndZeros(channels));
    }

    private static IEnumerable<Piece> Release(Channel channel)
    {
        for (; channel.HeldZeros > 0; channel.HeldZeros -= Math.Min(channel.HeldZeros, Zeros.Length))
        {
            yield return new Piece(channel.Index, Zeros.AsMemory(0, (int)Math.Min(channel.HeldZeros, Zeros.Length)));
        }
    }

    private IEnumerable<Piece> ReadGroups(Channel[] channels)
    {
        var (size, first, end) = (_header.PointsPerGroup, _header.LeadingPoints, _header.LeadingPoints + _header.Points);
        for (long group = first / size; group * size < end; group++)
        {
            foreach (var channel in channels)
            {
                var groupEnd = Math.Min(end, (group + 1) * size);
                for (var point = Math.Max(first, group * size); point < groupEnd; point += PointsAtOnce)
                {
                    var count = (int)Math.Min(PointsAtOnce, groupEnd - point);
                    var load =
                        ReadPoints((((group * Channels.Count) + channel.Index) * size) + point - (group * size), count, channel.Scale);

                    // Zeros are held back until it is known that load follows them.
                    if (load > 0)
                    {
                        foreach (var zeros in Release(channel))
                        {
                            yield return zeros;
                        }

                        yield return new Piece(channel.Index, _numbers.AsMemory(0, load));
                    }

                    channel.HeldZeros += count - load;
                }
            }
        }
    }

    // Writers fill the last frame or group with zeros. Counted as load, the drop to them would be half a cycle that never happened.
    private IEnumerable<Piece> EndZeros(Channel[] channels)
    {
        var (frame, group) = (_header.PointsPerFrame, _header.PointsPerGroup);
        var mostPadding = Math.Max(frame, group) - 1 + (2 * _header.LeadingPoints);
        var endingInZeros = _header.GivesExactLength
            ? []
            : Array.FindAll(channels, channel => channel.HeldZeros > 0 && channel.HeldZeros < _header.Points);
        foreach (var alike in endingInZeros.GroupBy(channel => channel.HeldZeros).ToList())
        {
            var (zeros, which) = (alike.Key, $"channel {Wording.List(alike.Select(channel => $"{channel.Index + 1}"))}");
            var isPadding = zeros > 1 && zeros <= mostPadding;
            _note((isPadding, zeros < frame) switch
            {
                (true, true) => $"{_file.Name}: left out the {zeros} zeros that fill the last frame of {which} as padding.",
                (true, false) => $"Warning: {_file.Name}: left out the last {zeros} zeros of {which} as padding of the last group. "
                    + "The header does not say where the load ends. If the load did return to zero, half a cycle is missing.",
                (false, true) => $"{_file.Name}: the last point of {which} is zero. It may be padding, but is counted as load.",
                (false, false) => $"Warning: {_file.Name}: the last {zeros} points of {which} are zeros. They are counted as load, "
                    + "because the header does not show them to be padding. If they are padding, the drop to zero adds half a cycle.",
            });
            foreach (var channel in alike.Where(_ => isPadding))
            {
                channel.HeldZeros = 0;
            }
        }

        foreach (var piece in channels.SelectMany(Release))
        {
            yield return piece;
        }
    }

    /// <summary>Gives how many of the points are left without the zeros at their end.</summary>
    private int ReadPoints(long firstOfFile, int count, double scale)
    {
        while (firstOfFile * _format.Bytes - _bytesRead is > 0 and var before)
        {
            ReadBytes((int)Math.Min(_bytes.Length, before));
        }

        ReadBytes(count * _format.Bytes);
        var points = _numbers.AsSpan(0, count);
        _format.Decode(_bytes, _format.Bytes, points);
        foreach (ref var point in points)
        {
            point *= scale;
        }

        while (count > 0 && points[count - 1] == 0)
        {
            count--;
        }

        return count;
    }

    private void ReadBytes(int count) => _bytesRead += _file.Fill(_bytes.AsSpan(0, count)) == count ? count : throw CutShort();

    private BadInputException CutShort() =>
        new($"{_file.Name} is shorter than its header says, which is {_header.Points:N0} points in each channel. Copy or export it again.");

    private sealed record Channel(int Index, double Scale)
    {
        public long HeldZeros { get; set; }
    }
}
