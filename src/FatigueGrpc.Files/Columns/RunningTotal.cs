using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Gives each row of a load its own cycles, whether the column holds those or a total from the start.</summary>
internal sealed class RunningTotal
{
    // So many stages in rising order of length are seldom chance.
    private const int LongRise = 12;

    private readonly Table _table;
    private readonly Column _column;
    private readonly bool _isTotal;
    private double _before;

    public RunningTotal(ColumnReader columns, CyclesColumn cycles, Func<Row, double?> stress)
    {
        (_table, _column) = (columns.Table, cycles.Column);
        _isTotal = IsTotal(_column);
        var counts = columns.Sample.Select(cycles.Peek).OfType<double>().ToList();
        var steps = counts.Zip(counts.Skip(1), (before, after) => after - before).ToList();
        if (!_isTotal && _column.IsAssigned && counts.Count >= LongRise && steps.TrueForAll(step => step == 1))
        {
            _table.Warn($"{_column.Label} counts up one by one, but is read as each row's own cycles, as --column says. "
                + $"If it numbers the cycles, give --column total-cycles={_column.Index + 1}.");
        }

        if (_isTotal || _column.IsAssigned || _column.Role == Role.LogCycles || steps.Exists(step => step < 0) || steps.Sum() == 0)
        {
            return;
        }

        // In a spectrum that is sorted from the highest stress down, the rows' own counts rise as a matter of course.
        var stresses = columns.Sample.Select(stress).ToList();
        var isSorted = stresses.Zip(stresses.Skip(1), (before, after) => after < before).All(falls => falls);
        var isContractName = _column.Heading.Text == "cycles";
        var numbersTheRows = counts is [<= 1, _, _, ..] && steps.TrueForAll(step => step <= 1);
        var isOneCycle = _column.Heading.IsCalled("cycle") || _column.Heading.IsCalled("cycle no")
            || _column.Heading.IsCalled("cycle number");
        var isLong = counts.Count >= LongRise;
        var isEven = steps.Count > 1 && steps.TrueForAll(step => step == steps[0]);
        if (_column.Heading.Terms.HasFlag(Terms.Total) || (_column.Heading.Terms & (Terms.To | Terms.Failure)) == Terms.To
            || (isLong && steps.TrueForAll(step => step == 1))
            || (!isContractName && (numbersTheRows || (isLong && !isSorted))))
        {
            throw new BadInputException(Question(_table, _column));
        }

        if (isEven || isOneCycle || (counts.Count > 2 && !isSorted && steps.TrueForAll(step => step > 0)) || (isLong && !isContractName))
        {
            _table.Warn($"{_column.Label} only rises. It is read as each row's own cycles, which add up to {Wording.Number(counts.Sum())}. "
                + $"If it is a running total, give --column total-cycles={_column.Index + 1}; "
                + $"if not, --column cycles={_column.Index + 1}.");
        }
    }

    /// <summary>The total of the last row that was read; null if the rows have their own cycles.</summary>
    public double? Last => _isTotal ? _before : null;

    public static bool IsTotal(Column column) =>
        column.IsRunningTotal || (!column.IsAssigned && column.Heading.Terms.HasFlag(Terms.Cumulative));

    public static string Question(Table table, Column cycles) =>
        $"{table.Source}: {cycles.Label} only rises, so it may be a running total and not each stage's cycles. "
        + $"If it counts from the start, as in a log of peaks and valleys, give --column total-cycles={cycles.Index + 1}; "
        + $"if each row has its own cycles, --column cycles={cycles.Index + 1}.";

    public double OwnCycles(Row row, double written)
    {
        if (!_isTotal)
        {
            return written;
        }

        var own = written >= _before ? written - _before : throw _table.Refuse(
            row,
            $"{_column.Label} falls from {_before} to {written}, which a running total cannot. "
            + "Correct the count; sort a spectrum of exceedances from the highest stress down.");
        _before = written;
        return own;
    }
}
