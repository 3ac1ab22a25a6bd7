using System.Text;
using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals.Mat;

/// <summary>Level 5 of MathWorks' "MAT-File Format", which versions 5 to 7 write: nested elements, each with a type and a length.</summary>
internal sealed class Mat5Headers(BinaryInput input, MatContents contents, (long Start, long Length)? packed)
{
    public const int HeaderBytes = 128;

    // Types of elements.
    private const int Matrix = 14;
    private const int Compressed = 15;

    // Classes of arrays. Those from 6 to 15 are numbers.
    private const int CellClass = 1;
    private const int StructClass = 2;
    private const int ObjectClass = 3;
    private const int CharClass = 4;
    private const int OpaqueClass = 17;

    private const int ComplexFlag = 0x800;
    private const int DeepestNesting = 16;
    private const int MostNameBytes = 1 << 20;

    public static bool Begins(ReadOnlySpan<byte> start) =>
        start.Length >= HeaderBytes && start[124..HeaderBytes] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    /// <param name="file">The file, at its start.</param>
    /// <param name="contents">Receives the arrays.</param>
    /// <param name="unpack">Opens the compressed variable that begins at a position.</param>
    public static void Read(BinaryInput file, MatContents contents, Action<long, Action<BinaryInput>> unpack)
    {
        file.IsBigEndian = file.Bytes(HeaderBytes)[^1] == 'I';
        while (file.Remaining >= 8)
        {
            var (type, length) = (file.Int32(), file.UInt32());
            var (start, end) = (file.Position, length <= file.Remaining ? file.Position + length : throw file.CutShort());
            file.Require(type is Matrix or Compressed, "it holds something that is not a variable");
            if (type == Matrix)
            {
                new Mat5Headers(file, contents, null).ReadMatrix(end, "", null, 0);
            }
            else
            {
                unpack(start, variable =>
                {
                    variable.Require(variable.Int32() == Matrix, "it holds something that is not a variable");
                    var unpacked = 8L + variable.UInt32();
                    new Mat5Headers(variable, contents, (start, unpacked)).ReadMatrix(unpacked, "", null, 0);
                });
            }

            file.Position = end;
        }
    }

    private static NumberFormat FormatOf(int type) => type switch
    {
        1 or 3 or 5 => new(NumberKind.Signed, 1 << (type / 2)),
        2 or 4 or 6 => new(NumberKind.Unsigned, 1 << ((type - 1) / 2)),
        7 => new(NumberKind.Float, 4),
        9 => new(NumberKind.Float, 8),
        12 => new(NumberKind.Signed, 8),
        13 => new(NumberKind.Unsigned, 8),
        _ => default,
    };

    /// <summary>Reads as much of a matrix as it takes to list its arrays. A field or a cell gets its name from outside.</summary>
    private void ReadMatrix(long end, string parent, string? name, int depth)
    {
        if (input.Position == end)
        {
            return;
        }

        var flags = Element(end, tag => input.Int32());
        var kind = flags & 0xFF;
        var shape = kind == OpaqueClass ? [] : Element(end, ReadShape);
        var ownName = Element(end, tag => input.Text(input.Count(tag.Length, 4096, "the length of a name")));
        name ??= ownName;

        // MATLAB keeps the contents of objects in a variable without a name.
        switch (name.Length == 0 || depth > DeepestNesting ? 0 : kind)
        {
            case >= 6 and <= 15:
                var (type, length, _) = Tag(end);
                var format = FormatOf(type) with { IsBigEndian = input.IsBigEndian };
                input.Require(format.IsReadable && length == Count(shape) * format.Bytes, "an array's length does not match its shape");
                var array = new MatArray(parent, name, ArrayLayout.Of(shape, isColumnMajor: true), format, input.Position);
                contents.Add(array with { Packed = packed, IsComplex = (flags & ComplexFlag) != 0 }, input);
                break;
            case StructClass:
                ReadStruct(end, name, Count(shape), depth);
                break;
            case CellClass:
                ReadChildren(end, depth, index => (name, $"{name}.{index + 1}"));
                break;
            case CharClass when MatContents.OwnerOfUnit(parent, name) is { } owner && shape is [1, > 0 and <= 40]:
                contents.Units[owner] = Element(end, ReadText);
                break;
            case ObjectClass or OpaqueClass:
                contents.Objects.Add(name);
                break;
        }
    }

    private static double Count(long[] shape) => shape.Aggregate(1.0, (product, length) => product * length);

    private long[] ReadShape((int Type, long Length) tag) =>
        [.. Enumerable.Range(0, input.Count(tag.Length / 4, 64, "a number of dimensions"))
            .Select(_ => (long)input.Count(input.Int32(), int.MaxValue, "a length"))];

    private string ReadText((int Type, long Length) tag)
    {
        var bytes = input.Bytes(input.Count(tag.Length, 4096, "the length of a unit"));
        return tag.Type is 4 or 17
            ? (input.IsBigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode).GetString(bytes)
            : BinaryInput.Decode(bytes);
    }

    private void ReadStruct(long end, string name, double count, int depth)
    {
        var width = Element(end, _ => input.Count(input.Int32(), 4096, "the length of a field's name"));
        var fields = Element(end, tag =>
        {
            var bytes = input.Count(tag.Length, MostNameBytes, "the length of the fields' names");
            return Enumerable.Range(0, bytes / Math.Max(1, width)).Select(_ => input.Text(width)).ToArray();
        });
        if (fields.Length > 0)
        {
            ReadChildren(end, depth, index =>
            {
                var parent = count > 1 ? $"{name}.{(index / fields.Length) + 1}" : name;
                return (parent, $"{parent}.{fields[index % fields.Length]}");
            });
        }
    }

    private void ReadChildren(long end, int depth, Func<long, (string Parent, string Name)> nameOf)
    {
        for (var index = 0L; input.Position < end; index++)
        {
            var (type, length, next) = Tag(end);
            input.Require(type == Matrix, "a structure holds something that is not an array");
            var (parent, name) = nameOf(index);
            ReadMatrix(input.Position + length, parent, name, depth + 1);
            input.Position = next;
        }
    }

    private T Element<T>(long end, Func<(int Type, long Length), T> read)
    {
        var (type, length, next) = Tag(end);
        var value = read((type, length));
        input.Require(input.Position <= next, "its parts overlap");
        input.Position = next;
        return value;
    }

    // An element of up to four bytes packs its length and its type into one word. Others are padded to eight bytes.
    private (int Type, long Length, long Next) Tag(long end)
    {
        var word = input.UInt32();
        var isSmall = word >> 16 != 0;
        long length = isSmall ? word >> 16 : input.UInt32();
        input.Require(input.Position + length <= end && !(isSmall && length > 4), "a part is longer than the variable that holds it");
        return ((int)(word & 0xFFFF), length, Math.Min(end, input.Position + (isSmall ? 4 : (length + 7) & ~7L)));
    }
}
