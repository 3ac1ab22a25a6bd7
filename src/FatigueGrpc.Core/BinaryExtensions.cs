using System.IO.Hashing;

namespace FatigueGrpc.Core;

/// <summary>What checkpoints need beyond <see cref="BinaryWriter"/> and <see cref="BinaryReader"/>.</summary>
internal static class BinaryExtensions
{
    public const int HashBytes = 8;

    /// <summary>A hash of what is written. It tells mistakes apart; it is no defence against forgery.</summary>
    public static byte[] HashOf(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return XxHash3.Hash(stream.GetBuffer().AsSpan(0, (int)stream.Length));
    }

    /// <summary>Writes −0 as 0, so that equal numbers hash alike.</summary>
    public static void WriteOptional(this BinaryWriter writer, double? value)
    {
        writer.Write(value.HasValue);
        if (value is { } given)
        {
            writer.Write(given + 0.0);
        }
    }

    public static double? ReadOptional(this BinaryReader reader) => reader.ReadBoolean() ? reader.ReadNumber() : null;

    /// <summary>A number that may be infinite, but is never NaN.</summary>
    public static double ReadNumber(this BinaryReader reader) =>
        reader.ReadDouble() is var value && !double.IsNaN(value) ? value : throw new InvalidDataException();

    /// <summary>A finite number within bounds.</summary>
    public static double ReadNumber(this BinaryReader reader, double lowest, double highest = double.MaxValue) =>
        reader.ReadDouble() is var value && value >= lowest && value <= highest ? value : throw new InvalidDataException();

    /// <summary>A count that is checked before anything is allocated for it.</summary>
    public static int ReadCount(this BinaryReader reader, int limit) =>
        reader.Read7BitEncodedInt() is var count && count >= 0 && count <= limit ? count : throw new InvalidDataException();

    public static long ReadPosition(this BinaryReader reader) =>
        reader.Read7BitEncodedInt64() is var position && position >= 0 ? position : throw new InvalidDataException();
}
