using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Signals;

/// <summary>How the first numbers of a column of cycles go, which tells a rig's counter from the lengths of stages.</summary>
internal sealed class Counts
{
    private const int RowsToJudgeBy = 256;

    // So many stages in rising order of length are seldom chance.
    private const int LongRise = 12;

    private readonly double[] _values;
    private readonly double[] _steps;

    public Counts(Table table, Column column)
    {
        var cells = table.Upcoming(RowsToJudgeBy).Select(row => row[column.Index]);
        _values = [.. cells.Select(Number).OfType<double>()];
        _steps = [.. _values.Zip(_values.Skip(1), (before, after) => after - before)];
    }

    public bool NeverFall => Array.TrueForAll(_steps, step => step >= 0);

    /// <summary>It counts up one by one from the start, or stands still for a cycle's several samples.</summary>
    public bool IsCounter => NeverFall && (CountsFromStart || (Rises && MostlyStandsStill));

    public bool MayBeRunningTotal => NeverFall && Rises && (_values.Length >= LongRise || CountsFromStart);

    public bool NumbersTheRows => _values.Length >= LongRise && Array.TrueForAll(_steps, step => step == 1);

    private bool Rises => _values.Length > 1 && _values[^1] > _values[0];

    private bool MostlyStandsStill => _values.Length >= LongRise && 4 * _steps.Count(step => step > 0) <= _values.Length;

    private bool CountsFromStart => _values is [<= 1, _, _, ..] && Array.TrueForAll(_steps, step => step <= 1);

    /// <summary>Where a signal is expected, a counter may also start late, skip cycles, or stand still through a long cycle.</summary>
    /// <param name="loadTurns">The load beside it both rises and falls.</param>
    public bool MayBeCounter(bool loadTurns) => NeverFall
        && (IsCounter || 2 * _values.Length > RowsToJudgeBy || (MayBeRunningTotal && loadTurns)
            || ((Rises || _values is [<= 1, ..]) && Array.TrueForAll(_steps, step => step <= 1)));

    private static double? Number(Cell cell) =>
        cell.Stored ?? (NumberText.Split(cell.Text) is { } number ? Math.Max(number.Read('.') ?? 0, number.Read(',') ?? 0) : null);
}
