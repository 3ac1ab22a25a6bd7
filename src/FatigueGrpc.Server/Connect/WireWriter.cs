using System.Buffers.Binary;
using Google.Protobuf;

namespace FatigueGrpc.Server.Connect;

/// <summary>Writes protobuf's wire format. Given no room, it only counts the bytes.</summary>
internal ref struct WireWriter(Span<byte> room)
{
    // A varint may be padded, so a length can be filled in later without moving what follows it.
    private const int LengthBytes = 5;

    private readonly Span<byte> _room = room;

    public long Length { get; private set; }

    public void WriteTag(int number, WireFormat.WireType type) => WriteVarint(WireFormat.MakeTag(number, type));

    public void WriteVarint(ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            Write([(byte)(value | 0x80)]);
        }

        Write([(byte)value]);
    }

    /// <summary>Writes the lowest 4 or 8 bytes.</summary>
    public void WriteFixed(ulong bits, int bytes)
    {
        Span<byte> encoded = stackalloc byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64LittleEndian(encoded, bits);
        Write(encoded[..bytes]);
    }

    public void Write(scoped ReadOnlySpan<byte> bytes)
    {
        if (!_room.IsEmpty)
        {
            bytes.CopyTo(_room[(int)Length..]);
        }

        Length += bytes.Length;
    }

    /// <summary>Begins a length-delimited field. Pass the result to <see cref="End"/>.</summary>
    public long Begin(int number)
    {
        WriteTag(number, WireFormat.WireType.LengthDelimited);
        return Length += LengthBytes;
    }

    public readonly void End(long start)
    {
        for (var i = 0; i < LengthBytes && !_room.IsEmpty; i++)
        {
            _room[(int)start - LengthBytes + i] = (byte)((((Length - start) >> (7 * i)) & 0x7F) | (i < LengthBytes - 1 ? 0x80L : 0));
        }
    }
}
