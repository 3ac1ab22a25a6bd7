using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting.Woehler;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Fitting;

/// <summary>
/// The Wöhler curve of a metal, N = ND·(SD/S)^k above the fatigue limit SD, with separate scatters of life and of the limit.
/// Tests without a stress ratio are taken as amplitudes, or as ranges with <see cref="WoehlerOptions.InRanges"/>.
/// </summary>
public sealed class WoehlerFit
{
    // The slope, the two coordinates of the knee, and the two scatters.
    private const int AllParameters = 5;

    private const double TenToNinety = Curves.LifeScatter.TenToNinety;

    private static readonly ModelParameter[] Holdable =
        [ModelParameter.Positive("slope", 0.1, 200), ModelParameter.Positive("stress_scatter", 1.001, 10)];

    private readonly TestTable _table;
    private readonly TestSeries _series;
    private readonly WoehlerEstimate _estimate;
    private readonly bool _inRanges;

    private WoehlerFit(TestTable table, TestSeries series, WoehlerOptions options, IEnumerable<Warning> selectionWarnings)
    {
        var confidence = Guard.Probability(options.Confidence, "confidence");
        var held = new FitOptions { HeldParameters = options.HeldParameters }.Held(Holdable);
        var heldScatter = held[1] is { } given ? Math.Log10(given) / TenToNinety : (double?)null;
        (_table, _series, _estimate) = (table, series, new WoehlerEstimate(series, options.FiniteLifeFailures, held[0], heldScatter));
        _inRanges = options.InRanges;
        var measurePerPeak = series.StressRatio is { } ratio
            ? (table.Strengths ?? new Strengths(1)).CycleAt(ratio, 1).Amplitude * (options.InRanges ? 2 : 1)
            : 1;

        var (line, limit) = (_estimate.Line, _estimate.Limit);
        var t = SmallSample.Quantile(line.Freedom, 0, 1, (1 + confidence) / 2);
        Slope = held[0] is null
            ? ParameterEstimate.Symmetric("slope", line.Slope, line.SlopeError, t)
            : new ParameterEstimate("slope", line.Slope) { Held = true };
        var scatters = line.Sample.ScatterInterval(line.Scatter, confidence);
        ScatterLog10 = new ParameterEstimate("scatter_log10", line.Scatter) { Interval = scatters };
        LifeScatter = AsRatio("life_scatter", line.Scatter, scatters);

        var threshold = ProfileThreshold(confidence);
        var limits = _estimate.Probit.LimitInterval(threshold, heldScatter);
        limits = new Interval(Math.Min(limits.Lower, limit), Math.Max(limits.Upper, limit));
        FatigueLimit = PowerOfTen("stress_mpa", limit, limits, measurePerPeak);
        StressScatter = heldScatter is null && !_estimate.ScatterIsAssumed
            ? AsRatio("stress_scatter", _estimate.LimitScatter, _estimate.Probit.ScatterInterval(threshold))
            : AsRatio("stress_scatter", _estimate.LimitScatter, null) with { Held = heldScatter is not null };

        // The errors of the line and of the limit are independent, so their contributions add in quadrature.
        double Margin(double end) => double.Hypot(t * line.ErrorAt(limit), line.Slope * (end - limit));
        var knee = line.At(limit);
        KneeCycles = PowerOfTen("cycles", knee, new Interval(knee - Margin(limits.Upper), knee + Margin(limits.Lower)));
        ParameterCount = AllParameters - held.Count(value => value is not null);
        KneeStressRatio = series.StressRatio ?? table.SharedStress?.RatioAt(FatigueLimit.Value / (options.InRanges ? 2 : 1)) ?? -1;
        FitWarnings =
        [
            .. selectionWarnings,
            .. WoehlerWarnings.OfRatio(series, table.SharedStress, KneeStressRatio, options.InRanges),
            .. WoehlerWarnings.Of(_estimate, Slope, FatigueLimit),
        ];
    }

    /// <summary>The inverse slope k of the finite-life line.</summary>
    public ParameterEstimate Slope { get; }

    /// <summary>SD, the median fatigue limit in MPa: the stress at the knee.</summary>
    public ParameterEstimate FatigueLimit { get; }

    /// <summary>ND, the life at the knee.</summary>
    public ParameterEstimate KneeCycles { get; }

    /// <summary>TN, the 90 % over the 10 % quantile of life.</summary>
    public ParameterEstimate LifeScatter { get; }

    /// <summary>TS, the 90 % over the 10 % quantile of the fatigue limit.</summary>
    public ParameterEstimate StressScatter { get; }

    /// <summary>The standard deviation of log10 life that TN stands for.</summary>
    public ParameterEstimate ScatterLog10 { get; }

    /// <summary>The stress ratio of the tests; null where they have none, or share a mean or a minimum stress instead.</summary>
    public double? StressRatio => _series.StressRatio;

    /// <summary>The stress ratio at the fatigue limit; −1 for tests without a ratio.</summary>
    public double KneeStressRatio { get; }

    /// <summary>The number of failures.</summary>
    public int Failures => _series.Failures.Length;

    /// <summary>The number of failures from which the slope was found.</summary>
    public int FailuresInSlope => _estimate.Line.Failures.Length;

    /// <summary>The number of run-outs.</summary>
    public int Runouts => _series.Points.Length - Failures;

    /// <summary>From the shortest life to the longest test.</summary>
    public TestedRange TestedRange => new(_series.TestedRange.MinCycles, Math.Exp(_series.Points.Max(point => point.LogCycles)));

    /// <summary>The log-likelihood of all the tests, comparable with <see cref="CurveFit.LogLikelihood"/>.</summary>
    public double LogLikelihood => _estimate.LogLikelihood;

    /// <summary>The number of fitted parameters, scatters included.</summary>
    public int ParameterCount { get; }

    /// <summary>As <see cref="ModelScore.Aicc"/>.</summary>
    public double? Aicc => ModelComparison.Aicc(LogLikelihood, ParameterCount, _series.Points.Length);

    /// <summary>The root mean square of log10(observed life / life on the line) over all failures.</summary>
    public double RmsLog10 => Math.Sqrt(_series.Failures.Average(point => Math.Pow(_estimate.Line.Residual(point), 2)));

    /// <summary>As <see cref="ModelScore.CrossValidatedRmsLog10"/>.</summary>
    public double? CrossValidatedRmsLog10 => _estimate.CrossValidatedRmsLog10() is var rms && double.IsFinite(rms) ? rms : null;

    /// <summary>Warnings about the curve. Those about the table are in <see cref="TestTable.Warnings"/>.</summary>
    public IReadOnlyList<Warning> FitWarnings { get; }

    /// <summary>Fits the tests, which must share a stress ratio, a mean stress or a minimum stress.</summary>
    /// <exception cref="InvalidInputException">The tests do not determine a slope and a fatigue limit.</exception>
    public static WoehlerFit Of(TestTable table, WoehlerOptions? options = null)
    {
        var selection = new SeriesSelection(table, mayLeaveOut: true);
        options ??= new WoehlerOptions();
        var all = table.SharedStress is null ? table.Series : [table.SeriesInAmplitudes(options.InRanges ? 2 : 1)];
        return selection.Sufficient(all, parameters: 2) is [var series]
            ? new WoehlerFit(table, series, options, selection.Warnings)
            : throw new InvalidInputException(
                "tests",
                $"A Woehler curve holds for one stress ratio, and these tests have {table.Series.Count}. Fit the tests of one ratio, or use the walker model, which pools them.");
    }

    /// <summary>How each test of the table was used, in the table's order. A residual is the distance from the finite-life line.</summary>
    public IReadOnlyList<UsedTest> UsedTests()
    {
        var used = UsedTest.Of(_table, []).ToArray();
        foreach (var point in _series.Points.Except(_estimate.StoppedTests))
        {
            used[point.Index] = used[point.Index] with
            {
                Use = TestUse.Fitted,
                Amplitude = used[point.Index].Amplitude ?? (point.Stress / (_inRanges ? 2 : 1)),
                ResidualLog10 = point.Runout ? null : _estimate.Line.Residual(point),
            };
        }

        return used;
    }

    private static ParameterEstimate AsRatio(string name, double deviation, Interval? ends) => PowerOfTen(
        name,
        deviation * TenToNinety,
        ends is var (lower, upper) ? new Interval(lower * TenToNinety, upper * TenToNinety) : null);

    private static ParameterEstimate PowerOfTen(string name, double exponent, Interval? ends, double factor = 1) =>
        new(name, factor * Math.Pow(10, exponent))
        {
            Interval = ends is var (lower, upper) ? new Interval(factor * Math.Pow(10, lower), factor * Math.Pow(10, upper)) : null,
        };

    // Student's t in place of the normal quantile allows for the few tests that lie near enough to the limit to tell anything.
    private double ProfileThreshold(double confidence)
    {
        var (lowest, highest) = (_series.Failures[0].Stress, _estimate.Runouts[^1].Stress);
        var informative = _series.Points.Count(
            point => !TestSeries.IsHigherLevel(lowest, point.Stress) && !TestSeries.IsHigherLevel(point.Stress, highest));
        return Math.Pow(SmallSample.Quantile(Math.Max(informative - 2, 8), 0, 1, (1 + confidence) / 2), 2);
    }
}
