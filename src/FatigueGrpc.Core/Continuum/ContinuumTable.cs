using FatigueGrpc.Core.Fitting;

namespace FatigueGrpc.Core.Continuum;

/// <summary>The fatigue tests of a table as a continuum fit sees them: by amplitude and mean stress, whatever their ratio.</summary>
internal sealed class ContinuumTable
{
    // Means within this share of the strength are one mean.
    private const double MeanWidth = 0.01;

    private readonly TestTable _table;

    /// <exception cref="InvalidInputException">The table lacks the strength or the ratios.</exception>
    public ContinuumTable(TestTable table)
    {
        _table = table;
        Strengths = table.Strengths ?? throw new InvalidInputException(
            "tensile_strength_mpa", $"The continuum curve needs the tensile strength. Give it, or add static tests.");
        if (table.Series[0].StressRatio is null)
        {
            throw new InvalidInputException(
                "tests", $"The continuum curve needs each test's mean stress. Give min_stress_mpa or stress_ratio.");
        }

        Points =
            [.. table.Series.SelectMany(series => series.Points).OrderBy(point => (CycleOf(point).Mean, point.Stress, point.LogCycles))];
        Failures = Array.FindAll(Points, point => !point.Runout);
        FailureMeans = [.. Distinct(Failures.Select(MeanOf))];
    }

    public Strengths Strengths { get; }

    /// <summary>By rising mean stress.</summary>
    public TestPoint[] Points { get; }

    public TestPoint[] Failures { get; }

    /// <summary>The different means at which a test failed, rising.</summary>
    public double[] FailureMeans { get; }

    public bool HasReversedFailures => FailureMeans[0] <= MeanWidth * Strengths.Tensile;

    public Cycle CycleOf(TestPoint point) => _table.Tests[point.Index].Cycle;

    /// <summary>The mean as the curve takes it: a compressive one is 0.</summary>
    public double MeanOf(TestPoint point) => Math.Max(0, CycleOf(point).Mean);

    /// <summary>The failures that have a smaller amplitude than any at a lower mean. If they lie above the fatigue limit, all do.</summary>
    public IEnumerable<Cycle> MildestFailures()
    {
        var least = double.PositiveInfinity;
        foreach (var cycle in Failures.Select(CycleOf).Where(cycle => cycle.Amplitude < least))
        {
            least = cycle.Amplitude;
            yield return cycle;
        }
    }

    /// <exception cref="InvalidInputException">The tests cannot settle the constants that are free.</exception>
    public void CheckEnoughFor(IReadOnlyList<string> free)
    {
        if (Failures.Length > 0)
        {
            CheckMeansFor(free);
        }

        var levels =
            Failures.Select(CycleOf).DistinctBy(cycle => (Math.Round(100 * Math.Log(cycle.Amplitude)), MeanIndex(cycle.Mean))).Count();
        var (leastFailures, leastLevels) = (free.Count + 2, Math.Max(2, free.Count));
        if (Failures.Length < leastFailures || levels < leastLevels)
        {
            var (found, needed) = ($"{Failures.Length} failures at {levels} levels of stress", $"{leastFailures} at {leastLevels}");
            throw new InvalidInputException(
                "tests", $"There are {found}, and {free.Count} constants need {needed}. Add tests, or hold constants.");
        }
    }

    private void CheckMeansFor(IReadOnlyList<string> free)
    {
        var tensileMeans = FailureMeans.Length - (HasReversedFailures ? 1 : 0);
        if (tensileMeans == 0 && free.Any(name => name is "eta" or "alpha" or "kappa"))
        {
            throw new InvalidInputException(
                "tests",
                $"Eta, alpha and kappa need failures under a tensile mean stress. Add tests at two such means, or hold all three.");
        }

        // Each mean shows one fatigue limit and one scale of life.
        if (free.Count(name => name is "fatigue_limit_mpa" or "eta" or "alpha") > FailureMeans.Length
            || free.Count(name => name is "log10_c" or "kappa") > FailureMeans.Length)
        {
            throw new InvalidInputException(
                "tests",
                $"Seven constants need failures at three mean stresses. Add tests, or hold alpha; with a single mean, eta and kappa too.");
        }
    }

    private double MeanIndex(double mean) => Math.Round(Math.Max(0, mean) / (MeanWidth * Strengths.Tensile));

    private IEnumerable<double> Distinct(IEnumerable<double> risingMeans)
    {
        var last = double.NegativeInfinity;
        foreach (var mean in risingMeans.Where(mean => mean > last + (MeanWidth * Strengths.Tensile)))
        {
            last = mean;
            yield return mean;
        }
    }
}
