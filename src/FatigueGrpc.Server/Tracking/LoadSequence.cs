using System.Buffers.Binary;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tracking;

/// <summary>
/// Tells new load from repeats and gaps. It also marks where the first and the latest messages ended, with the checksum there.
/// So it notices most writers that start again from 0, or from an old position, with other load, which must not pass as a repeat.
/// </summary>
internal sealed class LoadSequence
{
    private const int MaxMarks = 8;
    private const int MarkBytes = sizeof(long) + sizeof(uint);

    private readonly List<Mark> _marks = [];

    public LoadSequence(long position, uint crc32, ReadOnlySpan<byte> marks)
    {
        for (; marks.Length >= MarkBytes; marks = marks[MarkBytes..])
        {
            _marks.Add(new(BinaryPrimitives.ReadInt64LittleEndian(marks), BinaryPrimitives.ReadUInt32LittleEndian(marks[sizeof(long)..])));
        }

        (Position, Crc32) = (position, crc32);
    }

    public long Position { get; private set; }

    public uint Crc32 { get; private set; }

    /// <summary>How many of the first items of a load at this position the specimen has had.</summary>
    public int Repeated(long position, Load load)
    {
        if (position > Position)
        {
            throw SpecimenErrors.Gap(position, Position);
        }

        var repeated = (int)Math.Min(Position - position, LoadItems.Count(load));
        return repeated > 0 && Differs(position, load, repeated) ? throw SpecimenErrors.Differs(position, Position) : repeated;
    }

    /// <summary>Records a load that is all new, and not empty.</summary>
    public void Add(Load load)
    {
        if (Position > 0)
        {
            _marks.Add(new(Position, Crc32));
        }

        if (_marks.Count > MaxMarks)
        {
            _marks.RemoveAt(1);
        }

        var count = LoadItems.Count(load);
        (Position, Crc32) = (Position + count, LoadItems.Crc32(Crc32, load, count));
    }

    public byte[] MarksToBytes()
    {
        var bytes = new byte[_marks.Count * MarkBytes];
        for (var i = 0; i < _marks.Count; i++)
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(i * MarkBytes), _marks[i].Position);
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan((i * MarkBytes) + sizeof(long)), _marks[i].Crc32);
        }

        return bytes;
    }

    // Only a repeat that starts at one known checksum and reaches another can be checked.
    private bool Differs(long position, Load load, int repeated)
    {
        List<Mark> known = [new(0, 0), .. _marks, new(Position, Crc32)];
        var from = known.FindLast(mark => mark.Position <= position);
        var to = known.FindLast(mark => mark.Position <= position + repeated);
        return from.Position == position && to != from && LoadItems.Crc32(from.Crc32, load, (int)(to.Position - position)) != to.Crc32;
    }

    private readonly record struct Mark(long Position, uint Crc32);
}
