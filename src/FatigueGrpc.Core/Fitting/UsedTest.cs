namespace FatigueGrpc.Core.Fitting;

/// <summary>The role of a test in a fit.</summary>
public enum TestUse
{
    /// <summary>It was left out, and a warning says why.</summary>
    LeftOut,

    /// <summary>A curve was fitted to it.</summary>
    Fitted,

    /// <summary>It is a static test.</summary>
    Static,
}

/// <summary>How a fit used one test.</summary>
/// <param name="Test">The test.</param>
/// <param name="Use">Whether it counted, and as what.</param>
/// <param name="PeakStress">The stress that governs, as a magnitude in MPa.</param>
public readonly record struct UsedTest(FatigueTest Test, TestUse Use, double PeakStress)
{
    /// <summary>The ratio of the curve that it belongs to.</summary>
    public double? StressRatio { get; init; }

    /// <summary>log10(cycles / fitted life), where it was fitted.</summary>
    public double? ResidualLog10 { get; init; }

    /// <summary>It lies farther from the curve than the scatter explains. It was fitted nevertheless.</summary>
    public bool Outlier { get; init; }

    /// <summary>The stress amplitude in MPa; null for a static test, or where it is not known.</summary>
    public double? Amplitude { get; init; }

    /// <summary>One for each test of the table, in its order.</summary>
    public static IReadOnlyList<UsedTest> Of(TestTable table, IEnumerable<CurveFit> fits)
    {
        var used = table.Tests.Select(test => Unfitted(test, table.Strengths)).ToArray();
        foreach (var series in table.Series)
        {
            foreach (var point in series.Points)
            {
                used[point.Index] = used[point.Index] with { PeakStress = point.Stress, StressRatio = series.StressRatio };
            }
        }

        foreach (var fit in fits)
        {
            var outliers = Outliers.Of(fit).ToHashSet();
            foreach (var (point, residual) in fit.Series.Points.Zip(fit.Residuals))
            {
                used[point.Index] = used[point.Index] with
                {
                    Use = TestUse.Fitted,
                    ResidualLog10 = residual / Curves.CurveMath.Ln10,
                    Outlier = outliers.Contains(point.Index),
                };
            }
        }

        return used;
    }

    private static UsedTest Unfitted(FatigueTest test, Strengths? strengths) => test.IsStatic
        ? new UsedTest(test, test.Runout ? TestUse.LeftOut : TestUse.Static, Math.Abs(test.ExtremeStress))
        : new UsedTest(test, TestUse.LeftOut, strengths?.PeakOf(test.Cycle) ?? Math.Abs(test.ExtremeStress))
        {
            StressRatio = test.MinStress is null ? null : test.Cycle.StressRatio,
            Amplitude = test.MinStress is null ? null : test.Cycle.Amplitude,
        };
}
