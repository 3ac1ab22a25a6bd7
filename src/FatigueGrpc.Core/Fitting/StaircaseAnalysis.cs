namespace FatigueGrpc.Core.Fitting;

/// <summary>One specimen of a staircase test.</summary>
/// <param name="Stress">Its stress level in MPa, in any one measure.</param>
/// <param name="Runout">It reached the run-out life unbroken.</param>
public readonly record struct StaircaseTest(double Stress, bool Runout);

/// <summary>The specimens at one step of a staircase.</summary>
/// <param name="Stress">The stress level in MPa.</param>
/// <param name="Failures">Those that broke.</param>
/// <param name="Runouts">Those that did not.</param>
public readonly record struct StaircaseLevel(double Stress, int Failures, int Runouts);

/// <summary>
/// Dixon and Mood's analysis of a staircase (up-and-down) test: the mean fatigue limit and its standard deviation.
/// Levels that rise by a constant factor instead of a constant step are analysed in the logarithm of the stress.
/// </summary>
public sealed class StaircaseAnalysis
{
    private const double LeastValidVariance = 0.3;
    private const int RecommendedTests = 15;

    // How far a stress may lie from its level, in steps.
    private const double LevelTolerance = 0.15;
    private const double WidestLevel = 1.02;

    private readonly List<Warning> _warnings = [];

    /// <summary>Analyses the tests, given in the order in which they were run.</summary>
    /// <exception cref="InvalidInputException">The outcomes are all alike or inverted, or the levels are not evenly spaced.</exception>
    public StaircaseAnalysis(IReadOnlyList<StaircaseTest> tests)
    {
        Validate(tests);
        var (linear, logarithmic) = (Grid.Of(tests, stress => stress), Grid.Of(tests, Math.Log));
        IsLogarithmic = linear.Misfit > 0.02 && logarithmic.Misfit < linear.Misfit / 2;
        var grid = IsLogarithmic ? logarithmic : linear;
        if (!(grid.Misfit <= LevelTolerance))
        {
            throw new InvalidInputException(
                "tests",
                $"A staircase needs evenly spaced stress levels, and these from {tests.Min(test => test.Stress):G5} to {tests.Max(test => test.Stress):G5} MPa are not. Give only the tests of the staircase, with their nominal stresses, or use the woehler model.");
        }

        Levels =
        [
            .. tests.Zip(grid.Indices).GroupBy(each => each.Second, each => each.First).OrderBy(level => level.Key).Select(level =>
                new StaircaseLevel(
                    level.Average(test => test.Stress), level.Count(test => !test.Runout), level.Count(test => test.Runout))),
        ];
        UsesRunouts = Levels.Sum(level => level.Runouts) < Levels.Sum(level => level.Failures);
        var counted = grid.Indices.Where((_, index) => tests[index].Runout == UsesRunouts).ToArray();
        var mean = counted.Average();
        LevelVariance = counted.Average(level => (level - mean) * (level - mean));
        var limit = grid.Lowest + (grid.Step * (mean + (UsesRunouts ? 0.5 : -0.5)));
        var deviation = grid.Step * (LevelVariance < LeastValidVariance ? 0.53 : 1.62 * (LevelVariance + 0.029));
        FatigueLimit = IsLogarithmic ? Math.Exp(limit) : limit;
        (StandardDeviation, Step) = IsLogarithmic ? (FatigueLimit * deviation, FatigueLimit * grid.Step) : (deviation, grid.Step);
        if (!(FatigueLimit > 0))
        {
            throw new InvalidInputException("tests", $"The step of {Step:G4} MPa is too large to find a fatigue limit. Use smaller steps.");
        }

        CheckProcedure(tests, grid.Indices);
    }

    /// <summary>The stress in MPa at which half of the specimens reach the run-out life.</summary>
    public double FatigueLimit { get; }

    /// <summary>The standard deviation of the fatigue limit between specimens, in MPa.</summary>
    public double StandardDeviation { get; }

    /// <summary>The step between levels in MPa; for logarithmic steps, its size at the fatigue limit.</summary>
    public double Step { get; }

    /// <summary>Whether the levels rise by a constant factor.</summary>
    public bool IsLogarithmic { get; }

    /// <summary>Whether the run-outs were the rarer outcome, which is the one that the analysis counts.</summary>
    public bool UsesRunouts { get; }

    /// <summary>The variance of the level numbers of the counted tests. The standard deviation is valid where it is 0.3 or more.</summary>
    public double LevelVariance { get; }

    /// <summary>By rising stress.</summary>
    public IReadOnlyList<StaircaseLevel> Levels { get; }

    /// <summary>Warnings about the result.</summary>
    public IReadOnlyList<Warning> Warnings => _warnings;

    private static void Validate(IReadOnlyList<StaircaseTest> tests)
    {
        if (tests.Count is < 3 or > TestTable.MaxTests)
        {
            throw new InvalidInputException("tests", $"There are {tests.Count} tests. Give from 3 to {TestTable.MaxTests}.");
        }

        for (var index = 0; index < tests.Count; index++)
        {
            Guard.InRange(Guard.Positive(tests[index].Stress, $"tests[{index}]"), 1e-9, Cycle.StressLimit, $"tests[{index}]");
        }

        if (tests.All(test => test.Runout == tests[0].Runout))
        {
            throw new InvalidInputException(
                "tests",
                $"A staircase needs both failures and run-outs, and every test is a {(tests[0].Runout ? "run-out" : "failure")}. Mark the tests that were stopped unbroken as run-outs.");
        }

        if (tests.All(test => test.Stress == tests[0].Stress))
        {
            throw new InvalidInputException("tests", $"All tests are at one stress. A staircase needs at least two stress levels.");
        }
    }

    private void CheckProcedure(IReadOnlyList<StaircaseTest> tests, int[] levels)
    {
        var strays = Enumerable.Range(1, tests.Count - 1).Where(i => levels[i] - levels[i - 1] != (tests[i - 1].Runout ? 1 : -1)).ToList();
        double MeanLevel(bool runout) => levels.Where((_, i) => tests[i].Runout == runout).Average();
        if (2 * strays.Count >= tests.Count && MeanLevel(runout: false) < MeanLevel(runout: true))
        {
            throw new InvalidInputException(
                "tests",
                $"The marks of failures and run-outs look inverted: {strays.Count} of the {tests.Count - 1} steps break the staircase rule, and the failures lie at lower stresses than the run-outs. Check whether the column marks failures or run-outs, and correct its heading.");
        }

        if (strays.Count > 0)
        {
            _warnings.Add(new Warning(
                "not_a_staircase",
                $"{strays.Count} of the tests are not one step above a run-out or one step below a failure. The order of the rows does not change the result, but the result is valid only if the tests were run by that rule. Otherwise use the woehler model.",
                TestTable.Fields(strays)));
        }
        else if (tests.TakeWhile(test => test.Runout == tests[0].Runout).Count() is > 2 and var opening)
        {
            _warnings.Add(new Warning(
                "staircase_started_far",
                $"The first {opening} tests have the same outcome, so the staircase started far from the fatigue limit. It is usual to leave out the tests before the first pair with opposite outcomes.",
                TestTable.Fields(Enumerable.Range(0, opening - 1))));
        }

        if (LevelVariance < LeastValidVariance)
        {
            _warnings.Add(new Warning(
                "staircase_step_too_large",
                $"The step is too large to measure the scatter (the variance of the level numbers is {LevelVariance:G2}, below {LeastValidVariance}), so the standard deviation is taken as 0.53 steps. Use a smaller step to measure it."));
        }

        if (tests.Count < RecommendedTests)
        {
            _warnings.Add(new Warning(
                "few_tests", $"With only {tests.Count} tests the result is a rough estimate. Test at least {RecommendedTests} specimens."));
        }
    }

    /// <summary>Evenly spaced levels through the tests, and the largest distance of a test from its level, in steps.</summary>
    private sealed record Grid(double Lowest, double Step, int[] Indices, double Misfit)
    {
        public static Grid Of(IReadOnlyList<StaircaseTest> tests, Func<double, double> scale)
        {
            var values = tests.Select(test => scale(test.Stress)).ToArray();
            var sorted = values.Order().ToArray();
            var gaps = sorted.Zip(sorted.Skip(1), (lower, upper) => upper - lower).ToArray();

            // A staircase skips no level, so its largest gap is a step. Much smaller ones lie between measured stresses at one level.
            var rough = gaps.Max();
            var (levels, level) = (new Dictionary<double, int> { [sorted[0]] = 0 }, 0);
            for (var i = 0; i < gaps.Length; i++)
            {
                levels[sorted[i + 1]] = level += (int)Math.Round(gaps[i] / rough);
            }

            var indices = Array.ConvertAll(values, value => levels[value]);
            var line = new LeastSquaresLine([.. indices.Select(index => (double)index)], values);
            var misses = values.Zip(indices, (value, at) => value - line.At(at)).ToList();

            // One far test would make all the others look like one level, so a level is also limited to a share of its stress.
            var width = tests.Zip(indices).GroupBy(each => each.Second, each => each.First.Stress).Max(same => same.Max() / same.Min());
            var misfit = width > WidestLevel ? double.PositiveInfinity : misses.Max(Math.Abs) / line.Slope;
            return new Grid(line.Intercept, line.Slope, indices, misfit);
        }
    }
}
