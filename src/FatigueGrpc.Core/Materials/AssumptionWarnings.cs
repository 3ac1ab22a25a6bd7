namespace FatigueGrpc.Core.Materials;

/// <summary>Says what lives rest on besides tests, in the same words for curve points and for predictions.</summary>
internal static class AssumptionWarnings
{
    public static void AddWarnings(this LifeAssumptions assumptions, List<Warning> warnings)
    {
        if ((assumptions & LifeAssumptions.BelowFittedLimit) != 0)
        {
            warnings.Add(new Warning(
                "below_fitted_fatigue_limit",
                $"Some cycles do no damage only because they lie below a fitted fatigue limit, which is uncertain. Ask for a design life with a confidence to allow for that."));
        }

        if ((assumptions & LifeAssumptions.AssumedCompressiveStrength) != 0)
        {
            warnings.Add(new Warning(
                "compressive_strength_assumed",
                $"The result depends on the compressive strength, which was taken to equal the tensile one. Give the measured compressive strength.",
                "material.compressive_strength_mpa"));
        }

        if ((assumptions & LifeAssumptions.CompressiveMean) != 0)
        {
            warnings.Add(new Warning(
                "compressive_mean", $"The continuum curve does not model a compressive mean stress, and counts it as 0."));
        }

        if ((assumptions & LifeAssumptions.MeanAtStrength) != 0)
        {
            warnings.Add(new Warning(
                "mean_reaches_strength",
                $"A cycle's mean stress reaches the strength in the mean-stress correction. That is a static failure, so the cycle uses a whole life. Check the stresses and their unit."));
        }
    }
}
