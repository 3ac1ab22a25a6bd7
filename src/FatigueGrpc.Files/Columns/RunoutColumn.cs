using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Reads whether a test was stopped unbroken, from a column of either sense or from the remarks.</summary>
internal sealed partial class RunoutColumn
{
    private readonly Table _table;
    private readonly Column? _column;
    private readonly bool _marksBothKinds;
    private Row? _runoutTitle;

    public RunoutColumn(ColumnReader columns)
    {
        _table = columns.Table;
        Column?[] marks = [columns.Find(Role.Runout), columns.Find(Role.Failed)];
        _column = marks.FirstOrDefault(mark => mark is { IsAssigned: true }) ?? marks[0] ?? marks[1] ?? columns.Find(Role.Outcome)
            ?? AmongUnnamed(columns);
        if (_column is not null)
        {
            columns.Take(_column, ColumnReader.Meaning(_column.Role == Role.Failed ? Role.Failed : Role.Runout));
            var cells = columns.Sample.Select(row => row[_column.Index]);
            _marksBothKinds = cells.Any(cell => YesOrNo(Word(cell)) == false || (MarksFailures && SaysRunout(cell)));
        }

        _table.CheckText(
            row => _runoutTitle = RunoutTitle().IsMatch(row.Text) ? row : FailureTitle().IsMatch(row.Text) ? null : _runoutTitle);
    }

    /// <summary>A yes in the column means that the test broke.</summary>
    public bool MarksFailures => _column?.Role == Role.Failed;

    /// <summary>Whether the test is a run-out, given whether its life is written as "more than".</summary>
    public bool Read(Row row, bool isLowerBound)
    {
        var said = Said(row);
        if (isLowerBound && said == false)
        {
            throw _table.Refuse(row, $"the life is a run-out's, but {_column!.Label} says that the test failed. Mend one of them.");
        }

        if (said is null && !isLowerBound && !MarksFailures)
        {
            RefuseUnderRunoutTitle(row);
        }

        if (said is null && !isLowerBound && MarksFailures)
        {
            // Empty beside ticks means no. Beside both yes and no it is a gap, and to guess would move the curve.
            return _marksBothKinds ? throw Empty(row) : true;
        }

        return said ?? (isLowerBound || (_marksBothKinds && _column?.Role == Role.Runout ? throw Empty(row) : false));
    }

    /// <summary>For a row that would be taken for a failure.</summary>
    public void RefuseUnderRunoutTitle(Row row)
    {
        if (_runoutTitle is { } title)
        {
            throw _table.Refuse(row, $"the test stands under {title.Quoted} (row {title.Number}), but is not marked as a run-out. "
                + "Give it a 1 or a 0 in a runout column.");
        }
    }

    /// <summary>What the column says; null where it says nothing.</summary>
    public bool? Said(Row row)
    {
        if (_column is null || Word(row[_column.Index]) is not [_, ..] word)
        {
            return null;
        }

        if (SaysRunout(row[_column.Index]))
        {
            return true;
        }

        return (_column.Role, YesOrNo(word)) switch
        {
            (Role.None, null) when !MayMeanRunout(row[_column.Index]) => null,
            (Role.None, not null) when !_column.Heading.Terms.HasFlag(Terms.Failure) => null,
            _ when Vocabulary.Find(word) == Terms.Failure => false,
            (Role.Runout, { } yes) => yes,
            (Role.Failed, { } yes) => !yes,
            _ => throw Unclear(row, _column),
        };
    }

    // Remarks that speak of run-outs, or else yes and no under a heading such as "Failure seen", which will be asked about.
    private static Column? AmongUnnamed(ColumnReader columns)
    {
        var unnamed = columns.Table.Columns.Where(column => column.Role == Role.None).ToList();
        bool Has(Column column, Func<Cell, bool> test) => columns.Sample.Exists(row => test(row[column.Index]));
        return unnamed.Find(column => Has(column, SaysRunout))
            ?? unnamed.Find(column => Has(column, MayMeanRunout))
            ?? unnamed.Find(column => column.Heading.Terms.HasFlag(Terms.Failure)
                && Has(column, cell => YesOrNo(Word(cell)) == true) && Has(column, cell => YesOrNo(Word(cell)) == false));
    }

    private static string Word(Cell cell)
    {
        var text = NumberText.Fold(cell.Text).ToLowerInvariant().Replace("ä", "ae");
        var number = text.Replace(',', '.').TrimEnd('0').TrimEnd('.');
        return text is [>= '0' and <= '9', '.' or ',', ..] ? number : string.Concat(text.Where(letter => !" -_./".Contains(letter)));
    }

    private static bool SaysRunout(Cell cell) => Vocabulary.Find(Word(cell)) == Terms.Runout || RunoutClause().IsMatch(cell.Text);

    // "Retest of a run-out" and "no failure at the grips" may describe a test that broke.
    private static bool MayMeanRunout(Cell cell) => RunoutHint().IsMatch(cell.Text);

    private static bool? YesOrNo(string word) => word switch
    {
        "1" or "yes" or "y" or "true" or "x" or "*" or "✓" or "ja" or "j" or "wahr" => true,
        "0" or "no" or "n" or "false" or "nein" or "falsch" => false,
        _ => null,
    };

    private BadInputException Unclear(Row row, Column column)
    {
        var number = column.Index + 1;
        return _table.Refuse(
            row,
            $"{Wording.Quote(row[column.Index].Text)} in {column.Label} does not say whether the test broke. Write failed or runout; "
            + $"say what a 1 or a yes means with --column runout={number} or --column failed={number}; or give --column ignore={number}.");
    }

    private BadInputException Empty(Row row) =>
        _table.Refuse(row, $"{_column!.Label} is empty, where other rows say yes or no. Fill it in.");

    [GeneratedRegex(
        @"(^|[,;:(]) *((specimen|sample|test) )?(run[ _-]?outs?\b( (at|after) [^,;]*)?|no (failure|fracture)|not (failed|broken)"
        + @"|did not (fail|break)|unbroken|dnf|kein bruch) *($|[,;:().])",
        RegexOptions.IgnoreCase)]
    private static partial Regex RunoutClause();

    [GeneratedRegex(
        @"\b(r[ua]n[ _-]?out|(no|not|without) (fail|fracture|br[eo])|un(broken|failed)|stopped|suspended|discontinued|survived"
        + "|durchl|kein bruch|abgebrochen)",
        RegexOptions.IgnoreCase)]
    private static partial Regex RunoutHint();

    // "Run-out: 1e7 cycles" only states a limit.
    [GeneratedRegex(
        @"^\W*((specimens|tests) (that )?)?(run[ _-]?outs?|survivors|unbroken|unfailed|suspended|censored|no failure|not failed"
        + @"|did not (fail|break)|durchl(ä|ae)ufer)( (specimens|tests|data|results))?( ?\(.*\)|(?<=s) (at|after) .*)?\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex RunoutTitle();

    [GeneratedRegex(@"^\W*(failures|failed|broken|fractured|brüche)\b", RegexOptions.IgnoreCase)]
    private static partial Regex FailureTitle();
}
