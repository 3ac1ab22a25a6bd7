using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Checks;

/// <summary>
/// Where R is above 1 the algebraic maximum is the end nearest zero, but many tables put the compressive peak under "max".
/// The two readings differ by the factor R.
/// </summary>
internal sealed class CompressivePeaks(Table table, Column max)
{
    private const double HighestLikelyPeakMpa = 1000;

    private (long Row, double Max, double Ratio)? _deepest;
    private double _highestOtherPeak;
    private bool _hasImpossibleRow;

    /// <summary>What to add to the server's refusal of these rows.</summary>
    public string? Advice => _hasImpossibleRow || _deepest is not null
        ? $"If {max.Label} holds the compressive peak, and not the algebraic maximum, give --column peak={max.Index + 1}."
        : null;

    public void Add(Row row, GivenCycle given)
    {
        if (given is not { Max: { } top, Min: null, Amplitude: null, Mean: null, Ratio: { } r } || !double.IsFinite(r) || Math.Abs(r) <= 1)
        {
            _highestOtherPeak = Math.Max(_highestOtherPeak, Math.Max(Math.Abs(given.Max ?? 0), Math.Abs(given.Min ?? 0)));
        }
        else if (top * r > top)
        {
            _hasImpossibleRow = true;
        }
        else if (r > 1 && !(_deepest?.Max * _deepest?.Ratio <= top * r))
        {
            _deepest = (row.Number, top, r);
        }
    }

    public void End()
    {
        if (_deepest is not var (row, top, r) || max.IsAssigned)
        {
            return;
        }

        // The contract's own field name says that the maximum is algebraic, so it is questioned only if the result is implausible.
        var limit = _highestOtherPeak > 0 ? 3 * _highestOtherPeak : HighestLikelyPeakMpa;
        if (!max.Heading.Text.EndsWith("max_stress_mpa", StringComparison.Ordinal) || -top * r > limit)
        {
            table.Options.Note($"Warning: {Wording.Place(table.Source, row)}: a maximum of {Wording.Number(top)} MPa at R = {r:G4} implies "
                + $"a minimum of {Wording.Number(top * r)} MPa. {Advice} If it is right as it stands, give --column max={max.Index + 1}.");
        }
    }
}
