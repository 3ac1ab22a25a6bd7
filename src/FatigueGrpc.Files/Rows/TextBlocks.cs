using System.Text;

namespace FatigueGrpc.Files.Rows;

/// <summary>
/// Hands a text to the CSV parser in blocks of whole rows, each of which reads as a text of its own.
/// The parser fills its buffer before it gives a row, which on a slow rig's pipe would hold samples back for minutes.
/// </summary>
internal sealed class TextBlocks(InputFile file, Encoding encoding) : TextReader
{
    private const int LongestRow = 1 << 20;

    private readonly Decoder _decoder = encoding.GetDecoder();
    private readonly byte[] _bytes = new byte[1 << 16];
    private char[] _text = new char[1 << 17];
    private int _served;
    private int _blockEnd;
    private int _filled;
    private bool _ended;

    /// <summary>The lines of this block and of all before it.</summary>
    public long Lines { get; private set; }

    /// <summary>This block has quotation marks, so a row of it may span lines.</summary>
    public bool HasQuotes { get; private set; }

    /// <summary>The first lines, which stay to be read.</summary>
    public string[] PeekLines(int count)
    {
        while (!_ended && _filled < LongestRow && _text.AsSpan(0, _filled).Count('\n') < count)
        {
            Fill();
        }

        var whole = _ended ? _filled : _text.AsSpan(0, _filled).LastIndexOf('\n') + 1;
        return [.. new string(_text, 0, whole).TrimStart('\uFEFF').Split('\n', count + 1).Take(count).Select(line => line.TrimEnd('\r'))];
    }

    public bool NextBlock(char separator)
    {
        _text.AsSpan(_blockEnd, _filled - _blockEnd).CopyTo(_text);
        _filled -= _blockEnd;
        _served = Lines == 0 && _filled > 0 && _text[0] == '\uFEFF' ? 1 : 0;
        while ((_blockEnd = EndOfWholeRows(separator)) == 0 && _filled + (_ended ? 0 : 1) > _served)
        {
            if (_ended || _filled > LongestRow)
            {
                throw new BadInputException(Wording.Place(file.Name, Lines + 1) + (_text.AsSpan(0, _filled).Contains('"')
                    ? ": a quotation mark opens a cell and none closes it. Close it or remove it."
                    : $": the row is longer than {LongestRow:N0} characters. Write one sample or one test on each line."));
            }

            Fill();
        }

        Lines += _text.AsSpan(0, _blockEnd).Count('\n');
        if (separator == ' ')
        {
            _text.AsSpan(0, _blockEnd).Replace('\t', ' ');
        }

        return _blockEnd > _served;
    }

    public override int Read(Span<char> buffer)
    {
        var count = Math.Min(buffer.Length, _blockEnd - _served);
        _text.AsSpan(_served, count).CopyTo(buffer);
        _served += count;
        return count;
    }

    private void Fill()
    {
        var count = file.Read(_bytes);
        _ended = count == 0;
        var needed = _filled + encoding.GetMaxCharCount(count) + 1;
        if (needed > _text.Length)
        {
            Array.Resize(ref _text, 2 * needed);
        }

        var from = Math.Max(0, _filled - 1);
        _filled += _decoder.GetChars(_bytes.AsSpan(0, count), _text.AsSpan(_filled), flush: _ended);
        if (_ended && _filled > 0 && _text[_filled - 1] != '\n')
        {
            _text[_filled++] = '\n';
        }

        ReplaceLoneReturns(_text.AsSpan(from, _filled - from));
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
        var lines = _text.AsSpan(0, _text.AsSpan(0, _filled).LastIndexOf('\n') + 1);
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
