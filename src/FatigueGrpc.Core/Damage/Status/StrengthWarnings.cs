using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Status;

/// <summary>Warnings about stresses that are too high for the curve, or that look as if they had the wrong unit.</summary>
internal static class StrengthWarnings
{
    // Even ksi taken for MPa, or the reverse, stays below this; pascals, kilopascals and psi do not.
    private const double AbsurdStressShare = 10;
    private const double AbsurdLife = 0.01;

    // Stress-life curves of metals start at 1e3 to 1e4 cycles.
    private const double LowCycleLife = 1e3;
    private const double NotableOverloadShare = 0.01;

    public static void Add(List<Warning> warnings, LoadSoFar soFar, Level? next)
    {
        AddUnits(warnings, soFar, next);
        var (setup, totals) = (soFar.Setup, soFar.Totals);
        var peak = Math.Max(Math.Max(totals.Bounds.Highest, -totals.Bounds.Lowest), next?.PeakStress ?? 0);
        if (peak > setup.Given.Traits.YieldStrength)
        {
            warnings.Add(new Warning(
                "stress_above_yield",
                $"A stress of {peak:G4} MPa exceeds the yield strength of {setup.Given.Traits.YieldStrength:G4} MPa. The stress-life method, and any stress computed from a strain, assume elastic behaviour."));
        }

        if (setup.Material is PiecewiseMaterial material && soFar.PiecewiseTotals is { LargestRange: > 0 and var range }
            && Math.Exp(
                material.Lines.LogLife(range)) < Math.Min(LowCycleLife, material.Curve.TestedRange?.MinCycles ?? material.Curve.Cycles))
        {
            warnings.Add(new Warning(
                "low_cycle_range",
                $"The largest stress range, {range:G4} MPa, has a life below {LowCycleLife:N0} cycles, where an S-N curve is not valid. Check that the load is a stress in MPa, and not in Pa, psi or microstrain."));
        }

        if (totals.OverloadShare > NotableOverloadShare)
        {
            warnings.Add(new Warning(
                "distribution_reaches_strength",
                $"{100 * totals.OverloadShare:F0} % of the damage is the chance that one cycle of the distribution reaches the static strength. Check the strength against the largest expected stress."));
        }
    }

    private static void AddUnits(List<Warning> warnings, LoadSoFar soFar, Level? next)
    {
        var lastStage = soFar.State.Stages - 1;
        if (soFar.Setup.Material is CurveMaterial { Strengths: null } && next?.CyclesToFailure < AbsurdLife)
        {
            warnings.Add(new Warning(
                "stress_far_above_strength",
                $"At {next.Value.PeakStress:G5} MPa the curve gives almost no life. The load may be in Pa, kPa or psi: give stresses in MPa.",
                $"stages[{lastStage}]"));
        }

        var failure = Array.Find(soFar.Runs, run => run.Failure?.Cause == FailureCause.Overload)?.Failure;
        if (soFar.Setup.Material.Strengths is not { } strengths || (failure?.Load ?? next?.Cycle) is not { } load)
        {
            return;
        }

        var share = strengths.PeakOf(load) / strengths.StrengthFor(load);
        if (share >= AbsurdStressShare)
        {
            var stage = failure is null ? lastStage : failure.Stage;
            warnings.Add(new Warning(
                "stress_far_above_strength",
                $"A peak of {strengths.PeakOf(load):G5} MPa is {share:G3} times the strength. The load may be in Pa, kPa or psi, or be a force: give stresses in MPa.",
                stage is null ? $"samples[{failure!.Sample}]" : $"stages[{stage}]"));
        }
    }
}
