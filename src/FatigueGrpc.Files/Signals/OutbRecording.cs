using System.Buffers.Binary;
using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals;

/// <summary>OpenFAST's binary output. The first channel is the time, and the others follow row by row.</summary>
internal sealed class OutbRecording : Recording
{
    // The format ids. With 2 and 4 the numbers are packed into 16 bits, and the times are a start and a step.
    private const int PackedWithTimes = 1;
    private const int Unpacked = 3;
    private const int PackedWithLongNames = 4;

    private const int MostDescriptionBytes = 1 << 16;

    private readonly BinaryInput _input;
    private readonly int _id;
    private readonly int _steps;
    private readonly (double First, double Second) _time;
    private readonly float[] _slopes = [];
    private readonly float[] _offsets = [];
    private readonly long _dataStart;

    public OutbRecording(InputFile file, Action<string> note)
    {
        _input = new BinaryInput(file.Seekable(), file.Name, "OpenFAST binary output");
        _id = _input.Int16();
        _input.Require(_id is >= 1 and <= 4, $"its format id is {_id}, and only 1 to 4 are known");
        var nameLength = _id == PackedWithLongNames ? _input.Count(_input.Int16(), 1000, "the length of a name") : 10;
        var count = _input.Count(_input.Int32(), ChannelChoice.MostChannels, "the number of channels");
        _steps = _input.Count(_input.Int32(), int.MaxValue, "the number of time steps");
        _time = (_input.Double(), _input.Double());
        if (_id != Unpacked)
        {
            _slopes = Several(count, _input.Single);
            _offsets = Several(count, _input.Single);
        }

        _input.Text(_input.Count(_input.Int32(), MostDescriptionBytes, "the length of the description"));
        var names = Several(count + 1, () => _input.Text(nameLength));
        var units = Several(count + 1, () => _input.Text(nameLength).TrimStart('(').TrimEnd(')').Trim());
        _dataStart = _input.Position;
        var bytes = (long)_steps * ((count * Format.Bytes) + (_id == PackedWithTimes ? sizeof(int) : 0));
        _input.Require(count > 0, "it has no channels");
        _input.Require(bytes <= _input.Remaining, $"it is shorter than its header says, which is {_steps:N0} time steps");
        if (_input.Remaining - bytes >= count * Format.Bytes)
        {
            note($"Warning: {file.Name} goes on after the {_steps:N0} time steps that its header gives. Only those are read.");
        }

        // The first column of a steady-state study is not a time.
        var isTime = names[0].StartsWith("Time", StringComparison.OrdinalIgnoreCase);
        var rate = isTime && _id != PackedWithTimes ? RateOfStep(_time.Second) : null;
        Channels =
            [.. names.Select((name, i) => new StoredChannel(name, units[i]) { RateHz = rate, Length = _steps, IsTime = isTime && i == 0 })];
    }

    public override string FormatName => $"OpenFAST binary output, format {_id}";

    private NumberFormat Format => _id == Unpacked ? new(NumberKind.Float, 8) : new(NumberKind.Signed, 2);

    /// <summary>The format has no signature, so its header must lead to a readable first name.</summary>
    public static bool IsOutb(InputFile file)
    {
        if (file.Peek(32) is not [>= 1 and <= 4 and var id, 0, ..] start || start.Length < 32)
        {
            return false;
        }

        var at = id == PackedWithLongNames ? 4 : 2;
        var count = BinaryPrimitives.ReadInt32LittleEndian(start[at..]);
        at += 24 + (id == Unpacked ? 0 : 8 * Math.Clamp(count, 0, ChannelChoice.MostChannels));
        if (count is < 1 or > ChannelChoice.MostChannels || file.Peek(at + 4).Length < at + 4)
        {
            return false;
        }

        var description = BinaryPrimitives.ReadInt32LittleEndian(file.Peek(at + 4)[at..]);
        return description is >= 0 and <= MostDescriptionBytes && file.Peek(at + description + 8) is var head
            && head.Length == at + description + 8 && char.IsAsciiLetter((char)head[^4])
            && !head[^4..].ContainsAnyExceptInRange((byte)' ', (byte)'~');
    }

    public override IEnumerable<Piece> Read(IReadOnlySet<int> wanted)
    {
        _input.Position = _dataStart;
        var times = _id == PackedWithTimes
            ? _input.Rows(
                _steps, sizeof(int), wanted.Contains(0) ? [new(0, 0, new(NumberKind.Signed, 4), Unpack(_time.First, _time.Second))] : [])
            : Enumerable.Range(0, wanted.Contains(0) ? _steps : 0).Select(step => _time.First + (step * _time.Second))
                .Chunk(1024).Select(seconds => new Piece(0, seconds));
        var fields = wanted.Where(channel => channel > 0).Select(channel => new BinaryField(
            channel, (channel - 1) * Format.Bytes, Format, _id == Unpacked ? null : Unpack(_slopes[channel - 1], _offsets[channel - 1])));
        return times.Concat(_input.Rows(_steps, (Channels.Count - 1) * Format.Bytes, [.. fields]));
    }

    private static Func<double, double> Unpack(double slope, double offset) => packed => (packed - offset) / slope;

    private static T[] Several<T>(int count, Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];
}
