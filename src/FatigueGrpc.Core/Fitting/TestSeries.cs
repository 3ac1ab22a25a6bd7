using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Fitting;

/// <summary>The fatigue tests at one stress ratio.</summary>
internal sealed class TestSeries
{
    // Measured loads at one nominal stress differ by about this much.
    private const double LevelWidth = 1.01;

    private readonly Lazy<double?> _kneeLogLikelihood;
    private FailureSample? _sample;

    public TestSeries(CurveBasis basis, IEnumerable<TestPoint> points)
    {
        Basis = basis;

        // One order for any order of rows, so that even the rounding is the same.
        Points = [.. points];
        Array.Sort(Points, (a, b) => (a.Stress, a.LogCycles, a.Runout).CompareTo((b.Stress, b.LogCycles, b.Runout)));
        Failures = Array.FindAll(Points, point => !point.Runout);
        Levels = LevelsOf(Failures);
        _kneeLogLikelihood = new(() => LackOfFit.KneeLogLikelihood(this));
    }

    public CurveBasis Basis { get; }

    public double? StressRatio => Basis.StressRatio;

    /// <summary>By rising stress.</summary>
    public TestPoint[] Points { get; }

    public TestPoint[] Failures { get; }

    /// <summary>The failures, grouped by stress.</summary>
    public IReadOnlyList<ArraySegment<TestPoint>> Levels { get; }

    public FailureSample Sample => _sample ??= new FailureSample(
        Array.ConvertAll(Failures, point => point.Stress), Array.ConvertAll(Failures, point => point.LogCycles), Basis.Strength);

    public TestedRange TestedRange =>
        new(Math.Exp(Failures.Min(point => point.LogCycles)), Math.Exp(Failures.Max(point => point.LogCycles)));

    /// <summary>" at R = 0.1", or nothing for tests without a ratio.</summary>
    public string Where => StressRatio is { } ratio ? FormattableString.Invariant($" at R = {ratio:G4}") : string.Empty;

    /// <summary>Kept, since every model of a comparison is tested against it.</summary>
    public double? KneeLogLikelihood => _kneeLogLikelihood.Value;

    public static bool IsHigherLevel(double stress, double than) => stress > than * LevelWidth;

    public static List<ArraySegment<TestPoint>> LevelsOf(TestPoint[] byRisingStress)
    {
        List<ArraySegment<TestPoint>> levels = [];
        for (var (first, next) = (0, 1); next <= byRisingStress.Length; next++)
        {
            if (next == byRisingStress.Length || IsHigherLevel(byRisingStress[next].Stress, byRisingStress[first].Stress))
            {
                levels.Add(new ArraySegment<TestPoint>(byRisingStress, first, next - first));
                first = next;
            }
        }

        return levels;
    }

    /// <summary>Why these tests cannot give a curve with this many fitted parameters; null where they can.</summary>
    public FormattableString? Shortfall(int leastFailures, int parameters)
    {
        if (Failures.Length == 0)
        {
            return $"Every test{Where} is a run-out. A curve needs at least {leastFailures} failures, at two stresses or more.";
        }

        if (Levels.Count < 2)
        {
            return $"All failures{Where} are at one stress, {Failures[0].Stress:G4} MPa. A curve needs failures at a second stress.";
        }

        if (Failures.Length < leastFailures)
        {
            return $"There are only {Failures.Length} failures{Where}. A curve needs at least {leastFailures}.";
        }

        if (!(Sample.Exponent > 0))
        {
            return $"Life does not fall as the stress rises from {Failures[0].Stress:G4} to {Failures[^1].Stress:G4} MPa{Where}. Check whether columns are swapped; if not, add failures over a wider range of stress.";
        }

        return Levels.Count >= parameters && Failures.Length > parameters
            ? null
            : (FormattableString)$"There are {Failures.Length} failures at {Levels.Count} stresses{Where}, and {parameters} parameters need {parameters + 1} failures at {parameters} stresses. Hold a parameter, or choose a simpler model.";
    }
}
