using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Signals.Binary;

/// <summary>A channel's place in a row of binary numbers.</summary>
/// <param name="Channel">The channel's index in its recording.</param>
/// <param name="Offset">In bytes from the start of the row.</param>
/// <param name="Format">How it is stored.</param>
/// <param name="Scale">Turns the stored number into the channel's unit, if it is not in it.</param>
internal readonly record struct BinaryField(int Channel, int Offset, NumberFormat Format, Func<double, double>? Scale = null);

/// <summary>
/// Reads the values of a binary file. Every length is checked against a limit before anything is allocated,
/// and a file that ends early is refused by name.
/// </summary>
internal sealed class BinaryInput(Stream stream, string source, string formatName)
{
    /// <summary>The widest row of interleaved channels.</summary>
    public const int MostRowBytes = 1 << 20;

    private const int MostRowsAtOnce = 1 << 13;

    private readonly byte[] _value = new byte[sizeof(long)];
    private byte[] _bytes = [];
    private double[] _numbers = [];
    private long _position;

    public bool IsBigEndian { get; set; }

    /// <summary>A stream that cannot seek can only be moved forwards.</summary>
    public long Position
    {
        get => _position;
        set
        {
            if (stream.CanSeek)
            {
                _position = value >= 0 && value <= stream.Length ? value : throw CutShort();
                return;
            }

            while (_position < value)
            {
                Bytes((int)Math.Min(value - _position, 1 << 16));
            }

            Require(_position == value, "its parts overlap");
        }
    }

    public long Remaining => stream.Length - _position;

    /// <summary>UTF-8 if it is valid as that, and otherwise Windows-1252; up to the first zero byte.</summary>
    public static string Decode(ReadOnlySpan<byte> text)
    {
        text = text.IndexOf((byte)0) is >= 0 and var end ? text[..end] : text;
        return (Utf8.IsValid(text) ? Encoding.UTF8 : TextEncoding.Western).GetString(text).Trim();
    }

    public BadInputException Damaged(string problem) =>
        new($"{source} cannot be read as {formatName}: {problem}. Copy or export the file again; if it has another format, give --format.");

    public BadInputException CutShort() => Damaged("it is shorter than its header says");

    public void Require(bool condition, string problem)
    {
        if (!condition)
        {
            throw Damaged(problem);
        }
    }

    /// <summary>Refuses more than padding after the position.</summary>
    public void RequireEnd() => Require(Read(_value) < _value.Length, "a variable is longer than its header says");

    /// <summary>Refuses a count that is negative or beyond its limit.</summary>
    public int Count(long count, int most, string what) =>
        count >= 0 && count <= most ? (int)count : throw Damaged($"it gives {count:N0} as {what}, where the limit is {most:N0}");

    public short Int16() => IsBigEndian ? BinaryPrimitives.ReadInt16BigEndian(Value(2)) : BinaryPrimitives.ReadInt16LittleEndian(Value(2));

    public int Int32() => IsBigEndian ? BinaryPrimitives.ReadInt32BigEndian(Value(4)) : BinaryPrimitives.ReadInt32LittleEndian(Value(4));

    public uint UInt32() => unchecked((uint)Int32());

    public long Int64() => IsBigEndian ? BinaryPrimitives.ReadInt64BigEndian(Value(8)) : BinaryPrimitives.ReadInt64LittleEndian(Value(8));

    public float Single() => BitConverter.Int32BitsToSingle(Int32());

    public double Double() => BitConverter.Int64BitsToDouble(Int64());

    public double Number(NumberFormat format)
    {
        Span<double> number = stackalloc double[1];
        format.Decode(Bytes(format.Bytes), format.Bytes, number);
        return number[0];
    }

    public string Text(int length) => Decode(Bytes(length));

    /// <summary>Valid until the next read.</summary>
    public ReadOnlySpan<byte> Bytes(int count)
    {
        if (count > _bytes.Length)
        {
            _bytes = new byte[Math.Max(count, 2 * _bytes.Length)];
        }

        return Fill(_bytes.AsSpan(0, count));
    }

    /// <summary>Reads rows of equal width, and gives the fields of many rows at a time. Without fields it skips the rows.</summary>
    public IEnumerable<Piece> Rows(long rows, int rowBytes, BinaryField[] fields)
    {
        if (fields.Length == 0)
        {
            Position += rows * rowBytes;
            yield break;
        }

        while (rows > 0)
        {
            var count = (int)Math.Min(rows, Math.Clamp(MostRowBytes / 4 / rowBytes, 1, MostRowsAtOnce));
            Bytes(count * rowBytes);
            _numbers = count > _numbers.Length ? new double[Math.Max(count, 2 * _numbers.Length)] : _numbers;
            foreach (var field in fields)
            {
                Decode(field, rowBytes, _numbers.AsSpan(0, count));
                yield return new Piece(field.Channel, _numbers.AsMemory(0, count));
            }

            rows -= count;
        }
    }

    private void Decode(BinaryField field, int rowBytes, Span<double> numbers)
    {
        field.Format.Decode(_bytes.AsSpan(field.Offset), rowBytes, numbers);
        if (field.Scale is { } scale)
        {
            foreach (ref var number in numbers)
            {
                number = scale(number);
            }
        }
    }

    private Span<byte> Value(int count) => Fill(_value.AsSpan(0, count));

    private Span<byte> Fill(Span<byte> buffer) => Read(buffer) == buffer.Length ? buffer : throw CutShort();

    private int Read(Span<byte> buffer)
    {
        if (stream.CanSeek)
        {
            stream.Position = _position;
        }

        try
        {
            var count = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            _position += count;
            return count;
        }
        catch (Exception error) when (error is InvalidDataException || (error is IOException && !stream.CanSeek))
        {
            throw Damaged("its compressed data is damaged");
        }
    }
}
