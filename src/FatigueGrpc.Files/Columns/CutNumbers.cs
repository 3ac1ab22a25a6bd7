using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Finds an unquoted 10,000 that the separator has cut in two, where a spare column takes the second half unnoticed.</summary>
internal sealed partial class CutNumbers(Table table, IReadOnlyList<Column> used, List<Row> sample)
{
    private readonly (Column Column, Column Next)[] _suspects = table.Separator is ',' or ' '
        ? [.. used.Where(column => column.Index + 1 < table.Columns.Count)
            .Select(column => (Column: column, Next: table.Columns[column.Index + 1]))
            .Where(pair => MaySpill(pair.Column, pair.Next, sample))]
        : [];

    public void Refuse(Row row)
    {
        foreach (var (column, next) in _suspects)
        {
            // A column that says what it holds is believed, unless it holds what nobody writes for a zero.
            var isDescribed = next.Role != Role.None || next.Heading.Unit.Length > 0 || next.Heading.Terms.HasFlag(Terms.OtherQuantity);
            if (LooksCut(row, column) && (!isDescribed || row[next.Index].Text == "000"))
            {
                var number = $"{row[column.Index].Text}{table.Separator}{row[next.Index].Text}";
                throw table.Refuse(row, $"{Wording.Quote(number)} may be one number, cut between {column.Label} and {next.Label}. "
                    + $"Write it without the separator; if these are two numbers, give --column ignore={next.Index + 1}.");
            }
        }
    }

    private static bool MaySpill(Column column, Column next, List<Row> sample)
    {
        if (next.IsAssigned)
        {
            return false;
        }

        var isForRemarks = Remarks().IsMatch(next.Heading.Text);
        return column.Role == Role.Cycles
            ? isForRemarks || !sample.Exists(row => row[next.Index].IsValue && !LooksCut(row, column))
            : isForRemarks && column.IsLoad;
    }

    private static bool LooksCut(Row row, Column column) =>
        row[column.Index + 1].Text.Length == 3 && Halves().IsMatch($"{row[column.Index].Text}|{row[column.Index + 1].Text}");

    [GeneratedRegex(@"^(-|>=? ?)?[1-9][0-9]{0,2}\|[0-9]{3}$")]
    private static partial Regex Halves();

    [GeneratedRegex(@"^$|\b(note|remark|comment|bemerkung|kommentar)", RegexOptions.IgnoreCase)]
    private static partial Regex Remarks();
}
