using FatigueGrpc.Files.Checks;
using FatigueGrpc.Files.Histograms;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Reads a cycle from any two of maximum, minimum, amplitude, range, mean and ratio, and checks the rest against them.</summary>
internal sealed class StressColumns
{
    // Shares of the peak: up to the first a difference is only rounding, and from the second on it is reported.
    private const double Rounding = 0.005;
    private const double Disagreement = 0.02;

    private readonly Table _table;
    private readonly NumberColumn? _max, _min, _peak, _amplitude, _range, _mean, _ratio;
    private readonly List<string> _disagreeing = [];
    private readonly double? _assumedRatio;
    private readonly CompressivePeaks? _compression;
    private string _firstDisagreement = "";
    private long _firstSwapped;

    /// <summary>Takes the columns of one of a row's stages, or of the row as a whole for block 0.</summary>
    /// <param name="columns">The table's columns.</param>
    /// <param name="block">Which of a row's stages.</param>
    /// <param name="isOfTests">An amplitude or a range alone is then a fully reversed cycle. In a load it stays a range.</param>
    public StressColumns(ColumnReader columns, int block = 0, bool isOfTests = false)
    {
        _table = columns.Table;
        NumberColumn? Numbers(Role role) => Find(columns, role, block) is { } column ? Load(columns, column, isOfTests) : null;
        bool IsChosen(Role role) => _table.Columns.Any(column => column.IsAssigned && column.Block == block && column.Role == role);
        _max = IsChosen(Role.Peak) && !IsChosen(Role.Max) ? null : Numbers(Role.Max);
        _peak = _max is null ? Numbers(Role.Peak) : null;
        (_min, _amplitude, _range, _mean) = (Numbers(Role.Min), Numbers(Role.Amplitude), Numbers(Role.Range), Numbers(Role.Mean));
        _ratio = RatioColumn.Find(columns, block) is { } ratios ? columns.Numbers(ratios, Role.Ratio.Meaning()) : null;
        _compression = _max is null ? null : new CompressivePeaks(_table, _max.Column);
        _assumedRatio = RatioToAssume(columns, isOfTests);
        if (Measure != TableMeasure.Peak && (_ratio ?? _min ?? _mean) is null && _assumedRatio is null)
        {
            (IsTakenAsReversed, GivesOnlyRanges, _assumedRatio) = isOfTests ? (true, false, -1) : (false, true, (double?)null);
            columns.Assume(isOfTests ? "fully reversed cycles (for another ratio than R = -1 give --stress-ratio)" : "no mean stress");
        }

        if (_max is { Column.IsAssigned: false } && _min is not null
            && BinRows.AreAdjoining(columns, _min.Column, _max.Column, fewestRows: 3))
        {
            _table.Warn($"{_min.Column.Label} and {_max.Column.Label} are read as the ends of cycles, "
                + "but look like the edges of bins. For bins "
                + $"of ranges give --column range-from={_min.Column.Index + 1} --column range-to={_max.Column.Index + 1}.");
        }

        if (_peak?.Column is { IsAssigned: false } bare && !bare.Heading.Terms.HasFlag(Terms.Peak) && (_amplitude ?? _range) is null)
        {
            SideText.RefuseOtherMeasure(_table, bare);
        }
    }

    public TableMeasure Measure => (_max ?? _peak) is not null ? TableMeasure.Peak
        : _amplitude is not null ? TableMeasure.Amplitude
        : _range is not null ? TableMeasure.Range
        : TableMeasure.Peak;

    public bool IsTakenAsReversed { get; }

    /// <summary>The rows must be read with <see cref="ReadRange"/>.</summary>
    public bool GivesOnlyRanges { get; }

    /// <summary>What to add to the server's refusal of a row.</summary>
    public string? Advice =>
        GivesOnlyRanges ? "The table gives no mean stress: add a column for it, or give --stress-ratio." : _compression?.Advice;

    public static bool AreAmong(IEnumerable<Column> columns) => columns.Any(column => column.IsLoad && column.Role != Role.Strength);

    public bool IsStatic(Row row) => _ratio is not null && StaticMark.Is(row[_ratio.Column.Index]);

    /// <summary>A static test's one stress, negative for compression.</summary>
    public double StaticStress(Row row)
    {
        var (top, bottom) = ((_max ?? _peak)?.Optional(row), _min?.Optional(row));
        var breaking = (-bottom > Math.Abs(top ?? 0) ? bottom : top ?? -Math.Abs(bottom ?? double.NaN)) is { } stress
            && !double.IsNaN(stress)
            ? stress
            : throw _table.Refuse(row, "a static test needs its breaking stress as the maximum, negative for compression.");
        return _ratio is not null && StaticMark.IsCompressive(row[_ratio.Column.Index]) ? -Math.Abs(breaking) : breaking;
    }

    /// <summary>Whether the row gives one stress and no ratio of a cycle, as a static test does.</summary>
    public bool IsIncomplete(Row row) => HasOneStress(row) && Measure == TableMeasure.Peak
        && (_ratio is null || row[_ratio.Column.Index].Approximate is null or 1)
        && !(_ratio is not null && IsInfinite(row[_ratio.Column.Index]));

    /// <summary>The magnitude of the row's first stress, to compare rows by.</summary>
    public double? PeekSize(Row row) => row[(_max ?? _peak ?? _amplitude ?? _range ?? _min)!.Column.Index].Approximate is { } size
        ? Math.Abs(size)
        : null;

    public double ReadRange(Row row) => 2 * (Amplitude(row) ?? (_amplitude ?? _range)!.Required(row));

    public CycleEnds Read(Row row)
    {
        var r = Ratio(row);
        var (upper, lower) = BothEnds(row) ?? ((_max ?? _peak)?.Optional(row), _min?.Optional(row));
        var given = new GivenCycle(upper, lower, Amplitude(row), _mean?.Optional(row), r);
        if (_peak is not null && given is { Min: null, Max: { } bare } && Math.Abs(r ?? 0) > 1)
        {
            // Beyond R = ±1 the end of greater magnitude is the minimum.
            given = given with { Max = null, Min = -Math.Abs(bare) };
        }

        if (given is { Max: < 0, Min: < 0, Ratio: > 1 } && given.Max < given.Min)
        {
            // Some laboratories order the ends of a compressive cycle by their magnitude.
            (given, _firstSwapped) = (given with { Max = given.Min, Min = given.Max }, _firstSwapped > 0 ? _firstSwapped : row.Number);
        }

        _compression?.Add(row, given);
        if (given.Ends() is not (var top, var bottom))
        {
            var hasOnlyMax = (_min ?? _amplitude ?? _range ?? _mean ?? _ratio) is null;
            return hasOnlyMax
                ? new CycleEnds((_max ?? _peak)!.Required(row))
                : throw _table.Refuse(row, "the cycle is not complete. Fill in two of maximum, minimum, amplitude, range, mean and ratio.");
        }

        Check(row, given, top, bottom);
        return WithRatioIfItAgrees(top, bottom, r);
    }

    /// <summary>Warns of rows that contradict themselves, or that could be read in another way.</summary>
    public void End()
    {
        _compression?.End();
        if (_firstSwapped > 0)
        {
            _table.Options.Note($"Warning: {Wording.Place(_table.Source, _firstSwapped)}: the maximum is more compressive than the "
                + "minimum. In such rows, where R is above 1, the two are exchanged.");
        }

        if (_disagreeing.Count > 0)
        {
            var others = _disagreeing.Count > 1 ? $" Columns also disagree in rows {Wording.List(_disagreeing.Skip(1))}." : "";
            _table.Options.Note($"Warning: {_firstDisagreement}{others}");
        }
    }

    private static bool IsInfinite(Cell cell) => cell.Text is not [.., >= '0' and <= '9']
        && cell.Text.TrimStart('-', '−', '+', '±').ToLowerInvariant() is "inf" or "infinity" or "∞";

    // With a modulus, a table of both stresses and strains is read by its strains alone.
    private static Column? Find(ColumnReader columns, Role role, int block) =>
        columns.Find(role, block) is { } column && (column.IsAssigned || column.Heading.IsStrain
            || !columns.Table.Columns.Any(other => other.IsLoad && other.Heading.IsStrain))
            ? column
            : null;

    private static NumberColumn Load(ColumnReader columns, Column column, bool isOfTests)
    {
        var (table, said) = (columns.Table, column.Heading.LikelyRole);
        if (column.IsAssigned && said is Role.Amplitude or Role.Range or Role.Mean && said != column.Role)
        {
            table.Warn($"{column.Label} is read as {column.Role.Meaning()}, as --column says, but its heading suggests {said.Meaning()}.");
        }

        if (isOfTests && table.Options is { AreaMm2: null, KeepForce: false } options
            && (LoadUnit.Find(column.Heading.Unit) ?? options.LoadUnit) is { IsForce: true } unit)
        {
            throw new BadInputException($"{table.Source}: {column.Label} is a force in {unit.Name}. Give the cross-section in mm², "
                + $"as --area 70 or --area 25x2.8. For a load-life curve in {unit.Name}, give --keep-force to fit.");
        }

        return columns.Numbers(column, column.Role.Meaning());
    }

    // A stated ratio keeps one curve's tests together, where a rounded minimum would scatter them.
    private static CycleEnds WithRatioIfItAgrees(double top, double bottom, double? r)
    {
        var size = Math.Max(Math.Abs(top), Math.Abs(bottom));
        var (stated, implied) = Math.Abs(r ?? 0) > 1 ? (top, bottom / r) : (bottom, top * r);
        var tolerance = Math.Max(Rounding * size, double.IsInteger(stated) ? Math.Min(0.5, Disagreement * size) : 0);
        if (r is not { } ratio || double.IsInfinity(ratio) || !(Math.Abs(stated - implied!.Value) <= tolerance))
        {
            return new CycleEnds(top, Min: bottom);
        }

        return new CycleEnds(Math.Abs(stated - implied.Value) > 1e-12 * size && Math.Abs(ratio) > 1 ? implied.Value : top, Ratio: ratio);
    }

    // Reports write a reversed cycle as "276/-276" under the maximum.
    private (double? Max, double? Min)? BothEnds(Row row) =>
        _max is not null && row[_max.Column.Index].Text is var text && text.IndexOf("/-", StringComparison.Ordinal) is > 0 and var slash
        && (_min is null || NumberColumn.IsBlank(row[_min.Column.Index]))
            ? (_max.Optional(row, new Cell(text[..slash].Trim())), _max.Optional(row, new Cell(text[(slash + 1)..])))
            : null;

    private double? Ratio(Row row)
    {
        if (_ratio is null)
        {
            return _assumedRatio;
        }

        var cell = row[_ratio.Column.Index];
        return IsInfinite(cell) ? double.NegativeInfinity : RatioColumn.Stated(cell) ?? _ratio.Optional(row);
    }

    private bool HasOneStress(Row row) =>
        new[] { _max, _min, _peak, _amplitude, _range, _mean }.Count(column => column?.Optional(row) is not null) == 1;

    private double? Amplitude(Row row)
    {
        var half = _amplitude?.Optional(row) ?? _range?.Optional(row) / 2;
        return half < 0 ? throw _table.Refuse(row, "an amplitude or a range cannot be negative. Remove the sign.") : half;
    }

    private void Check(Row row, GivenCycle given, double top, double bottom)
    {
        if ((_amplitude ?? _range ?? _mean) is null && (given.Max is null || given.Min is null || given.Ratio is null))
        {
            return;
        }

        var size = Math.Max(Math.Abs(top), Math.Abs(bottom));
        var ratioError = Math.Abs(given.Ratio ?? 0) > 1 ? top - (bottom / given.Ratio) : bottom - (top * given.Ratio);
        (NumberColumn? Column, double? Error)[] errors =
        [
            (_ratio, ratioError),
            (_amplitude, given.Amplitude - ((top - bottom) / 2)),
            (_range, _range?.Optional(row) - (top - bottom)),
            (_mean, given.Mean - ((top + bottom) / 2)),
        ];
        if (Array.Find(errors, pair => Math.Abs(pair.Error ?? 0) > Disagreement * size).Column is { } odd)
        {
            _firstDisagreement = _disagreeing.Count > 0 ? _firstDisagreement
                : $"{Wording.Place(_table.Source, row.Number)}: {odd.Column.Label} is {row[odd.Column.Index].Text}, which does not agree "
                + $"with the other columns. The cycle is taken as {bottom:G6} to {top:G6} MPa.";
            _disagreeing.Add($"{row.Number}");
        }
    }

    // Also refuses columns that leave the cycle open.
    private double? RatioToAssume(ColumnReader columns, bool isOfTests)
    {
        var first = _max ?? _peak ?? _amplitude ?? _range ?? _min
            ?? throw columns.Missing(Role.Max, "the stress", Role.Amplitude, Role.Range, Role.Peak);
        var stresses = new[] { _max ?? _peak, _min, _amplitude ?? _range, _mean }.Count(column => column is not null);
        if (_peak is { Column.IsAssigned: false } && _mean is not null && stresses == 2)
        {
            var number = _peak.Column.Index + 1;
            throw new BadInputException($"{_table.Source}: beside a mean, {_peak.Column.Label} may be the amplitude, the range or "
                + $"the maximum. Say which with --column amplitude={number}, --column range={number} or --column max={number}.");
        }

        if (stresses > 1 || _ratio is not null)
        {
            return _table.Options.StressRatio is null ? null : throw new BadInputException(
                $"{_table.Source} gives each cycle's ratio or both its ends. Leave out --stress-ratio.");
        }

        if (_table.Options.StressRatio is null)
        {
            new UnusedColumns(columns).WarnOfOtherEnd();
            if ((_table.Options.DefaultStressRatio ?? (isOfTests && Measure != TableMeasure.Peak ? -1 : null)) is { } fallback)
            {
                SideText.RefuseDefaultRatio(_table, first.Column, fallback);
            }
        }

        SideText.RefuseOtherRatio(_table, _table.Options.StressRatio ?? _table.Options.DefaultStressRatio);
        if ((_table.Options.StressRatio ?? _table.Options.DefaultStressRatio) is { } r)
        {
            columns.Assume($"R = {r} throughout");
            return r;
        }

        return first != _min ? null : throw new BadInputException(
            $"{_table.Source}: {first.Column.Label} is {first.Column.Role.Meaning()}, which alone does not give the peak. "
            + "Add a column for the ratio or the mean, or give --stress-ratio.");
    }
}
