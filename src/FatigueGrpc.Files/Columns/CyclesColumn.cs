using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Reads a number of cycles, written as it is or as its logarithm.</summary>
internal sealed class CyclesColumn(Table table, NumberColumn numbers)
{
    private const double LargestLogarithm = 30;

    public Column Column => numbers.Column;

    public static bool IsAmong(IEnumerable<Column> columns) => columns.Any(column => column.Role is Role.Cycles or Role.LogCycles);

    public static CyclesColumn? Find(ColumnReader columns, int block = 0)
    {
        var log = columns.Find(Role.LogCycles, block);
        var column = log is { IsAssigned: true } ? log : columns.Find(Role.Cycles, block) ?? log;
        if (column is null)
        {
            return null;
        }

        // The user names the role, but the heading still says how the numbers are written.
        if (column.Heading.Terms.HasFlag(Terms.Log) && !columns.Sample.Exists(row => row[column.Index].Approximate > LargestLogarithm))
        {
            column = column with { Role = Role.LogCycles };
        }

        var meaning = RunningTotal.IsTotal(column) ? "the running total of cycles"
            : column.Role == Role.LogCycles && column.Heading.Terms.HasFlag(Terms.NaturalLog) ? "the natural logarithm of the cycles"
            : column.Role.Meaning();
        var numbers = columns.Numbers(column, meaning);
        if (column.Heading.Terms.HasFlag(Terms.Cumulative) && !RunningTotal.IsTotal(column))
        {
            columns.Table.Warn($"{column.Label} is read as each row's own cycles, as --column says, but its heading suggests a running "
                + $"total. For that give --column total-cycles={column.Index + 1}.");
        }

        if (numbers.Column.Heading.LeavesMultipleOpen)
        {
            SideText.RefuseMultipleOfCycles(columns.Table, column);
        }

        return new CyclesColumn(columns.Table, numbers);
    }

    /// <summary>A column of its own for the cycles of run-outs, which then have none under the lives.</summary>
    public CyclesColumn? FindOfRunouts(ColumnReader columns) =>
        columns.Unused.FirstOrDefault(other => other.Heading.Terms.HasFlag(Terms.Runout | Terms.Cycles)
            && columns.Sample.Exists(row => NumberColumn.IsBlank(row[Column.Index]) && row[other.Index].IsValue)) is { } found
            ? new(table, columns.Numbers(found with { Role = Role.Cycles, Heading = found.Heading.AsCycles() }, "the cycles of run-outs"))
            : null;

    public static CyclesColumn Require(ColumnReader columns, int block = 0) =>
        Find(columns, block) ?? throw columns.Missing(Role.Cycles, "the cycles");

    public bool IsEmpty(Row row) => numbers.Read(row, out _) is null;

    public bool SaysStatic(Row row) => StaticMark.Is(row[Column.Index]);

    /// <summary>Whether a test lasted until the limit that the user gave, allowing for a life that was written as a logarithm.</summary>
    public bool ReachesLimit(double cycles) => cycles >= table.Options.RunoutAt * (1 - 1e-9);

    /// <summary>The cycles, if they can be read, for judging other columns by.</summary>
    public double? Peek(Row row)
    {
        try
        {
            return row[Column.Index].Approximate is null ? null : ReadLife(row, out _);
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <summary>For a life that would be taken for a failure's. An asterisk after it usually marks a run-out.</summary>
    public void RefuseFootnote(Row row)
    {
        if (row[Column.Index].Text is [.., not (>= '0' and <= '9')] text && NumberText.Split(text) is { HasFootnote: true })
        {
            throw table.Refuse(row, $"the mark in {Wording.Quote(text)} may mean a run-out. For a run-out write > before the life, "
                + "or give --runout-at; otherwise remove the mark.");
        }
    }

    public double Read(Row row) => ToCycles(numbers.Required(row), row);

    /// <summary>The same for a life, which a run-out may give as <c>&gt;1e7</c>.</summary>
    public double ReadLife(Row row, out bool isLowerBound) => ToCycles(numbers.Read(row, out isLowerBound) ?? numbers.Required(row), row);

    private double ToCycles(double number, Row row)
    {
        if (Column.Role == Role.Cycles)
        {
            return number;
        }

        // The conversion, as of reversals, belongs to the count and not to its logarithm.
        var log = number / numbers.Conversion.Apply(1);
        return log <= LargestLogarithm
            ? numbers.Conversion.Apply(Math.Pow(Column.Heading.Terms.HasFlag(Terms.NaturalLog) ? Math.E : 10, log))
            : throw table.Refuse(
                row, $"{log} in {Column.Label} is too large for the logarithm of a life. For plain cycles give --column cycles=NAME.");
    }
}
