using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>
/// Tells the rows of data below a header from the rest. Text is allowed where the header comes again after it, and at the end.
/// Other text with more data after it may be a damaged number or change the meaning of the rows that follow, so it is refused
/// unless a <see cref="NoteRule"/> finds it harmless.
/// </summary>
internal sealed partial class RowSorter(Header header, List<Row> sample, IRows rows, Action<string> note)
{
    private readonly int[] _numeric = [.. header.Columns.Select(column => column.Index)
        .Where(index => 2 * sample.Count(row => row[index].IsValue) > sample.Count)];

    private readonly Tally _comments = new("comment");
    private readonly Tally _repeats = new("repeated header");
    private readonly Tally _titles = new("block title");
    private readonly Tally _gaps = new("empty row");
    private readonly Tally _notes = new("note");
    private Row? _firstText;
    private Row? _suspectText;
    private Row? _dividingText;
    private Row? _firstEmpty;
    private long _lastText;
    private bool _isAfterHeader;
    private bool _hasData;

    /// <summary>Raised for each title, comment and note.</summary>
    public event Action<Row>? TextPassed;

    /// <summary>Null for a signal, which has no notes among its rows.</summary>
    public NoteRule? Notes { get; set; }

    /// <summary>How many cells the last row had, if it was data: a next row like it needs no sorting. Otherwise 0.</summary>
    public int PlainWidth { get; private set; }

    public static bool LooksLikeData(Row row) =>
        row.HasValue && !IsSummary(row) && !row[0].Text.StartsWith("# ", StringComparison.Ordinal) && !HasLabel(row);

    public bool IsData(Row row, IReadOnlyList<Column> used)
    {
        PlainWidth = 0;
        if (IsPlainData(row))
        {
            Accept(row, used);
            return true;
        }

        if (row.IsEmpty)
        {
            _firstEmpty ??= row;
        }
        else if (IsHeaderAgain(row) || (_isAfterHeader && IsUnitsAgain(row)))
        {
            _titles.Add(_firstText);
            _dividingText ??= _hasData ? _firstText : null;
            (_firstText, _suspectText, _firstEmpty) = (null, null, null);
        }
        else if (IsComment(row))
        {
            _comments.Add(row);
            TextPassed?.Invoke(row);
        }
        else if (IsText(row, used))
        {
            (_firstText, _lastText) = (_firstText ?? row, row.Number);
            _suspectText ??= Notes?.IsHarmless(row) == true ? null : row;

            // The units in another table's header say nothing about this one.
            if (row.Filled.Count() < used.Count || !Header.NamesColumns(row))
            {
                TextPassed?.Invoke(row);
            }
        }
        else
        {
            Accept(row, used);
            return true;
        }

        return false;
    }

    public void End()
    {
        if (_dividingText is { } title && Notes is { WarnsOfTitles: true })
        {
            note($"Warning: {Wording.Place(rows.Source, title.Number)}: {title.Quoted} divides the table, but the rows above and below "
                + "it are read as one series. To read only one part, give --rows FROM-TO.");
        }

        var passed = new[] { _repeats, _titles, _notes, _comments, _gaps }.Select(tally => tally.Describe()).OfType<string>().ToList();
        if (_firstText is not null)
        {
            passed.Add($"{Wording.Rows(_firstText.Number, _lastText)} below the table ({_firstText.Quoted})");
        }

        if (passed.Count > 0)
        {
            note($"{rows.Source}: skipped {string.Join("; ", passed)}.");
        }
    }

    public static bool IsSummary(Row row) =>
        row.Filled.FirstOrDefault() is { Text: [>= 'A', ..] first } && Summary().IsMatch(first);

    private static bool HasLabel(Row row) => row.Filled.Any(cell => cell.Text[^1] is ':' or '=');

    // The usual row, which is worth telling quickly: a bare number wherever the first rows have one, after no label or summary.
    private bool IsPlainData(Row row)
    {
        foreach (var index in _numeric)
        {
            if (row[index].Text is not ([>= '0' and <= '9'] or [(>= '0' and <= '9') or '-', .., >= '0' and <= '9']))
            {
                return false;
            }
        }

        return _numeric.Length > 1 && row[0].Text is [not '#', .., >= '0' and <= '9'] && row[_numeric[^1]].IsValue
            && Notes?.HasNoTest(row) != true && !header.IsRepeatedBy(row);
    }

    // A specimen may be called #12, so a row that has its numbers is a comment only if the # stands where a number should.
    private bool IsComment(Row row) =>
        row[0].Text.StartsWith('#') && !row[0].IsValue && (_numeric.Contains(0) || row[0].Text == "#" || !HasNumbers(row));

    private bool HasNumbers(Row row) => Array.Exists(_numeric, index => row[index].IsValue);

    private bool IsHeaderAgain(Row row)
    {
        if (!header.IsRepeatedBy(row) && (HasNumbers(row) || Notes?.IsSameHeader(row) != true))
        {
            return false;
        }

        _repeats.Add(row);
        _isAfterHeader = true;
        return true;
    }

    private bool IsUnitsAgain(Row row)
    {
        if (header.Names is null || !Header.IsUnitsOf(row, header.Names))
        {
            return false;
        }

        return header.UnitsRow is not null && row.HasSameCells(header.UnitsRow)
            ? true
            : throw Refuse(row, $"the units change to {row.Quoted}. Split the file here, or convert one part.");
    }

    private bool IsText(Row row, IReadOnlyList<Column> used)
    {
        if (row[0].IsValue && (Notes is null || !Notes.HasNoTest(row)) && HasNumbers(row))
        {
            return false;
        }

        var values = used.Count(column => row[column.Index].IsValue);
        if (IsSummary(row) || (values == 0 && !HasNumbers(row)) || Notes?.HasNoTest(row) == true)
        {
            return true;
        }

        // A static test has no number for its ratio, and a compressive one may have no maximum.
        var isComplete = used.All(column => row[column.Index].IsValue || !_numeric.Contains(column.Index))
            || (Notes is not null && (values >= 2 || (values == 1 && row.Filled.Count() > 2)) && !HasLabel(row));
        var isSetApart = _firstEmpty is not null || _firstText is not null;
        var startsWithWord = row.Filled.First().IsWord;
        return startsWithWord && (isComplete ? row.Filled.First().Text[^1] == ':' : isSetApart || HasLabel(row));
    }

    private void Accept(Row row, IReadOnlyList<Column> used)
    {
        if (_suspectText is not null)
        {
            throw Refuse(_suspectText, $"{_suspectText.Quoted} is not data, but more data follows in row {row.Number}. "
                + "Correct the row, start it with # to make it a comment, or read one part of the table with --rows FROM-TO.");
        }

        _notes.Add(_firstText);
        _dividingText ??= _hasData ? _firstText : null;
        (_firstText, _hasData) = (null, true);

        // In a single column, an empty row may be a lost sample.
        if (header.Columns.Count == 1)
        {
            _gaps.Add(_firstEmpty);
        }

        var width = header.Columns.Count;
        if (rows.Separator is not null && (row.Cells.Count > width || (row.Cells.Count < width && rows.Separator == ' ')))
        {
            RefuseShiftedCells(row, used, width);
        }

        (_firstEmpty, _isAfterHeader, PlainWidth) = (null, false, row.Cells.Count);
    }

    private void RefuseShiftedCells(Row row, IReadOnlyList<Column> used, int width)
    {
        var isCutNumber = rows.Separator == ','
            && used.Any(column => CutNumber().IsMatch($"{row[column.Index].Text},{row[column.Index + 1].Text}"))
            && header.Columns.Any(column => !_numeric.Contains(column.Index) || column.Role == Role.None);
        if (rows.Separator == ' ' || isCutNumber || row.Cells.Skip(width).Any(cell => !cell.IsEmpty))
        {
            var remedy = rows.Separator switch
            {
                ',' => "A number that contains a comma must be in quotation marks.",
                ' ' => "Where spaces separate the cells, each cell and each heading must be one word.",
                _ => "Give every column a heading.",
            };
            throw Refuse(row, $"the row has {row.Cells.Count} cells where the table has {width} columns. {remedy}");
        }
    }

    private BadInputException Refuse(Row row, string problem) => new($"{Wording.Place(rows.Source, row.Number)}: {problem}");

    [GeneratedRegex(
        @"^((grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|median|mittelwert|min(imum)?|max(imum)?"
        + "|durchschnitt|standardabweichung|moyenne|somme|[ée]cart.type|m[ée]dia|promedio|suma|totale|gemiddelde"
        + "|среднее|итого|平均[値值]?"
        + @"|st(andar)?d\.? ?dev(iation)?|sd|cov)\.?:?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Summary();

    [GeneratedRegex("^-?[0-9]{1,3},[0-9]{3}$")]
    private static partial Regex CutNumber();

    private sealed class Tally(string what)
    {
        private long _count;
        private long _firstRow;

        public void Add(Row? row)
        {
            if (row is not null && _count++ == 0)
            {
                _firstRow = row.Number;
            }
        }

        public string? Describe() => _count switch
        {
            0 => null,
            1 => $"the {what} in row {_firstRow}",
            _ => $"{_count:N0} {what}s, the first in row {_firstRow}",
        };
    }
}
