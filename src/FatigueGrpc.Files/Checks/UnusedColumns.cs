using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files.Checks;

/// <summary>Warns of a column that was not read but looks as if it matters. It goes by the values, so it works in any language.</summary>
internal sealed partial class UnusedColumns(ColumnReader columns)
{
    private const int MostGroups = 12;

    private readonly Table _table = columns.Table;

    private IEnumerable<Column> Unnamed => columns.Unused.Where(column => column.Role == Role.None && !_table.Filter.ChoosesBy(column));

    /// <summary>For a table that gives one stress for each cycle, and no ratio.</summary>
    public void WarnOfOtherEnd()
    {
        foreach (var column in columns.Unused.Where(column => !column.Heading.Terms.HasFlag(Terms.OtherQuantity)))
        {
            var isOpen = column.Role is Role.None or Role.Ratio || column.IsLoad;
            var hasNumbers = columns.Sample.Exists(row => row[column.Index].IsValue);
            if (hasNumbers && AmplitudeRatio().IsMatch(column.Heading.Name))
            {
                _table.Warn($"{column.Label} is not used. "
                    + "For an amplitude ratio A, add a column with the stress ratio R = (1 - A)/(1 + A).");
            }
            else if (isOpen && hasNumbers && column.Heading.LikelyRole is (Role.Min or Role.Mean or Role.Ratio) and var role)
            {
                _table.Warn($"{column.Label} is not used, but may be {role.Meaning()}. {HowToUse(role, column)}");
            }
            else if (column.Role == Role.None && RatioColumn.HoldsRatios(column, columns.Sample))
            {
                _table.Warn($"{column.Label} is not used, but its values ({Wording.List(Values(column).Take(5))}) look like stress ratios. "
                    + HowToUse(Role.Ratio, column));
            }
        }
    }

    /// <summary>For a table of tests in which no column was found to mark run-outs.</summary>
    public void WarnOfRunoutMarks(CyclesColumn lives)
    {
        foreach (var column in Unnamed.Where(
            column => !Units.IsKnown(column.Heading.Unit) && !column.Heading.Terms.HasFlag(Terms.OtherQuantity)))
        {
            static bool IsMark(string word) => new Cell(word).Approximate is null or 0 or 1 or 2 or -1;
            if (columns.Sample.Count <= 2 || TwoMarks.Of(column, columns.Sample, lives.Peek) is not { } two
                || !IsMark(two.One) || !IsMark(two.Other))
            {
                continue;
            }

            if (two.OfLongestLives is { } mark)
            {
                var other = mark == two.One ? two.Other : two.One;
                var role = OutcomeWords.YesOrNo(mark) == false || (mark is "" && OutcomeWords.YesOrNo(other) == true)
                    ? Role.Failed
                    : Role.Runout;
                _table.Warn($"{column.Label} is not used, but it separates the longest lives from the rest, so it may mark run-outs. "
                    + HowToUse(role, column));
            }
            else if ((column.Heading.Terms & (Terms.Runout | Terms.Outcome)) != 0)
            {
                _table.Warn($"{column.Label} is not used, but may mark run-outs. Say what a 1 or a yes means with "
                    + $"--column runout={column.Index + 1} or --column failed={column.Index + 1}.");
            }
        }
    }

    /// <summary>A place or a mode of failure that the longest lives lack.</summary>
    public void WarnOfTestsWithoutFailure(CyclesColumn lives)
    {
        foreach (var column in Unnamed.Where(column => column.Heading.Terms.HasFlag(Terms.Failure) || Crack().IsMatch(column.Heading.Name)))
        {
            string HasNone(Row row) => NumberColumn.IsBlank(row[column.Index]) || Nothing().IsMatch(row[column.Index].Text) ? "none" : "";
            if (Values(column).Count > 1 && TwoMarks.Of(HasNone, columns.Sample, lives.Peek) is { OfLongestLives: "none" })
            {
                var rows = columns.Sample.Where(row => HasNone(row) != "").Select(row => row.Number).ToList();
                _table.Warn($"{column.Label} names no failure for the longest lives ({Wording.Rows(rows)}), but they are read as "
                    + "failures. For a run-out write runout in that column, or give --runout-at.");
            }
        }
    }

    /// <summary>Beside the cycles to a first crack, the cycles to failure may stand under a heading that was not understood.</summary>
    public void WarnOfLongerLives(CyclesColumn lives)
    {
        bool IsLonger(Row row, Column column) => row[column.Index].Approximate >= row[lives.Column.Index].Approximate;
        if (lives.Column is { IsAssigned: false, Role: Role.Cycles } && !lives.Column.Heading.Terms.HasFlag(Terms.Failure)
            && Unnamed.FirstOrDefault(column => (column.Heading.Text == "" || column.Heading.Terms.HasFlag(Terms.Failure))
                && Values(column).Count > 2 && columns.Sample.TrueForAll(row => IsLonger(row, column))) is { } longer)
        {
            _table.Warn($"{longer.Label} is not used, but is never below {lives.Column.Label}, so it may be the cycles to failure. "
                + HowToUse(Role.Cycles, longer));
        }
    }

    /// <summary>Tests of several materials, or of several conditions whose lives clearly differ, do not belong on one curve.</summary>
    public void WarnOfMixedTests(List<(Row Row, FatigueTest Test)> tests)
    {
        if (columns.Unused.FirstOrDefault(column => column.Role == Role.Material && !_table.Filter.ChoosesBy(column)) is { } material
            && Values(material).Count > 1)
        {
            WarnOfGroups(material, "names several materials, whose tests are read as one series", Values(material));
            return;
        }

        var failures = tests.FindAll(each => each.Test is { Runout: false, Cycles: > 1 });
        var labels = Unnamed.Concat(
            _table.Columns.Where(column => column.Role is Role.Specimen or Role.Index && !_table.Filter.ChoosesBy(column)));
        foreach (var column in labels.Where(column => !column.Heading.IsStrain))
        {
            // Specimens are usually named by their series and a number.
            string GroupOf(string text) =>
                column.Role != Role.None && text.TrimEnd([.. "0123456789"]) is [_, ..] series ? $"{series}*" : text;
            var groups = Values(column).Select(GroupOf).Distinct().ToList();
            if (groups.Count is > 1 and <= MostGroups && !RatioColumn.HoldsRatios(column, columns.Sample)
                && GroupEffect.IsClear(failures.Select(each => (GroupOf(each.Row[column.Index].Text), each.Test))))
            {
                WarnOfGroups(column, "divides the tests into groups whose lives clearly differ, but they are read as one series", groups);
                return;
            }
        }
    }

    /// <summary>The rows of a load may belong to several channels or load cases, or be meant to be repeated.</summary>
    public void WarnOfMixedLoad()
    {
        SkippedText.WarnOfRepeats(_table);
        if (_table.Uses.Find(use => use.Column is { Role: Role.Cycles, IsAssigned: false } counts
            && counts.Heading.Terms.HasFlag(Terms.Failure)) is { Column: var lives })
        {
            _table.Warn($"{lives.Label} is applied as the load, but its heading suggests lives. "
                + $"Name the column of applied cycles with --column cycles=NAME: {Column.List(_table.Columns)}.");
        }

        foreach (var column in columns.Unused.Where(column => !_table.Filter.ChoosesBy(column)))
        {
            if ((column.Role == Role.Material || Location().IsMatch(column.Heading.Name)) && Values(column).Count > 1)
            {
                WarnOfGroups(column, "has several values, but all rows are applied to one part", Values(column));
            }
            else if (Repeats().IsMatch(column.Heading.Name)
                && columns.Sample.Exists(row => row[column.Index].Approximate is not (null or 1)))
            {
                _table.Warn($"{column.Label} is not used: each row is applied once. Multiply the cycles by it, "
                    + $"or give --column ignore={column.Index + 1}.");
            }
            else if (column.Heading.LikelyRole == Role.Cycles
                && (column.Heading.Terms & (Terms.Cumulative | Terms.Total | Terms.Failure)) == 0
                && columns.Sample.Exists(row => row[column.Index].Approximate > 0))
            {
                _table.Warn($"{column.Label} is not used, but may hold cycles too. If they belong to the load, add them to the column "
                    + $"that is read; if not, give --column ignore={column.Index + 1}.");
            }
        }
    }

    private static string HowToUse(Role role, Column column) =>
        $"To use it give --column {role.Word()}={column.Index + 1}; to ignore it, --column ignore={column.Index + 1}.";

    private List<string> Values(Column column) =>
        [.. columns.Sample.Select(row => row[column.Index].Text).Where(text => text != "").Distinct(StringComparer.OrdinalIgnoreCase)];

    private void WarnOfGroups(Column column, string problem, List<string> values) => _table.Warn(
        $"{column.Label} {problem}: {Wording.List(values.Select(Wording.Quote))}. "
        + $"To read only one, give --where {Wording.Argument($"{column.Reference}={values[0]}")}.");

    [GeneratedRegex(
        @"^(channel|ch|sensor|gauge|gage|location|node|element|hot ?spot|detail|part|kanal|messstelle)([ _-]?(id|no|name)\.?)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Location();

    [GeneratedRegex(@"crack|riss|bruch|fissure", RegexOptions.IgnoreCase)]
    private static partial Regex Crack();

    [GeneratedRegex(@"^(none|no|nil|n/?a|n\.a\.|keine?r?|aucune?|ningun[oa])$", RegexOptions.IgnoreCase)]
    private static partial Regex Nothing();

    [GeneratedRegex(@"^(a|amplitude)[ _-]?ratio", RegexOptions.IgnoreCase)]
    private static partial Regex AmplitudeRatio();

    [GeneratedRegex(@"repeat|repetition|wiederholung|\b(blocks|passes)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Repeats();
}
