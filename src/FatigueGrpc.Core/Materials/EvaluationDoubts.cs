namespace FatigueGrpc.Core.Materials;

/// <summary>What is doubtful in the points that a <see cref="CurveEvaluator"/> has given.</summary>
internal sealed class EvaluationDoubts
{
    private LevelDoubts _assumed;
    private int _extrapolated;
    private int _belowFittedLimit;
    private double _largestShare;

    public IEnumerable<Warning> Warnings
    {
        get
        {
            if (_extrapolated > 0)
            {
                yield return new Warning(
                    "extrapolated_level", $"Outside the tested ratios or lives: {_extrapolated} of the points. No test supports them.");
            }

            if (_belowFittedLimit > 0)
            {
                yield return new Warning(
                    "below_fitted_fatigue_limit",
                    $"Unlimited only by a fitted fatigue limit, which is uncertain: {_belowFittedLimit} of the points. Ask for a design life with a confidence.");
            }

            if (_assumed.HasFlag(LevelDoubts.AssumedCompressiveStrength))
            {
                yield return new Warning(
                    "compressive_strength_assumed",
                    $"The answer depends on the compressive strength, for which the tensile one stands in. Give compressive_strength_mpa.",
                    "material.compressive_strength_mpa");
            }

            if (_assumed.HasFlag(LevelDoubts.CompressiveMean))
            {
                yield return new Warning("compressive_mean", $"The continuum curve knows no compressive mean stress, and counts it as 0.");
            }

            if (_largestShare > 100)
            {
                yield return new Warning(
                    "stress_far_above_strength",
                    $"A stress is {_largestShare:G3} times the strength. Check that it is in MPa, not Pa or psi.");
            }
        }
    }

    public void Add(Level level, bool extrapolated, bool isFitted)
    {
        _belowFittedLimit += isFitted && double.IsPositiveInfinity(level.LogLife) && level.PeakStress > 0 ? 1 : 0;
        _assumed |= level.Doubts;
        _extrapolated += extrapolated ? 1 : 0;
        _largestShare = Math.Max(_largestShare, level.StressShare);
    }

    public void AddAssumptions(EvaluationDoubts other) => _assumed |= other._assumed;
}
