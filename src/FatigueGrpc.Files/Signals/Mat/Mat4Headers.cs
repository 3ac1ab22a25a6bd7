using System.Buffers.Binary;
using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals.Mat;

/// <summary>Level 4 of MathWorks' "MAT-File Format": each matrix has a header of five integers and its name.</summary>
internal static class Mat4Headers
{
    private const int HeaderBytes = 20;
    private const int LongestName = 100;

    private static readonly NumberFormat[] Formats =
    [
        new(NumberKind.Float, 8), new(NumberKind.Float, 4), new(NumberKind.Signed, 4),
        new(NumberKind.Signed, 2), new(NumberKind.Unsigned, 2), new(NumberKind.Unsigned, 1),
    ];

    /// <summary>The format has no signature, so the first header must be possible and lead to a name.</summary>
    public static bool Begins(ReadOnlySpan<byte> start)
    {
        if (start.Length <= HeaderBytes)
        {
            return false;
        }

        var isBigEndian = start is [0, 0, > 0, ..];
        var (type, isComplex, name) = (Int32(start, 0, isBigEndian), Int32(start, 3, isBigEndian), Int32(start, 4, isBigEndian));
        return IsType(type, isBigEndian) && isComplex is 0 or 1 && name is > 1 and <= LongestName && start.Length >= HeaderBytes + name
            && char.IsAsciiLetter((char)start[HeaderBytes]) && start[HeaderBytes + name - 1] == 0;
    }

    public static void Read(BinaryInput input, MatContents contents)
    {
        while (input.Remaining > 0)
        {
            input.IsBigEndian = input.Bytes(4) is [0, 0, > 0, _];
            input.Position -= 4;
            var type = input.Int32();
            input.Require(IsType(type, input.IsBigEndian), "a variable's header is not one of version 4 to 7");
            long[] shape = [input.Count(input.Int32(), int.MaxValue, "a number of rows"),
                input.Count(input.Int32(), int.MaxValue, "a number of columns")];
            var isComplex = input.Int32() != 0;
            var name = input.Text(input.Count(input.Int32(), LongestName, "the length of a name"));
            var format = Formats[type / 10 % 10] with { IsBigEndian = input.IsBigEndian };
            var bytes = (double)shape[0] * shape[1] * format.Bytes * (isComplex ? 2 : 1);
            var end = bytes <= input.Remaining ? input.Position + (long)bytes : throw input.CutShort();

            // The other kinds are text and sparse matrices.
            if (type % 10 == 0)
            {
                contents.Add(new MatArray(
                    "", name, ArrayLayout.Of(shape, isColumnMajor: true), format, input.Position)
                { IsComplex = isComplex }, input);
            }

            input.Position = end;
        }
    }

    // The digits are the byte order, a zero, the number format and the kind of matrix.
    private static bool IsType(int type, bool isBigEndian) =>
        type >= 0 && type / 100 == (isBigEndian ? 10 : 0) && type / 10 % 10 < Formats.Length && type % 10 <= 2;

    private static int Int32(ReadOnlySpan<byte> bytes, int index, bool isBigEndian) =>
        isBigEndian
            ? BinaryPrimitives.ReadInt32BigEndian(bytes[(4 * index)..])
            : BinaryPrimitives.ReadInt32LittleEndian(bytes[(4 * index)..]);
}
