using System.Text;

namespace FatigueGrpc.Cli.Files.Rows;

/// <summary>
/// Hands a text to the CSV parser in blocks of whole rows, each of which reads as a text of its own.
/// The parser fills its buffer before it gives a row, which on a slow rig's pipe would hold samples back for minutes.
/// </summary>
internal sealed class TextBlocks(InputFile file, Encoding encoding) : TextReader
{
    private const int LongestRow = 1 << 20;

    private readonly Decoder decoder = encoding.GetDecoder();
    private readonly byte[] bytes = new byte[1 << 16];
    private char[] text = new char[1 << 17];
    private int served;
    private int blockEnd;
    private int filled;
    private bool ended;

    /// <summary>The lines of this block and of all before it.</summary>
    public long Lines { get; private set; }

    /// <summary>This block has quotation marks, so a row of it may span lines.</summary>
    public bool HasQuotes { get; private set; }

    /// <summary>The first lines, which stay to be read.</summary>
    public string[] PeekLines(int count)
    {
        while (!ended && filled < LongestRow && text.AsSpan(0, filled).Count('\n') < count)
        {
            Fill();
        }

        var whole = ended ? filled : text.AsSpan(0, filled).LastIndexOf('\n') + 1;
        return [.. new string(text, 0, whole).TrimStart('\uFEFF').Split('\n', count + 1).Take(count).Select(line => line.TrimEnd('\r'))];
    }

    public bool NextBlock(char separator)
    {
        text.AsSpan(blockEnd, filled - blockEnd).CopyTo(text);
        filled -= blockEnd;
        served = Lines == 0 && filled > 0 && text[0] == '\uFEFF' ? 1 : 0;
        while ((blockEnd = EndOfWholeRows(separator)) == 0 && filled + (ended ? 0 : 1) > served)
        {
            if (ended || filled > LongestRow)
            {
                throw new BadInputException(Wording.Place(file.Name, Lines + 1) + (text.AsSpan(0, filled).Contains('"')
                    ? ": a quotation mark opens a cell and none closes it. Close it or remove it."
                    : $": the row is longer than {LongestRow:N0} characters. Write one sample or one test on each line."));
            }

            Fill();
        }

        Lines += text.AsSpan(0, blockEnd).Count('\n');
        if (separator == ' ')
        {
            text.AsSpan(0, blockEnd).Replace('\t', ' ');
        }

        return blockEnd > served;
    }

    public override int Read(Span<char> buffer)
    {
        var count = Math.Min(buffer.Length, blockEnd - served);
        text.AsSpan(served, count).CopyTo(buffer);
        served += count;
        return count;
    }

    private void Fill()
    {
        var count = file.Read(bytes);
        ended = count == 0;
        var needed = filled + encoding.GetMaxCharCount(count) + 1;
        if (needed > text.Length)
        {
            Array.Resize(ref text, 2 * needed);
        }

        var from = Math.Max(0, filled - 1);
        filled += decoder.GetChars(bytes.AsSpan(0, count), text.AsSpan(filled), flush: ended);
        if (ended && filled > 0 && text[filled - 1] != '\n')
        {
            text[filled++] = '\n';
        }

        ReplaceLoneReturns(text.AsSpan(from, filled - from));
    }

    // A return at the very end waits for the next character.
    private static void ReplaceLoneReturns(Span<char> fresh)
    {
        while (fresh.IndexOf('\r') is >= 0 and var at && at + 1 < fresh.Length)
        {
            fresh[at] = fresh[at + 1] == '\n' ? '\r' : '\n';
            fresh = fresh[(at + 1)..];
        }
    }

    private int EndOfWholeRows(char separator)
    {
        var lines = text.AsSpan(0, text.AsSpan(0, filled).LastIndexOf('\n') + 1);
        HasQuotes = lines.Contains('"');
        return HasQuotes ? EndOfQuotedRows(lines, separator) : lines.Length;
    }

    private static int EndOfQuotedRows(Span<char> lines, char separator)
    {
        var end = 0;
        var quoted = false;
        var mayOpen = true;
        for (var i = 0; i < lines.Length; i++)
        {
            var letter = lines[i];
            if (letter == '"' && (quoted || mayOpen))
            {
                // After a closing mark another may follow at once: that is a mark inside the cell.
                (quoted, mayOpen) = (!quoted, true);
            }
            else if (!quoted)
            {
                // The parser would take an inch sign in mid-cell for an opening mark, and swallow the rows after it.
                lines[i] = letter == '"' ? '″' : letter;
                mayOpen = letter == separator || letter is '\n' or '\uFEFF' || (mayOpen && letter == ' ');
                end = letter == '\n' ? i + 1 : end;
            }
        }

        return end;
    }
}
