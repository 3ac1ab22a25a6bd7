using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Reads one column's cells as finite numbers in the contract's unit.</summary>
internal sealed class NumberColumn(Table table, Column column, Conversion conversion, DecimalMark mark)
{
    public Column Column => column;

    public Conversion Conversion => conversion;

    /// <summary>Reads a bare number without allocating. Anything else is left to <see cref="Required"/>.</summary>
    public bool TryReadPlain(ReadOnlySpan<char> text, out double value)
    {
        var isPlain = NumberText.TryReadPlain(text, mark.Known, out value);
        value = conversion.Apply(value);
        return isPlain && double.IsFinite(value);
    }

    public double Required(Row row) => Optional(row) ?? throw table.Refuse(row, $"{column.Label} is empty. Fill it in, or remove the row.");

    /// <summary>Null for an empty cell.</summary>
    public double? Optional(Row row)
    {
        var value = Read(row, out var isLowerBound);
        return isLowerBound ? throw NoNumber(row) : value;
    }

    /// <summary>The same where a cell may say "more than", as a run-out's life does.</summary>
    public double? Read(Row row, out bool isLowerBound)
    {
        isLowerBound = false;
        var cell = row[column.Index];
        if (cell.Text is "" or "-" or "–" or "—")
        {
            return null;
        }

        if (cell.Stored is null && TryReadPlain(cell.Text, out var plain))
        {
            return plain;
        }

        var value = conversion.Apply(cell.Stored ?? ReadWritten(row, out isLowerBound));
        return double.IsFinite(value) ? value : throw NoNumber(row);
    }

    private double ReadWritten(Row row, out bool isLowerBound)
    {
        var text = row[column.Index].Text;
        var number = NumberText.Split(text) ?? throw NoNumber(row);
        isLowerBound = number.IsLowerBound;
        if (number.Unit.Length > 0 && !IsOwnUnit(number.Unit))
        {
            throw table.Refuse(row, $"{column.Label} holds {Wording.Quote(text)}, in another unit than the column's. Use one unit.");
        }

        var decimalMark = mark.For(number) ?? throw table.Refuse(
            row,
            $"{Wording.Quote(text)} in {column.Label} may be {number.Read('.')} or {number.Read(',')}, and nothing else in the file tells. "
            + "Give --decimal point or --decimal comma.");
        return number.Read(decimalMark) ?? throw table.Refuse(
            row,
            $"{Wording.Quote(text)} in {column.Label} is no number with a decimal {(decimalMark == '.' ? "point" : "comma")}, "
            + "which the rest has. Write all numbers alike, or give --decimal.");
    }

    private bool IsOwnUnit(string unit) => column.Role == Role.Cycles
        ? Units.Cycles(unit) == conversion.Times
        : Units.Plain(unit) == Units.Plain(column.Heading.Unit);

    private BadInputException NoNumber(Row row) => table.Refuse(
        row, $"{column.Label} holds {Wording.Quote(row[column.Index].Text)}, which is not a finite number. Mend it, or remove the row.");
}
