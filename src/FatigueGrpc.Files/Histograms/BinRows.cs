using FatigueGrpc.Files.Checks;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Histograms;

/// <summary>A histogram with a bin in each row: a range or an amplitude, with or without a mean, or the two turning points.</summary>
internal sealed class BinRows(ColumnReader columns)
{
    private readonly Table _table = columns.Table;
    private bool _hasEdges;

    /// <summary>Bins have edges or turning points, or their cycles are headed "count". Other rows are stages, in order.</summary>
    public static bool Are(Table table)
    {
        if (table.Columns.Where(column => column.Role is Role.Cycles or Role.LogCycles).ToList() is not [_, ..] cycles)
        {
            return false;
        }

        bool Has(params Role[] roles) => table.Columns.Any(column => roles.Contains(column.Role));
        var first = table.Upcoming(1).FirstOrDefault();
        var sizes = table.Columns.Where(column => column.Role is Role.Range or Role.Amplitude).ToList();
        if (sizes.Count == 0)
        {
            return !Has(Role.Max, Role.Min, Role.Peak) && (Has(Role.RangeTo, Role.AmplitudeTo) || (Has(Role.From) && Has(Role.To)));
        }

        var isCounted = cycles.TrueForAll(column => column is { IsAssigned: false } && column.Heading.Terms.HasFlag(Terms.Counted));
        return Has(Role.MeanFrom) || sizes.Exists(column => first is not null && BinAxis.IsInterval(first[column.Index]))
            || (isCounted && !Has(Role.Max, Role.Min, Role.Peak, Role.Ratio));
    }

    public IEnumerable<Bin> Read()
    {
        var cycle = Axis(Role.Range, Role.RangeFrom, Role.RangeTo) is { } range ? WithMean(range.Read)
            : Axis(Role.Amplitude, Role.AmplitudeFrom, Role.AmplitudeTo) is { } amplitude ? WithMean(row => 2 * amplitude.Read(row))
            : TurningPoints();
        var counts = CyclesColumn.Require(columns);
        var total = RunningTotal.IsTotal(counts.Column) ? new RunningTotal(columns, counts, _ => null) : null;
        if (_table.Options.UpperEdges && !_hasEdges)
        {
            throw new BadInputException($"{_table.Source} gives one value for each bin, and not its edges. Leave out --upper-edges.");
        }

        foreach (var row in columns.Rows(takesRunningTotal: true))
        {
            var (size, mean) = cycle(row);
            yield return new Bin(row, size, mean, total?.OwnCycles(row, counts.Read(row)) ?? counts.Read(row));
        }

        NoteEdges(_table, _hasEdges);
    }

    /// <summary>Whether each row begins where its neighbour ends, as bins do and cycles do not.</summary>
    public static bool AreAdjoining(ColumnReader columns, Column lower, Column upper, int fewestRows)
    {
        var pairs = columns.Sample.ConvertAll(row => (From: row[lower.Index].Approximate, To: row[upper.Index].Approximate));
        return pairs.Count >= fewestRows && pairs.TrueForAll(pair => pair.From >= 0 && pair.From < pair.To)
            && (pairs.Zip(pairs.Skip(1)).All(next => next.First.To == next.Second.From)
                || pairs.Zip(pairs.Skip(1)).All(next => next.First.From == next.Second.To));
    }

    public static void NoteEdges(Table table, bool hasEdges)
    {
        if (hasEdges)
        {
            table.Options.Note($"{table.Source}: each bin is represented by its "
                + (table.Options.UpperEdges ? "upper edges." : "centre. For a conservative result give --upper-edges."));
        }
    }

    private BinAxis? Axis(Role value, Role lower, Role upper)
    {
        if (columns.Find(lower) is not null && columns.Find(upper) is not null)
        {
            _hasEdges = true;
            return new BinAxis(_table, columns.Numbers(lower)!, columns.Numbers(upper));
        }

        if ((columns.Numbers(value) ?? columns.Numbers(upper)) is not { } values)
        {
            return columns.Find(lower) is null ? null : throw columns.Missing(upper, upper.Meaning());
        }

        _hasEdges |= columns.Sample.Exists(row => BinAxis.IsInterval(row[values.Column.Index]));
        return new BinAxis(_table, values);
    }

    private Func<Row, (double Range, double? Mean)> WithMean(Func<Row, double> range)
    {
        var (means, ratios) = (Axis(Role.Mean, Role.MeanFrom, Role.MeanTo), columns.Find(Role.Ratio));
        if (means is not null || ratios is not null)
        {
            RefuseStressRatio();
        }

        if (means is not null)
        {
            return row => (range(row), means.Read(row));
        }

        var written = ratios is null ? null : columns.Numbers(Role.Ratio);
        var assumed = _table.Options.StressRatio ?? _table.Options.DefaultStressRatio;
        if (written is null)
        {
            SideText.RefuseOtherRatio(_table, assumed);
            new UnusedColumns(columns).WarnOfOtherEnd();
            columns.Assume(assumed is null ? "no mean stress" : $"R = {assumed} throughout");
        }

        return row => (written?.Required(row) ?? assumed) is { } r ? (range(row), range(row) / 2 * (1 + r) / (1 - r)) : (range(row), null);
    }

    private Func<Row, (double Range, double? Mean)> TurningPoints()
    {
        RefuseStressRatio();
        var from = columns.Numbers(Role.From) ?? throw columns.Missing(Role.Range, "the stress range", Role.Amplitude);
        var to = columns.Numbers(Role.To) ?? throw columns.Missing(Role.To, Role.To.Meaning());
        var areEdges = from.Column.Heading.Terms.HasFlag(Terms.Bin) || AreAdjoining(columns, from.Column, to.Column, fewestRows: 2);
        if (areEdges && !from.Column.IsAssigned && !to.Column.IsAssigned)
        {
            var (lower, upper) = (from.Column.Index + 1, to.Column.Index + 1);
            throw new BadInputException($"{_table.Source}: {from.Column.Label} and {to.Column.Label} may be the edges of bins. "
                + $"For ranges give --column range-from={lower} --column range-to={upper}; for amplitudes, "
                + $"amplitude-from and amplitude-to; if they are a cycle's turning points, --column from={lower}.");
        }

        return row => (Math.Abs(to.Required(row) - from.Required(row)), (from.Required(row) / 2) + (to.Required(row) / 2));
    }

    private void RefuseStressRatio()
    {
        if (_table.Options.StressRatio is not null)
        {
            throw new BadInputException($"{_table.Source} gives each cycle's mean, ratio or both its ends. Leave out --stress-ratio.");
        }
    }
}
