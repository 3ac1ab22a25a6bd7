using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Tells a note among a table's rows from text that may be damaged data or change its meaning.</summary>
/// <param name="table">The table.</param>
/// <param name="used">The columns that are read.</param>
/// <param name="isOfTests">The rows are independent tests, and not the parts of one load.</param>
internal sealed class NoteRule(Table table, IReadOnlyList<Column> used, bool isOfTests)
{
    private const int DatabaseColumns = 8;

    private readonly Column[] _essential = [.. used.Where(column => column.IsLoad || column.Role is Role.Cycles or Role.LogCycles)];
    private readonly bool _givesRatio = used.Count(column => column.IsLoad || column.Role == Role.Ratio) > 1;

    /// <summary>A wide table that names each row's material collects tests of many kinds, and has rows that give no life.</summary>
    public bool IsDatabase { get; } = isOfTests && IsDatabaseSheet(table);

    /// <summary>A title among the rows may start another series, unless each row names its material or the user chose the rows.</summary>
    public bool WarnsOfTitles { get; } = !table.Filter.IsActive && table.Columns.All(column => column.Role != Role.Material);

    public static bool IsDatabaseSheet(Table table) =>
        table.Columns.Count(column => column.Heading.Text.Length > 0) >= DatabaseColumns
        && table.Columns.Any(column => column.Role == Role.Material);

    /// <summary>The row has nothing where a test's stress and life would stand, whatever numbers it has elsewhere.</summary>
    public bool HasNoTest(Row row) => isOfTests && row[_essential[0].Index].IsEmpty && IsOutsideColumns(row);

    /// <summary>The row is a header again, perhaps spelt differently, with the same roles and units in the columns that are read.</summary>
    public bool IsSameHeader(Row row) => table.Header.UnitsRow is null && Header.NamesColumns(row)
        && used.Where(column => column.Role != Role.Frequency).All(column => Heading.Parse(row[column.Index].Text) is var heading
            && (heading.Role, Units.Plain(heading.Unit), heading.Terms & Terms.Reversals)
                == (column.Heading.Role, Units.Plain(column.Heading.Unit), column.Heading.Terms & Terms.Reversals));

    public bool IsHarmless(Row row)
    {
        if (Header.NamesColumns(row) || (!_givesRatio && SideText.RatiosIn(row.Text).Any()))
        {
            return false;
        }

        var isSentence = row.Filled.Count() == 1 && row.Text.Count(char.IsLetter) > 3 + row.Text.Count(char.IsAsciiDigit);
        var isBesideData = IsOutsideColumns(row) && (isOfTests || !row.HasValue);
        return IsDatabase || (!SideText.NamesUnit(row) && (isBesideData || (isOfTests && (isSentence || RowSorter.IsSummary(row)))));
    }

    private bool IsOutsideColumns(Row row) => Array.TrueForAll(_essential, column => row[column.Index].IsEmpty);
}
