namespace FatigueGrpc.Core.Materials;

/// <summary>The warnings about the points that a <see cref="CurveEvaluator"/> has given.</summary>
internal sealed class EvaluationWarnings
{
    private LifeAssumptions _assumed;
    private int _extrapolated;
    private double _largestShare;

    public Warning? IgnoredMean { get; set; }

    public IEnumerable<Warning> Warnings
    {
        get
        {
            List<Warning> warnings = _extrapolated == 0
                ? []
                : [new("extrapolated_level", $"{_extrapolated} of the points lie outside the tested stress ratios or lives.")];
            _assumed.AddWarnings(warnings);
            warnings.AddRange(IgnoredMean is null ? [] : [IgnoredMean]);
            if (_largestShare > 100)
            {
                warnings.Add(new Warning(
                    "stress_far_above_strength",
                    $"A stress is {_largestShare:G3} times the strength. Check that it is in MPa, not Pa or psi."));
            }

            return warnings;
        }
    }

    public void Add(Level level, bool extrapolated)
    {
        _assumed |= level.Assumptions;
        _extrapolated += extrapolated ? 1 : 0;
        _largestShare = Math.Max(_largestShare, level.StressShare);
    }

    /// <summary>The points of a drawn line reach the fatigue limit by design, so that needs no warning.</summary>
    public void AddAssumptions(EvaluationWarnings other) => _assumed |= other._assumed & ~LifeAssumptions.BelowFittedLimit;
}
