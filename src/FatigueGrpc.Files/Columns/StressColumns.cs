using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>A cycle as the contract takes it: the maximum, and the minimum or the ratio where the table has them.</summary>
internal readonly record struct CycleEnds(double Max, double? Min = null, double? Ratio = null);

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
    private string _firstDisagreement = "";

    /// <summary>Takes the columns of one of a row's stages, or of the row as a whole for block 0.</summary>
    public StressColumns(ColumnReader columns, int block = 0)
    {
        _table = columns.Table;
        _max = columns.Numbers(Role.Max, block);
        _peak = _max is null ? columns.Numbers(Role.Peak, block) : null;
        _min = columns.Numbers(Role.Min, block);
        _amplitude = columns.Numbers(Role.Amplitude, block);
        _range = columns.Numbers(Role.Range, block);
        _mean = columns.Numbers(Role.Mean, block);
        _ratio = columns.Numbers(Role.Ratio, block) ?? columns.Numbers(Role.Ratio);
        _assumedRatio = RatioToAssume(columns);
        if (_peak?.Column is { IsAssigned: false } bare && !bare.Heading.Terms.HasFlag(Terms.Peak) && (_amplitude ?? _range) is null)
        {
            SideText.RefuseOtherMeasure(_table, bare);
        }
    }

    public static bool AreAmong(IEnumerable<Column> columns) => columns.Any(column => column.IsLoad && column.Role != Role.Strength);

    public bool IsStatic(Row row) =>
        _ratio is not null && row[_ratio.Column.Index].Text.TrimEnd('.').ToLowerInvariant() is "static" or "statisch" or "quasi-static";

    /// <summary>A static test's one stress, negative for compression.</summary>
    public double StaticStress(Row row)
    {
        var (top, bottom) = ((_max ?? _peak)?.Optional(row), _min?.Optional(row));
        var breaking = -bottom > Math.Abs(top ?? 0) ? bottom : top ?? bottom;
        return breaking ?? throw _table.Refuse(row, "a static test needs its breaking stress as the maximum, negative for compression.");
    }

    /// <summary>Whether the row gives one stress and no ratio, as a static test does.</summary>
    public bool IsIncomplete(Row row) => HasOneStress(row) && _ratio?.Optional(row) is null;

    public CycleEnds Read(Row row)
    {
        var r = Ratio(row);
        var given = new Given((_max ?? _peak)?.Optional(row), _min?.Optional(row), Amplitude(row), _mean?.Optional(row), r);
        if (_peak is not null && given is { Min: null, Max: { } bare } && Math.Abs(r ?? 0) > 1)
        {
            // Beyond R = ±1 the end of greater magnitude is the minimum.
            given = given with { Max = null, Min = -Math.Abs(bare) };
        }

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

    /// <summary>Says which rows contradict themselves.</summary>
    public void End()
    {
        if (_disagreeing.Count > 0)
        {
            var others = _disagreeing.Count > 1 ? $" Columns also disagree in rows {Wording.List(_disagreeing.Skip(1))}." : "";
            _table.Options.Note($"Warning: {_firstDisagreement}{others}");
        }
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

    private double? Ratio(Row row)
    {
        if (_ratio is null)
        {
            return _assumedRatio;
        }

        var unsigned = row[_ratio.Column.Index].Text.TrimStart('-', '−', '+', '±').ToLowerInvariant();
        return unsigned is "inf" or "infinity" or "∞" ? double.NegativeInfinity : _ratio.Optional(row);
    }

    private bool HasOneStress(Row row) =>
        new[] { _max, _min, _peak, _amplitude, _range, _mean }.Count(column => column?.Optional(row) is not null) == 1;

    private double? Amplitude(Row row)
    {
        var half = _amplitude?.Optional(row) ?? _range?.Optional(row) / 2;
        return half < 0 ? throw _table.Refuse(row, "an amplitude or a range cannot be negative. Remove the sign.") : half;
    }

    private void Check(Row row, Given given, double top, double bottom)
    {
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
    private double? RatioToAssume(ColumnReader columns)
    {
        var first = _max ?? _peak ?? _amplitude ?? _range ?? _min ?? throw columns.Missing(Role.Max, "the stress");
        var stresses = new[] { _max ?? _peak, _min, _amplitude ?? _range, _mean }.Count(column => column is not null);
        if (_peak is { Column.IsAssigned: false } && _mean is not null && stresses == 2)
        {
            throw new BadInputException($"{_table.Source}: beside a mean, {_peak.Column.Label} may be the amplitude or the maximum. "
                + $"Say which with --column amplitude={_peak.Column.Index + 1} or --column max={_peak.Column.Index + 1}.");
        }

        if (stresses > 1 || _ratio is not null)
        {
            return _table.Options.StressRatio is null ? null : throw new BadInputException(
                $"{_table.Source} gives each cycle's ratio or both its ends. Leave out --stress-ratio.");
        }

        SideText.RefuseOtherRatio(_table, _table.Options.StressRatio ?? _table.Options.DefaultStressRatio);
        if ((_table.Options.StressRatio ?? _table.Options.DefaultStressRatio) is { } r)
        {
            columns.Assume($"R = {r} throughout");
            return r;
        }

        return (_max ?? _peak) is not null ? null : throw new BadInputException(
            $"{_table.Source}: {first.Column.Label} is {ColumnReader.Meaning(first.Column.Role)}, which alone does not give the peak. "
            + "Add a column for the ratio or the mean, or give --stress-ratio.");
    }

    private readonly record struct Given(double? Max, double? Min, double? Amplitude, double? Mean, double? Ratio)
    {
        // Measured stresses are trusted before the ratio, which is often nominal.
        public (double Max, double Min)? Ends()
        {
            (double? Max, double? Min) ends = this switch
            {
                { Max: { } top, Min: { } bottom } => (top, bottom),
                { Amplitude: { } half, Mean: { } middle, Max: null, Min: null } => (middle + half, middle - half),
                { Max: { } top, Ratio: { } r } when double.IsFinite(r) => (top, top * r),
                { Max: { } top, Amplitude: { } half } => (top, top - (2 * half)),
                { Max: { } top, Mean: { } middle } => (top, (2 * middle) - top),
                { Min: { } bottom, Amplitude: { } half } => (bottom + (2 * half), bottom),
                { Min: { } bottom, Mean: { } middle } => ((2 * middle) - bottom, bottom),
                { Min: { } bottom, Ratio: { } r } => (bottom / r, bottom),
                { Amplitude: { } half, Ratio: { } r } => (2 * half / (1 - r), (2 * half / (1 - r)) - (2 * half)),
                _ => (null, null),
            };
            return ends is ({ } max, { } min) && double.IsFinite(max) && double.IsFinite(min) ? (max, min) : null;
        }
    }
}
