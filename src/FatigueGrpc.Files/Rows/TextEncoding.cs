using System.Text;
using System.Text.Unicode;

namespace FatigueGrpc.Files.Rows;

/// <summary>Tells a text's encoding from its first bytes.</summary>
internal static class TextEncoding
{
    // UTF-32's little-endian mark begins with UTF-16's, so it comes first.
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode,
    ];

    static TextEncoding() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Western => Encoding.GetEncoding(1252);

    public static Encoding? Find(string name)
    {
        try
        {
            return int.TryParse(name.Replace("cp", "", StringComparison.Ordinal), out var page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name == "utf8" ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static Encoding Of(InputFile file, ReadOptions options)
    {
        // A slow rig would take long to send much.
        var start = file.Peek(file.Length is null ? 512 : 1 << 16);
        foreach (var encoding in Marked)
        {
            if (start.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        return options.Encoding ?? Unmarked(start, file.Name, options);
    }

    private static Encoding Unmarked(ReadOnlySpan<byte> start, string name, ReadOptions options)
    {
        if (start.Contains((byte)0) && !HasOnlyStrayZeros(start))
        {
            return UnmarkedUtf16(start) ?? throw new BadInputException(
                $"{name} is not text, and not a known binary format. For raw numbers give --format f32 or --format f64.");
        }

        var status = Utf8.ToUtf16(start, new char[start.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false);
        if (status != System.Buffers.OperationStatus.InvalidData)
        {
            return Encoding.UTF8;
        }

        options.Note($"{name} is not UTF-8, and is read as Windows-1252. For another code page give --encoding.");
        return Western;
    }

    // Rigs pad their files with zero bytes, and leave one after a name.
    private static bool HasOnlyStrayZeros(ReadOnlySpan<byte> start)
    {
        var text = start.TrimEnd((byte)0);
        return text.Contains((byte)'\n') && text.Count((byte)0) <= text.Length / 50 && !text.ContainsAnyInRange((byte)1, (byte)8);
    }

    // Digits and separators have a zero byte each, always on the same side.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        int littleEndian = 0, bigEndian = 0;
        for (var i = 0; i + 1 < start.Length; i += 2)
        {
            littleEndian += start[i + 1] == 0 && start[i] is >= 9 and < 127 ? 1 : 0;
            bigEndian += start[i] == 0 && start[i + 1] is >= 9 and < 127 ? 1 : 0;
        }

        var most = start.Length / 2 * 2 / 3;
        return littleEndian > most ? Encoding.Unicode : bigEndian > most ? Encoding.BigEndianUnicode : null;
    }
}
