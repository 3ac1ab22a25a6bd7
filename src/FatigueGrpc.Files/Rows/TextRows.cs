using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace FatigueGrpc.Files.Rows;

/// <summary>The rows of CSV, TSV or space-separated text.</summary>
internal sealed partial class TextRows : IRows
{
    private const int LinesToJudgeBy = 256;
    private const int MostCells = 16_384;

    // Besides blanks: a byte-order mark where files were joined, a zero-width space, the end-of-file mark of DOS, and padding.
    private static readonly char[] Invisible = ['\uFEFF', '\u200B', '\u001A', '\0'];

    private readonly InputFile _file;
    private readonly TextBlocks _blocks;
    private readonly SepReaderOptions _parsing;
    private readonly char _separator;
    private readonly List<int> _words = [];
    private SepReader? _parser;
    private long _lineOfWords;

    // The parser's own line numbers are off for a text's first row.
    private long _firstLine;
    private long _lastLine;

    public TextRows(InputFile file, ReadOptions options)
    {
        _file = file;
        _blocks = new TextBlocks(file, TextEncoding.Of(file, options));
        _separator = options.Separator ?? SeparatorSearch.Find(_blocks.PeekLines(LinesToJudgeBy), file.Name, options);
        _parsing = new Sep(_separator).Reader(
            defaults => defaults with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.Outer });
    }

    public string Source => _file.Name;

    public char? Separator => _separator;

    public double? Progress => _file.Progress;

    public bool WouldWait => _file.Length is null && _lastLine == _blocks.Lines;

    public bool MoveNext()
    {
        while (_parser?.MoveNext() != true)
        {
            _parser?.Dispose();
            _parser = null;
            if (!_blocks.NextBlock(_separator))
            {
                return false;
            }

            _parser = _parsing.From(_blocks);
        }

        _firstLine = _lastLine + 1;
        _lastLine = _firstLine + (_blocks.HasQuotes ? _parser.Current.Span.Count('\n') : 0);
        return true;
    }

    public ReadOnlySpan<char> PlainCell(int column, int width)
    {
        var row = _parser!.Current;
        if (_lastLine > _firstLine)
        {
            return [];
        }

        if (_separator == ' ')
        {
            return PlainWord(row, column, width);
        }

        return row.ColCount == width && column < width && (column == 0 || !StartsWithWord(row[0].Span)) ? row[column].Span : [];
    }

    public Row Current()
    {
        var row = _parser!.Current;
        if (row.ColCount > MostCells)
        {
            throw Refuse($"the row has more than {MostCells:N0} cells. Write one sample or one test on each line.");
        }

        var cells = new Cell[row.ColCount];
        for (var i = 0; i < cells.Length; i++)
        {
            var text = row[i].Span;
            var isTrimmed = text is [> ' ' and < '\x7F', .., > ' ' and < '\x7F'];
            cells[i] = new Cell((isTrimmed ? text : text.Trim().Trim(Invisible)).ToString());
            if (_lastLine > _firstLine)
            {
                RefuseSwallowedRows(text, cells.Length);
            }
        }

        var words = _separator == ' ' ? Words(Array.ConvertAll(cells, cell => cell.Text)) : null;
        return new Row(_firstLine, words is null ? cells : Array.ConvertAll(words, word => new Cell(word)));
    }

    public void Dispose()
    {
        _parser?.Dispose();
        _blocks.Dispose();
        _file.Dispose();
    }

    private static bool StartsWithWord(ReadOnlySpan<char> cell) => !cell.IsEmpty && (char.IsLetter(cell[0]) || cell[0] == '#');

    private ReadOnlySpan<char> PlainWord(SepReader.Row row, int column, int width)
    {
        if (_lineOfWords != _firstLine)
        {
            _lineOfWords = _firstLine;
            _words.Clear();
            for (var i = 0; i < row.ColCount; i++)
            {
                if (!row[i].Span.IsEmpty)
                {
                    _words.Add(i);
                }
            }
        }

        return _words.Count == width && column < width && !StartsWithWord(row[_words[0]].Span) ? row[_words[column]].Span : [];
    }

    // Headings may have spaces of their own: wider gaps then separate them, and a unit in brackets belongs to the word before it.
    private static string[] Words(string[] pieces)
    {
        var words = Array.FindAll(pieces, piece => piece.Length > 0);
        if (Array.Exists(words, NumberText.IsValue) || Array.TrueForAll(words, word => word[0] is '[' or '('))
        {
            return words;
        }

        var line = string.Join(' ', pieces).Trim().TrimStart('#').Trim();
        line = line is ['%' or '!', ' ', .. var rest] ? rest.TrimStart() : line;
        var aligned = WideGap().Split(line);
        return aligned.Length > 1 ? aligned : GapBeforeWord().Split(line);
    }

    // Two ditto marks in a column read as one quoted cell that holds the row between them.
    private void RefuseSwallowedRows(ReadOnlySpan<char> cell, int width)
    {
        if (cell.Contains('\n') && cell.Count(_separator) >= width - 1)
        {
            throw Refuse("a cell in quotation marks continues over what looks like further rows. Remove the marks.");
        }
    }

    private BadInputException Refuse(string problem) => new($"{Wording.Place(Source, _firstLine)}: {problem}");

    [GeneratedRegex(@" {2,}(?![ \[(])")]
    private static partial Regex WideGap();

    [GeneratedRegex(@" +(?![ \[(])")]
    private static partial Regex GapBeforeWord();
}
