using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Reads one column's cells as finite numbers in the contract's unit.</summary>
internal sealed class NumberColumn(Table table, Column column, Conversion conversion, DecimalMark mark)
{
    private bool _hasWarnedOfFootnote;

    public Column Column => column;

    public Conversion Conversion => conversion;

    /// <summary>Whether a cell is empty, or has only the dashes or the asterisk that people write for "none".</summary>
    public static bool IsBlank(Cell cell) => cell.Text == "*" || !cell.Text.AsSpan().ContainsAnyExcept('-', '–', '—');

    /// <summary>Reads a bare number without allocating. Anything else is left to <see cref="Required(Row)"/>.</summary>
    public bool TryReadPlain(ReadOnlySpan<char> text, out double value)
    {
        var isPlain = NumberText.TryReadPlain(text, mark.Known, out value);
        value = conversion.Apply(value);
        return isPlain && double.IsFinite(value);
    }

    public double Required(Row row) => Optional(row) ?? throw table.Refuse(row, $"{column.Label} is empty. Fill it in, or remove the row.");

    /// <summary>Null for an empty cell.</summary>
    public double? Optional(Row row) => Optional(row, row[column.Index]);

    /// <summary>Reads another cell of the row, or a part of one, in this column's unit and with its decimal mark.</summary>
    public double? Optional(Row row, Cell cell)
    {
        var value = Read(row, cell, out var isLowerBound);
        return isLowerBound ? throw NoNumber(row, cell) : value;
    }

    /// <summary>The same where a cell may say "more than", as a run-out's life does.</summary>
    public double? Read(Row row, out bool isLowerBound) => Read(row, row[column.Index], out isLowerBound);

    private double? Read(Row row, Cell cell, out bool isLowerBound)
    {
        isLowerBound = false;
        if (cell.Stored is null && TryReadPlain(cell.Text, out var plain))
        {
            return plain;
        }

        if (IsBlank(cell))
        {
            return null;
        }

        var isBare = cell.Stored is not null && !cell.Text.Contains(' ');
        var value = conversion.Apply(isBare ? cell.Stored!.Value : ReadWritten(row, cell, out isLowerBound));
        return double.IsFinite(value) ? value : throw NoNumber(row, cell);
    }

    private double ReadWritten(Row row, Cell cell, out bool isLowerBound)
    {
        var number = NumberText.Split(cell.Text) ?? throw NoNumber(row, cell);
        isLowerBound = number.IsLowerBound;
        var times = FactorOf(number.Unit) ?? throw table.Refuse(
            row, $"{column.Label} holds {Wording.Quote(cell.Text)}, in another unit than the column's. Use one unit.");
        if (number.HasFootnote && column.Role != Role.Cycles && !_hasWarnedOfFootnote)
        {
            _hasWarnedOfFootnote = true;
            table.Options.Note($"Warning: {Wording.Place(table.Source, row.Number)}: {Wording.Quote(cell.Text)} in {column.Label} "
                + "has a footnote mark. Such numbers are read as they stand; check what the footnote says.");
        }

        return times * (cell.Stored ?? WithDecimalMark(row, cell.Text, number));
    }

    private double WithDecimalMark(Row row, string text, NumberText number)
    {
        var decimalMark = mark.For(number) ?? throw table.Refuse(
            row,
            $"{Wording.Quote(text)} in {column.Label} may be {number.Read('.')} or {number.Read(',')}, and the file does not show which. "
            + "Give --decimal point or --decimal comma.");
        return number.Read(decimalMark) ?? throw table.Refuse(
            row,
            $"{Wording.Quote(text)} in {column.Label} is not a number with a decimal {(decimalMark == '.' ? "point" : "comma")}, "
            + "which the other numbers have. Write all numbers alike, or give --decimal.");
    }

    // What a unit in the cell multiplies its number by; null if it is not the column's unit.
    private double? FactorOf(string unit) => (column.Role, column.Heading.Unit) switch
    {
        _ when unit.Length == 0 => 1,
        (Role.Cycles, var own) when Units.Cycles(unit) is { } times =>
            Units.Cycles(own) is null or 1 ? times : times == Units.Cycles(own) ? 1 : null,
        (Role.Ratio, "") when unit == "%" => 0.01,
        (Role.Frequency, "") => Units.Hertz(unit),
        (_, var own) =>
            Units.Plain(unit) == Units.Plain(own) || (LoadUnit.FindAny(unit) is { } same && same == LoadUnit.FindAny(own)) ? 1 : null,
    };

    private BadInputException NoNumber(Row row, Cell cell) => table.Refuse(
        row, $"{column.Label} holds {Wording.Quote(cell.Text)}, which is not a finite number. Correct it, or remove the row.");
}
