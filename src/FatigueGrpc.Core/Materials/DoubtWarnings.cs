namespace FatigueGrpc.Core.Materials;

/// <summary>Says what lives rest on besides tests, in the same words for curve points and for predictions.</summary>
internal static class DoubtWarnings
{
    public static void AddWarnings(this LevelDoubts doubts, List<Warning> warnings)
    {
        if ((doubts & LevelDoubts.BelowFittedLimit) != 0)
        {
            warnings.Add(new Warning(
                "below_fitted_fatigue_limit",
                $"Some cycles count as harmless only by a fitted fatigue limit, which is uncertain. Ask for a design life with a confidence."));
        }

        if ((doubts & LevelDoubts.AssumedCompressiveStrength) != 0)
        {
            warnings.Add(new Warning(
                "compressive_strength_assumed",
                $"The result depends on the compressive strength, which was taken to equal the tensile one. Give the measured one.",
                "material.compressive_strength_mpa"));
        }

        if ((doubts & LevelDoubts.CompressiveMean) != 0)
        {
            warnings.Add(new Warning("compressive_mean", $"The continuum curve knows no compressive mean stress, and counts it as 0."));
        }
    }
}
