using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;
using static FatigueGrpc.Files.Columns.OutcomeWords;

namespace FatigueGrpc.Files.Columns;

/// <summary>Reads whether a test was stopped unbroken, from a column of either sense or from the remarks.</summary>
internal sealed partial class RunoutColumn
{
    private readonly Table _table;
    private readonly Column? _column;
    private readonly Column[] _remarks;
    private readonly bool _marksBothKinds;
    private readonly bool _namesRunouts;
    private readonly (string Runout, string Failure)? _pair;
    private Row? _runoutTitle;

    /// <summary>Finds the column. With the lives, marks that are not words are judged by whether they line up with the longest.</summary>
    public RunoutColumn(ColumnReader columns, CyclesColumn? lives = null)
    {
        _table = columns.Table;
        TwoMarks? MarksOf(Column column) => TwoMarks.Of(column, columns.Sample, row => lives?.Peek(row));
        Column?[] marks = [columns.Find(Role.Runout), columns.Find(Role.Failed)];

        // In a wide sheet the word "Runout" may stand in another column than the one that is headed so.
        var unnamed = columns.Unused.Where(column => column.Role == Role.None && !_table.Filter.ChoosesBy(column)).ToList();
        _remarks = [.. unnamed.Where(column => columns.Sample.Exists(row => IsRunoutRemark(row[column.Index])))];
        _column = marks.FirstOrDefault(mark => mark is { IsAssigned: true }) ?? marks[0] ?? marks[1] ?? columns.Find(Role.Outcome)
            ?? columns.Unused.LastOrDefault(column => column.Role is Role.Runout or Role.Failed or Role.Outcome && lives is not null)
            ?? unnamed.Find(column => MarksOf(column) is { } two && RunoutOfPair(two.One, two.Other) is { } mark
                && (lives is null || two.OfLongestLives == mark || two.One is "x" or "o"))
            ?? _remarks.FirstOrDefault()
            ?? unnamed.Find(column => MarksOf(column)?.OfLongestLives is { } mark && SaysRunout(new Cell(mark)))
            ?? Unclear(unnamed, columns.Sample);
        if (_column is not null)
        {
            var two = MarksOf(_column);
            _pair = two is null ? null : PairOf(two, _column);
            var meaning = (MarksFailures ? Role.Failed : Role.Runout).Meaning();
            columns.Take(
                _column, _pair is { } pair ? $"the outcome (a run-out where it is {Shown(pair.Runout, columns.Sample)})" : meaning);
            var cells = columns.Sample.Select(row => row[_column.Index]);
            _namesRunouts = cells.Any(SaysRunout);
            _marksBothKinds = cells.Any(cell => YesOrNo(Word(cell)) == false) || (MarksFailures && _namesRunouts);
            WarnIfReversed(two, _column);
            if (MarksFailures && cells.All(cell => cell.IsEmpty))
            {
                _table.Warn($"{_column.Label} is empty, so every test is read as a run-out. "
                    + $"Fill it in, or give --column ignore={_column.Index + 1}.");
            }
        }

        _table.CheckText(
            row => _runoutTitle = RunoutTitle().IsMatch(row.Text) ? row : FailureTitle().IsMatch(row.Text) ? null : _runoutTitle);
    }

    /// <summary>The table says of its tests whether they broke.</summary>
    public bool Exists => _column is not null;

    /// <summary>A yes in the column means that the test broke.</summary>
    public bool MarksFailures => _column?.Role == Role.Failed;

    /// <summary>Whether the test is a run-out, given whether its life is written as "more than".</summary>
    public bool Read(Row row, bool isLowerBound)
    {
        var said = Said(row);
        if (isLowerBound && said == false)
        {
            throw _table.Refuse(row, $"the life is a run-out's, but {_column!.Label} says that the test failed. Correct one of them.");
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
                + "Give it a 1 or a 0 in a runout column, or give --runout-at.");
        }
    }

    /// <summary>What the row says; null where it says nothing.</summary>
    public bool? Said(Row row)
    {
        if (_column is null)
        {
            return null;
        }

        var (cell, word) = (row[_column.Index], Word(row[_column.Index]));
        if (_pair is { } pair && (word == pair.Runout || word == pair.Failure))
        {
            return word == pair.Runout;
        }

        return (_column.Role, YesOrNo(word)) switch
        {
            (Role.Runout, { } yes) => yes,
            (Role.Failed, { } yes) => !yes,
            _ when SaysRunout(cell) || IsRemarkedAsRunout(row) => true,
            _ when word.Length == 0 => null,
            (Role.None, null) when !MayMeanRunout(cell) => null,
            (Role.None, not null) when !_column.Heading.Terms.HasFlag(Terms.Failure) => null,
            (Role.Failed, null) when _namesRunouts && cell.Text.Length > 2 && !MayMeanRunout(cell) => false,
            _ when SaysFailure(cell) || (word == "f" && !MarksFailures) => false,
            _ => throw Unclear(row, _column),
        };
    }

    // Under an unknown heading, two letters may be an operator's initials or the name of a resin.
    private static bool IsRunoutRemark(Cell cell) => (cell.Text.Length > 2 || cell.Text is "RO" or "->" or "→") && SaysRunout(cell);

    // Remarks that hint at run-outs, or yes and no under a heading such as "Failure seen". Both will be asked about.
    private static Column? Unclear(List<Column> unnamed, List<Row> sample)
    {
        bool Has(Column column, Func<Cell, bool> test) => sample.Exists(row => test(row[column.Index]));
        return unnamed.Find(column => Has(column, MayMeanRunout))
            ?? unnamed.Find(column => column.Heading.Terms.HasFlag(Terms.Failure)
                && Has(column, cell => YesOrNo(Word(cell)) == true) && Has(column, cell => YesOrNo(Word(cell)) == false));
    }

    private static (string Runout, string Failure)? PairOf(TwoMarks two, Column column)
    {
        static bool IsKnown(string mark) => YesOrNo(mark) is not null || SaysRunout(new Cell(mark)) || SaysFailure(new Cell(mark));
        var mark = (two.One, two.Other) switch
        {
            ("t", "f") or ("f", "t") when column.Role is Role.Runout or Role.Failed => column.Role == Role.Runout ? "t" : "f",
            ("x", "o") or ("o", "x") when column.Role == Role.Runout => null,
            var (one, other) when RunoutOfPair(one, other) is { } customary => customary,
            var (one, other) when column.Role != Role.None && SaysFailure(new Cell(one)) != SaysFailure(new Cell(other))
                && two.OfLongestLives is [_, ..] longest && !IsKnown(longest) && !MayMeanRunout(new Cell(longest)) => longest,
            var (one, other) when column.IsAssigned && !((one is "" || IsKnown(one)) && (other is "" || IsKnown(other))) =>
                two.OfLongestLives,
            _ => null,
        };
        return mark is null ? null : (mark, mark == two.One ? two.Other : two.One);
    }

    private bool IsRemarkedAsRunout(Row row) => _remarks.Length > 0 && _remarks.Any(column => IsRunoutRemark(row[column.Index]));

    private string Shown(string mark, List<Row> sample) =>
        mark.Length == 0 ? "empty" : Wording.Quote(sample.Select(row => row[_column!.Index]).First(cell => Word(cell) == mark).Text);

    // Statistics programs disagree on whether a 1 under "censored" is a failure or a run-out.
    private void WarnIfReversed(TwoMarks? two, Column column)
    {
        if (_pair is null && two?.OfLongestLives is { } mark && column.Role is Role.Runout or Role.Failed && YesOrNo(mark) == MarksFailures)
        {
            _table.Warn($"by {column.Label} the longest lives are failures and the shortest are run-outs. "
                + $"If it means the opposite, give --column {(MarksFailures ? "runout" : "failed")}={column.Index + 1}.");
        }
    }

    private BadInputException Unclear(Row row, Column column)
    {
        var number = column.Index + 1;
        return _table.Refuse(
            row,
            $"{Wording.Quote(row[column.Index].Text)} in {column.Label} does not say whether the test broke. Write failed or runout; "
            + $"say what a 1 or a yes means with --column runout={number} or --column failed={number}; "
            + $"or give --column ignore={number} and --runout-at.");
    }

    private BadInputException Empty(Row row) =>
        _table.Refuse(row, $"{_column!.Label} is empty, where other rows say yes or no. Fill it in.");

    // "Run-out: 1e7 cycles" only states a limit.
    [GeneratedRegex(
        @"^\W*((specimens|tests) (that )?)?(run[ _-]?outs?|survivors|unbroken|unfailed|suspended|censored|no failure|not failed"
        + @"|did not (fail|break)|durchl(ä|ae)ufer)( (specimens|tests|data|results))?( ?\(.*\)|(?<=s) (at|after) .*)?\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex RunoutTitle();

    [GeneratedRegex(@"^\W*(failures|failed|broken|fractured|brüche)\b", RegexOptions.IgnoreCase)]
    private static partial Regex FailureTitle();
}
