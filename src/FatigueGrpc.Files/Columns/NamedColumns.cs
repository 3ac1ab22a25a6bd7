using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Takes the columns of a small table of settings by their names. A misspelt name is refused, so that no factor is lost.</summary>
internal sealed partial class NamedColumns(Table table)
{
    private readonly ColumnReader _columns = new(table);

    /// <summary>A heading's letters and digits in lower case, without its unit in brackets.</summary>
    public static string KeyOf(Column column) =>
        string.Concat(column.Heading.Text.Split('(', '[')[0].Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    public Column? Text(Regex name, string meaning)
    {
        var column = Find(name, meaning);
        if (column is not null)
        {
            _columns.Take(column, meaning);
        }

        return column;
    }

    /// <summary>A column of numbers. <paramref name="factorOf"/> converts its unit, and gives null for one that it does not know.</summary>
    public NumberColumn? Numbers(Regex name, string meaning, Func<string, double?> factorOf)
    {
        if (Find(name, meaning) is not { } column)
        {
            return null;
        }

        var unit = column.Heading.Unit.Length > 0 ? column.Heading.Unit : name.Match(KeyOf(column)).Groups["unit"].Value;
        var times = unit is "" or "-" ? 1 : factorOf(Units.Plain(unit)) ?? throw new BadInputException(
            $"{table.Source}: {column.Label} is in {Wording.Quote(unit)}, which is not known as a unit of {meaning}. Convert the column.");
        return _columns.Numbers(
            column with { Role = Role.Number }, meaning, new Conversion(times == 1 ? "" : $"converted from {unit}", times));
    }

    /// <summary>Announces the columns, and gives the rows: at least one.</summary>
    /// <param name="names">The headings that this kind of table may have.</param>
    /// <param name="allowsOthers">Whether a column of numbers under another heading may be left unread.</param>
    public IEnumerable<Row> Rows(string names, bool allowsOthers)
    {
        var unknown = table.Columns.Where(column => !_columns.IsTaken(column) && column.Heading.Text.Length > 0);
        if (!allowsOthers && unknown.FirstOrDefault(column => !Remark().IsMatch(KeyOf(column))) is { } other)
        {
            throw new BadInputException($"{table.Source}: {other.Label} is not a known column. Use {names}; or head a remark \"note\".");
        }

        _columns.Announce();
        var isEmpty = true;
        foreach (var row in table.FilledRows().Where(row => !RowSorter.IsSummary(row)))
        {
            isEmpty = false;
            yield return row.Cells.Skip(table.Columns.Count).All(cell => cell.IsEmpty) ? row : throw table.Refuse(
                row, "the row has more cells than the header. A name or a number that contains the separator must be in quotation marks.");
        }

        if (isEmpty)
        {
            throw new BadInputException($"{table.Source} has a header but no rows of data.");
        }
    }

    private Column? Find(Regex name, string meaning)
    {
        var found = table.Columns
            .Where(column => name.IsMatch(KeyOf(column)) || name.IsMatch(KeyOf(column) + Units.Plain(column.Heading.Unit)))
            .ToList();
        return found.Count <= 1 ? found.FirstOrDefault() : throw new BadInputException(
            $"{table.Source}: several columns could be {meaning}: {Column.List(found)}. Keep one.");
    }

    [GeneratedRegex("^(notes?|remarks?|comments?|description|location|position|detail|bemerkung|kommentar)$")]
    private static partial Regex Remark();
}
