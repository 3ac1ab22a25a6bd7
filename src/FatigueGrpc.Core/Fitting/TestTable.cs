using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting;

/// <summary>
/// A table of tests, checked and sorted into static tests, one series for each stress ratio, and tests that no curve can use.
/// </summary>
public sealed class TestTable
{
    /// <summary>The most tests that a table may hold.</summary>
    internal const int MaxTests = 200_000;

    // ln of a life of 1e10 cycles, and more than any log10.
    private const double LargestLogarithm = 23;

    private readonly List<Warning> _warnings = [];

    /// <summary>Sorts the tests. A strength that is not given is the mean of the static tests on its side, if there are any.</summary>
    /// <exception cref="InvalidInputException">A test is impossible, or none can lie on a curve.</exception>
    public TestTable(
        IReadOnlyList<FatigueTest> tests, double? tensileStrength = null, double? compressiveStrength = null, double? staticCycles = null)
    {
        Tests = [.. Validated(tests)];
        StaticCycles = staticCycles;
        Strengths = ChooseStrengths(tensileStrength ?? MeanStaticStrength(1), compressiveStrength ?? MeanStaticStrength(-1));
        Series = BelowStrength([.. GroupByRatio(CyclicTests())]);
        SharedStress = Series.Count > 1 ? SharedStress.Of([.. Points.Select(point => Tests[point.Index].Cycle)]) : null;
        if (Tests.All(test => test.Cycles <= LargestLogarithm))
        {
            _warnings.Add(new Warning(
                "lives_look_logarithmic",
                $"No test lasted more than {LargestLogarithm} cycles. If these numbers are logarithms, or millions, give the cycles themselves."));
        }

        if (Strengths is { CompressiveIsAssumed: true } assumed && Series.Any(series => series.StressRatio is < -1 or > 1))
        {
            _warnings.Add(new Warning(
                "compressive_strength_assumed",
                $"Compression governs some tests, so the compressive strength is assumed to equal the tensile strength, {assumed.Tensile:G5} MPa. Give compressive_strength_mpa.",
                "compressive_strength_mpa"));
        }
    }

    /// <summary>The tests, as given.</summary>
    public IReadOnlyList<FatigueTest> Tests { get; }

    /// <summary>The strengths, given or measured; null without either.</summary>
    public Strengths? Strengths { get; }

    /// <summary>N0, where it was given.</summary>
    public double? StaticCycles { get; }

    /// <summary>Which tests were left out, and what was assumed.</summary>
    public IReadOnlyList<Warning> Warnings => _warnings;

    /// <summary>By rising ratio; never empty.</summary>
    internal IReadOnlyList<TestSeries> Series { get; }

    /// <summary>Where the tests have several ratios only because their mean or minimum is constant: that stress.</summary>
    internal SharedStress? SharedStress { get; }

    /// <summary>How to fit the tests as one series; null without a <see cref="SharedStress"/>.</summary>
    internal string? SharedStressAdvice => SharedStress?.Advice(Points.Any(point => point.Runout));

    private IEnumerable<TestPoint> Points => Series.SelectMany(series => series.Points);

    /// <summary>The tests of every ratio as one series without a ratio, in amplitudes times a factor.</summary>
    internal TestSeries SeriesInAmplitudes(double factor) => new(
        new CurveBasis(null, null, StaticCycles),
        Points.Select(point => point with { Stress = factor * Tests[point.Index].Cycle.Amplitude }));

    /// <summary>The paths of some tests, for a warning. A thousand are enough to find the cause.</summary>
    internal static string[] Fields(IEnumerable<int> indices) => [.. indices.Order().Take(1000).Select(index => $"tests[{index}]")];

    /// <summary>The breaking stresses of the static tests in tension (sign 1) or compression (sign −1), as rising magnitudes.</summary>
    internal double[] StaticStrengths(int sign) =>
        [.. Tests.Where(test => test is { IsStatic: true, Runout: false }).Select(test => sign * test.ExtremeStress)
            .Where(stress => stress > 0).Order()];

    private static IReadOnlyList<FatigueTest> Validated(IReadOnlyList<FatigueTest> tests)
    {
        if (tests.Count is 0 or > MaxTests)
        {
            throw new InvalidInputException("tests", $"There are {tests.Count} tests. Give from 3 to {MaxTests}.");
        }

        for (var index = 0; index < tests.Count; index++)
        {
            try
            {
                tests[index].Validate();
            }
            catch (InvalidInputException error)
            {
                throw error.Within($"tests[{index}]");
            }
        }

        return tests;
    }

    private double? MeanStaticStrength(int sign) => StaticStrengths(sign) is { Length: > 0 } strengths ? strengths.Average() : null;

    private Strengths? ChooseStrengths(double? tensile, double? compressive)
    {
        if (tensile is null && compressive is { } only)
        {
            _warnings.Add(new Warning(
                "tensile_strength_assumed",
                $"The tensile strength is assumed to equal the compressive strength, {only:G5} MPa. Give tensile_strength_mpa before predicting any cycle with tension.",
                "tensile_strength_mpa"));
            return new Strengths(Guard.Positive(only, "compressive_strength_mpa"), only);
        }

        return tensile is { } given ? new Strengths(given, compressive) : null;
    }

    private List<int> CyclicTests()
    {
        var kinds = Enumerable.Range(0, Tests.Count).ToLookup(index => Tests[index] switch
        {
            { IsStatic: true, Runout: false } => TestUse.Static,
            { IsStatic: false } test when !(test.MinStress is not null && Math.Abs(test.Cycle.StressRatio - 1) < 1e-5) => TestUse.Fitted,
            _ => TestUse.LeftOut,
        });
        if (kinds.Contains(TestUse.LeftOut))
        {
            _warnings.Add(new Warning(
                "tests_without_cycling",
                $"{kinds[TestUse.LeftOut].Count()} of the tests were left out because they have no amplitude or were stopped within one cycle.",
                Fields(kinds[TestUse.LeftOut])));
        }

        return kinds.Contains(TestUse.Fitted)
            ? [.. kinds[TestUse.Fitted]]
            : throw new InvalidInputException(
                "tests",
                $"No test has both an amplitude and more than one cycle. A curve needs fatigue tests; check that the cycles are in the right column.");
    }

    private IEnumerable<TestSeries> GroupByRatio(List<int> cyclic)
    {
        var oneEnded = cyclic.FindAll(index => Tests[index].MinStress is null);
        if (oneEnded.Count == cyclic.Count)
        {
            return [SeriesOf(null, cyclic)];
        }

        return oneEnded.Count == 0
            ? RatioGroups.Of(cyclic.Select(index => (Tests[index].Cycle.StressRatio, index)))
                .Select(group => SeriesOf(group.Ratio, group.Tests))
            : throw new InvalidInputException(
                $"tests[{oneEnded[0]}].stress_ratio",
                $"Other tests have a stress ratio and this one has none. Give its min_stress_mpa or its stress_ratio.");
    }

    // The series' ratio decides which end governs, so that tests on either side of the changeover stay on one curve.
    private TestSeries SeriesOf(double? ratio, IEnumerable<int> indices)
    {
        var sides = Strengths ?? new Strengths(1);
        var tension = ratio is not { } known || sides.TensionGoverns(sides.CycleAt(known, 1));
        return new TestSeries(
            new CurveBasis(Strengths, ratio, StaticCycles),
            from index in indices
            let test = Tests[index]
            select new TestPoint(
                index, tension ? test.MaxStress : -test.MinStress.GetValueOrDefault(), Math.Log(test.Cycles), test.Runout));
    }

    private List<TestSeries> BelowStrength(List<TestSeries> all)
    {
        var above = all.SelectMany(series => series.Points.Where(point => point.Stress >= series.Basis.Strength)).ToList();
        if (above.Count == 0)
        {
            return all;
        }

        var stresses = string.Join(", ", above.Take(10).Select(point => FormattableString.Invariant($"{point.Stress:G5}")));
        _warnings.Add(new Warning(
            "tests_above_strength",
            $"{above.Count} of the fatigue tests were left out because they are at or above the strength ({stresses}{(above.Count > 10 ? ", ..." : "")} MPa). A rate-dependent material is stronger in half a cycle than in a slow test: estimate that strength (EstimateStrength), and give it.",
            Fields(above.Select(point => point.Index))));

        var below = all.ConvertAll(
            series => new TestSeries(series.Basis, series.Points.Where(point => point.Stress < series.Basis.Strength)));
        below.RemoveAll(series => series.Points.Length == 0);
        return below.Count > 0
            ? below
            : throw new InvalidInputException(
                "tests",
                $"Every fatigue test is at or above the strength. Check that both are in MPa, not Pa, and whether the stress and cycles columns are swapped.");
    }
}
