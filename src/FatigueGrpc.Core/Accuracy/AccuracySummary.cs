namespace FatigueGrpc.Core.Accuracy;

/// <summary>Predicted against observed total life over many specimens. Run-outs have no observed life, and are only counted.</summary>
public sealed class AccuracySummary
{
    // A prediction that is exact but for rounding is not unsafe.
    private const double Rounding = 1e-9;

    internal AccuracySummary(IReadOnlyList<BacktestSpecimen> specimens, IEnumerable<double> lives)
    {
        var errors = specimens.Zip(lives).ToLookup(each => each.First.Runout, each => Log10Ratio(each.Second, each.First));
        var (failures, finite) = (errors[false].ToList(), errors[false].Where(double.IsFinite).ToList());
        Failures = failures.Count;
        UnlimitedFailures = failures.Count - finite.Count;
        Runouts = errors[true].Count();
        RunoutsBeyondPrediction = errors[true].Count(error => error < 0);
        Bias = finite.Count > 0 ? Math.Pow(10, finite.Average()) : null;
        RmsLog10 = finite.Count > 0 ? Math.Sqrt(finite.Average(error => error * error)) : null;
        WithinFactorTwoShare = ShareOf(failures.Count(error => Math.Abs(error) <= Math.Log10(2) + Rounding));
        UnsafeShare = ShareOf(failures.Count(error => error > Rounding));
    }

    internal AccuracySummary(IReadOnlyList<BacktestSpecimen> specimens, IReadOnlyList<BestEstimate> estimates)
        : this(specimens, estimates.Select(estimate => estimate.Cycles))
    {
        var within = specimens.Zip(estimates).Count(each =>
            !each.First.Runout && each.First.Cycles >= each.Second.LowerCycles && each.First.Cycles <= each.Second.UpperCycles);
        WithinRangeShare = estimates.All(estimate => estimate.Basis.HasRange) ? ShareOf(within) : null;
    }

    /// <summary>The specimens that failed.</summary>
    public int Failures { get; }

    /// <summary>
    /// The geometric mean of predicted over observed life; above 1 is unsafe. Null without a failure that has a finite prediction.
    /// </summary>
    public double? Bias { get; }

    /// <summary>The root mean square of log10 of that ratio.</summary>
    public double? RmsLog10 { get; }

    /// <summary>The share, from 0 to 1, of the failures predicted within a factor of two. Null without failures.</summary>
    public double? WithinFactorTwoShare { get; }

    /// <summary>The share of the failures that came earlier than predicted.</summary>
    public double? UnsafeShare { get; }

    /// <summary>The share of the failures that lie in their 90 % range. Only for a best estimate with a range.</summary>
    public double? WithinRangeShare { get; }

    /// <summary>Failures that were predicted to live for ever. They count as unsafe, but cannot enter the bias and the RMS.</summary>
    public int UnlimitedFailures { get; }

    /// <summary>The specimens that were stopped unbroken.</summary>
    public int Runouts { get; }

    /// <summary>The run-outs that outlived their prediction.</summary>
    public int RunoutsBeyondPrediction { get; }

    /// <summary>log10(predicted / observed); +∞ for an unlimited life.</summary>
    internal static double Log10Ratio(double life, BacktestSpecimen specimen) =>
        Math.Log10(Math.Max(life, BacktestSpecimen.ShortestLife) / specimen.Cycles);

    /// <summary>The error that a fit should shrink. A run-out is only missed by a life shorter than its cycles.</summary>
    internal static double Miss(double log10Ratio, BacktestSpecimen specimen) => specimen.Runout ? Math.Min(0, log10Ratio) : log10Ratio;

    private double? ShareOf(int count) => Failures > 0 ? (double)count / Failures : null;
}
