using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Reads a number of cycles, written as it is or as its logarithm.</summary>
internal sealed class CyclesColumn(Table table, NumberColumn numbers)
{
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

        var numbers = columns.Numbers(column, column.IsRunningTotal ? "the running total of cycles" : ColumnReader.Meaning(column.Role));
        if (numbers.Column.Heading.Unit.Length == 0)
        {
            SideText.RefuseMultipleOfCycles(columns.Table, column);
        }

        return new CyclesColumn(columns.Table, numbers);
    }

    public static CyclesColumn Require(ColumnReader columns, int block = 0) =>
        Find(columns, block) ?? throw columns.Missing(Role.Cycles, "the cycles");

    public bool IsEmpty(Row row) => numbers.Read(row, out _) is null;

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
        return log <= 30
            ? numbers.Conversion.Apply(Math.Pow(10, log))
            : throw table.Refuse(
                row, $"{log} in {Column.Label} is too large for log10 of a life. For plain cycles give --column cycles=NAME.");
    }
}
