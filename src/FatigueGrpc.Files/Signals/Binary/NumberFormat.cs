using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FatigueGrpc.Files.Signals.Binary;

internal enum NumberKind
{
    Signed,
    Unsigned,
    Float,

    /// <summary>LabVIEW's 64 bits of seconds and 64 bits of their fraction.</summary>
    TimeStamp,
}

/// <summary>How a binary file stores a number.</summary>
internal readonly record struct NumberFormat(NumberKind Kind, int Bytes, bool IsBigEndian = false)
{
    public bool IsReadable => (Kind, Bytes) is (NumberKind.Signed or NumberKind.Unsigned, 1 or 2 or 4 or 8)
        or (NumberKind.Float, 2 or 4 or 8) or (NumberKind.TimeStamp, 16);

    /// <summary>Fills <paramref name="numbers"/> from values that begin <paramref name="stride"/> bytes apart.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, int stride, Span<double> numbers)
    {
        switch (Kind, Bytes)
        {
            case (NumberKind.Signed, 1): Decode<sbyte>(bytes, stride, numbers); break;
            case (NumberKind.Signed, 2): Decode<short>(bytes, stride, numbers); break;
            case (NumberKind.Signed, 4): Decode<int>(bytes, stride, numbers); break;
            case (NumberKind.Signed, 8): Decode<long>(bytes, stride, numbers); break;
            case (NumberKind.Unsigned, 1): Decode<byte>(bytes, stride, numbers); break;
            case (NumberKind.Unsigned, 2): Decode<ushort>(bytes, stride, numbers); break;
            case (NumberKind.Unsigned, 4): Decode<uint>(bytes, stride, numbers); break;
            case (NumberKind.Unsigned, 8): Decode<ulong>(bytes, stride, numbers); break;
            case (NumberKind.Float, 2): Decode<Half>(bytes, stride, numbers); break;
            case (NumberKind.Float, 4): Decode<float>(bytes, stride, numbers); break;
            case (NumberKind.Float, 8): Decode<double>(bytes, stride, numbers); break;
            case (NumberKind.TimeStamp, 16): DecodeStamps(bytes, stride, numbers); break;
            default: throw new InvalidOperationException($"{this} cannot be decoded.");
        }
    }

    private void Decode<T>(ReadOnlySpan<byte> bytes, int stride, Span<double> numbers)
        where T : unmanaged, INumberBase<T>
    {
        if (IsBigEndian != BitConverter.IsLittleEndian)
        {
            for (var i = 0; i < numbers.Length; i++)
            {
                numbers[i] = double.CreateTruncating(MemoryMarshal.Read<T>(bytes[(i * stride)..]));
            }

            return;
        }

        Span<byte> reversed = stackalloc byte[Unsafe.SizeOf<T>()];
        for (var i = 0; i < numbers.Length; i++)
        {
            bytes.Slice(i * stride, reversed.Length).CopyTo(reversed);
            reversed.Reverse();
            numbers[i] = double.CreateTruncating(MemoryMarshal.Read<T>(reversed));
        }
    }

    private void DecodeStamps(ReadOnlySpan<byte> bytes, int stride, Span<double> numbers)
    {
        for (var i = 0; i < numbers.Length; i++)
        {
            var stamp = bytes[(i * stride)..];
            var ticks = IsBigEndian ? BinaryPrimitives.ReadInt128BigEndian(stamp) : BinaryPrimitives.ReadInt128LittleEndian(stamp);
            numbers[i] = Math.ScaleB((double)ticks, -64);
        }
    }
}
