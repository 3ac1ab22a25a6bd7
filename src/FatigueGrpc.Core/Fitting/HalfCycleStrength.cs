using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting;

/// <summary>One specimen, pulled until it broke.</summary>
/// <param name="BreakingStress">The stress at which it broke, in MPa.</param>
/// <param name="TimeToBreak">How long that took, in seconds.</param>
public readonly record struct TensileTest(double BreakingStress, double TimeToBreak);

/// <summary>
/// The strength of a rate-dependent material when it breaks in half a cycle, from the line of breaking stress against log time.
/// </summary>
public sealed class HalfCycleStrength
{
    private readonly LeastSquaresLine _line;

    /// <summary>Regresses the tests, and reads the line at 1/(2·frequency), the frequency being in Hz.</summary>
    /// <exception cref="InvalidInputException">The tests give no line, or no positive strength.</exception>
    public HalfCycleStrength(IReadOnlyList<TensileTest> tests, double frequency)
    {
        HalfCycleSeconds = 1 / (2 * Guard.InRange(Guard.Positive(frequency, "frequency_hz"), 1e-12, 1e12, "frequency_hz"));
        var times = LogTimes(tests);
        var halfCycle = Math.Log10(HalfCycleSeconds);
        _line = new LeastSquaresLine(times, [.. tests.Select(test => test.BreakingStress)]);
        Strength = _line.At(halfCycle);
        if (!(Strength > 0))
        {
            throw new InvalidInputException(
                "tests",
                $"The line through the tests gives no positive strength at {HalfCycleSeconds:G3} s. Check whether the columns are swapped.");
        }

        ExtrapolationDecades = Math.Max(0, Math.Max(times.Min() - halfCycle, halfCycle - times.Max()));
        if (_line.Freedom > 0)
        {
            var reach = SmallSample.Quantile(_line.Freedom, 0, 1, 0.975) * _line.ErrorAt(halfCycle);
            StrengthInterval = new Interval(Math.Max(0, Strength - reach), Strength + reach);
        }

        Warnings = [.. FindWarnings()];
    }

    /// <summary>The strength to give the material, in MPa.</summary>
    public double Strength { get; }

    /// <summary>Its 95 % confidence interval; null for two tests.</summary>
    public Interval? StrengthInterval { get; }

    /// <summary>The time of half a cycle.</summary>
    public double HalfCycleSeconds { get; }

    /// <summary>The breaking stress at one second.</summary>
    public double Intercept => _line.Intercept;

    /// <summary>Its change over a decade of time.</summary>
    public double Slope => _line.Slope;

    /// <summary>The share of the stresses' variance that the line explains.</summary>
    public double RSquared => _line.RSquared;

    /// <summary>How many decades of time half a cycle lies outside the tests; 0 within them.</summary>
    public double ExtrapolationDecades { get; }

    /// <summary>Warnings about the result.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    private static double[] LogTimes(IReadOnlyList<TensileTest> tests)
    {
        if (tests.Count > TestTable.MaxTests)
        {
            throw new InvalidInputException("tests", $"There are {tests.Count} tests. Give at most {TestTable.MaxTests}.");
        }

        var times = new double[tests.Count];
        for (var index = 0; index < times.Length; index++)
        {
            Guard.InRange(tests[index].BreakingStress, 1 / Cycle.StressLimit, Cycle.StressLimit, $"tests[{index}].breaking_stress_mpa");
            times[index] = Math.Log10(Guard.Positive(tests[index].TimeToBreak, $"tests[{index}].time_to_break_s"));
        }

        return times.Length > 1 && times.Max() - times.Min() > 1e-6
            ? times
            : throw new InvalidInputException(
                "tests", $"A line needs tests with at least two different times to break. Add one at another speed.");
    }

    private IEnumerable<Warning> FindWarnings()
    {
        if (ExtrapolationDecades > 1)
        {
            yield return new Warning(
                "strength_extrapolated",
                $"Half a cycle, {HalfCycleSeconds:G3} s, lies {ExtrapolationDecades:F1} decades of time outside the tests. Add tests closer to that time to make the estimate more reliable.");
        }

        if (Slope > 0)
        {
            yield return new Warning(
                "strength_rises_with_time",
                $"The slower tests have the higher strength, which is unusual. Check that the column holds times and not rates. If it does, use the mean strength.");
        }
        else if (RSquared < 0.5)
        {
            yield return new Warning(
                "weak_rate_dependence",
                $"The line explains only {RSquared:P0} of the variance. The mean strength may be just as good an estimate.");
        }
    }
}
