using System.Globalization;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>The part of a table that the user has chosen, by row numbers and by the values of columns.</summary>
internal sealed class RowFilter(ReadOptions options)
{
    private const int MostValuesListed = 200;

    private readonly (long First, long Last)[] _ranges = options.Rows is null ? [] : [.. options.Rows.Split(',').Select(ParseRange)];
    private readonly List<string> _valuesSeen = [];
    private Condition[] _conditions = [];
    private Condition? _failed;
    private bool _wasKept;
    private long _kept, _leftOut, _firstBlank;

    public bool IsActive => _ranges.Length > 0 || options.Where.Count > 0;

    public long FirstRow => _ranges.Length > 0 ? _ranges.Min(range => range.First) : 1;

    public long LastRow => _ranges.Length > 0 ? _ranges.Max(range => range.Last) : long.MaxValue;

    public bool IsInRange(Row row) =>
        _ranges.Length == 0 || Array.Exists(_ranges, range => range.First <= row.Number && row.Number <= range.Last);

    public bool ChoosesBy(Column column) => Array.Exists(_conditions, condition => condition.Column.Index == column.Index);

    /// <summary>Finds the columns of the conditions. Of several values for one column, any may match.</summary>
    public void Bind(IReadOnlyList<Column> columns, string source) => _conditions =
    [
        .. options.Where.Select(text => Parse(text, columns, source))
            .GroupBy(condition => (condition.Column.Index, condition.IsNegated))
            .Select(alike => alike.First() with { Values = [.. alike.SelectMany(condition => condition.Values)] }),
    ];

    public bool Keeps(Row row)
    {
        if (!IsInRange(row))
        {
            return false;
        }

        // Titles and repeated headers may change what the chosen rows mean, so they are still examined.
        if (!row.HasValue || Header.NamesColumns(row))
        {
            return true;
        }

        if (Array.Find(_conditions, condition => !condition.Holds(row)) is not { } failed)
        {
            (_kept, _wasKept) = (_kept + 1, true);
            return true;
        }

        NoteLeftOut(row, failed);
        return false;
    }

    /// <summary>Refuses a choice that has left nothing.</summary>
    public void RequireRows(string source)
    {
        if (IsActive && _kept == 0)
        {
            throw new BadInputException(_failed is null
                ? $"{source} has no data in the rows that were chosen. Rows are counted from 1 at the top of the file, header included."
                : $"{source}: no row matches --where. Among the values of {_failed.Column.Label} that do not match are "
                    + $"{Wording.List(_valuesSeen.Select(Wording.Quote))}.");
        }
    }

    public void End(string source)
    {
        if (_conditions.Length > 0)
        {
            options.Note($"{source}: --where chose {_kept:N0} of {Wording.Count(_kept + _leftOut, "row")}.");
        }

        if (_firstBlank > 0)
        {
            options.Note($"Warning: {Wording.Place(source, _firstBlank)} follows a chosen row, but was left out because the cell that "
                + "--where tests is empty. If a name is written only once for a group of rows, choose the group with --rows FROM-TO.");
        }
    }

    private static (long First, long Last) ParseRange(string text)
    {
        static long? Number(string digits, long ifEmpty) => digits.Trim().Length == 0 ? ifEmpty
            : long.TryParse(digits.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
        var ends = text.Split('-', ':');
        return (Number(ends[0], 1), Number(ends[^1], long.MaxValue)) is ( > 0 and { } first, { } last)
            && first <= last && ends.Length <= 2 && text.Any(char.IsAsciiDigit)
            ? (first, last)
            : throw new BadInputException(
                $"--rows cannot be {Wording.Quote(text)}. Write FROM-TO, counted from 1: 5-40, 5- or 5-20,31-40.");
    }

    private static Condition Parse(string text, IReadOnlyList<Column> columns, string source)
    {
        // A heading or a value may have an = of its own.
        var signs = Enumerable.Range(1, Math.Max(0, text.Length - 1)).Where(at => text[at] == '=').ToList();
        foreach (var at in signs)
        {
            var isNegated = text[at - 1] == '!';
            if (ColumnChoices.Matches(columns, text[..(isNegated ? at - 1 : at)].Trim()) is [var column])
            {
                return new Condition(column, isNegated, [new Cell(text[(at + 1)..].Trim())]);
            }
        }

        throw new BadInputException(
            $"--where {Wording.Quote(text)} {(signs.Count > 0 ? $"does not name one column of {source}" : "is not a condition")}. "
            + $"Write COLUMN=VALUE or COLUMN!=VALUE, with the name or number of a column: {Column.List(columns)}.");
    }

    private void NoteLeftOut(Row row, Condition failed)
    {
        var value = row[failed.Column.Index].Text;
        _leftOut++;
        _firstBlank = _firstBlank == 0 && _wasKept && value.Length == 0 && !failed.IsNegated ? row.Number : _firstBlank;
        _wasKept = false;
        if (_failed is null || Array.IndexOf(_conditions, failed) > Array.IndexOf(_conditions, _failed))
        {
            _failed = failed;
            _valuesSeen.Clear();
        }

        if (_kept == 0 && failed == _failed && _valuesSeen.Count < MostValuesListed && !_valuesSeen.Contains(value))
        {
            _valuesSeen.Add(value);
        }
    }

    private sealed record Condition(Column Column, bool IsNegated, Cell[] Values)
    {
        public bool Holds(Row row) => IsNegated != Array.Exists(Values, value => AreEqual(row[Column.Index], value));

        // 0.1, 0.10 and 0,1 are one ratio. An asterisk at the end stands for any text.
        private static bool AreEqual(Cell cell, Cell value) =>
            cell.Text.Equals(value.Text, StringComparison.OrdinalIgnoreCase)
            || (value.Text is [_, .., '*'] && cell.Text.StartsWith(value.Text[..^1], StringComparison.OrdinalIgnoreCase))
            || (value.Approximate is { } number && cell.Approximate == number);
    }
}
