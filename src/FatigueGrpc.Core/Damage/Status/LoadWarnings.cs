using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Status;

/// <summary>Every warning about a load and what the rules made of it.</summary>
internal static class LoadWarnings
{
    // Below this share, extrapolated cycles move a life by less than the scatter of any curve.
    private const double NotableExtrapolation = 0.1;
    private const double NotableNoise = 1.0 / 3;
    private const double NotableOpenSum = 0.1;

    // Even ksi taken for MPa, or the reverse, stays below this; pascals, kilopascals and psi do not.
    private const double AbsurdStressShare = 10;
    private const double AbsurdLife = 0.01;

    /// <param name="pipeline">The load so far.</param>
    /// <param name="outcomes">The rules' outcomes.</param>
    /// <param name="statistics">The pipeline's statistics, with the open cycles and the level to go on with.</param>
    /// <param name="runs">The rules' runs, with the open cycles.</param>
    /// <param name="next">The level to go on with, after a stage.</param>
    public static List<Warning> Of(LoadPipeline pipeline, Outcome[] outcomes, LoadStatistics statistics, DamageAccumulator[] runs, Level? next)
    {
        List<Warning> warnings = [.. pipeline.Setup.Warnings];
        statistics.Assumptions.AddWarnings(warnings);
        AddUnits(warnings, runs, next, pipeline);
        AddExtrapolation(warnings, outcomes, next);
        AddSignal(warnings, pipeline);
        foreach (var run in runs)
        {
            if (next is { } level && run.Failure is null && run.IsOverloadedBy(level))
            {
                var reason = FailureMessage.Overload(run, level.Cycle, pipeline.Setup);
                warnings.Add(
                    new Warning("level_would_overload", $"By {run.Rule.Name} no cycle remains at the level asked about: {reason}"));
            }
        }

        return warnings;
    }

    private static void AddUnits(List<Warning> warnings, DamageAccumulator[] runs, Level? next, LoadPipeline pipeline)
    {
        if (pipeline.Setup.Material.Strengths is null && next?.CyclesToFailure < AbsurdLife)
        {
            warnings.Add(new Warning(
                "stress_far_above_strength",
                $"At {next.Value.PeakStress:G5} MPa the curve has next to no life. The load may be in Pa, kPa or psi: give stresses in MPa.",
                $"stages[{pipeline.State.Stages - 1}]"));
        }

        var failure = Array.Find(runs, run => run.Failure?.Cause == FailureCause.Overload)?.Failure;
        if (pipeline.Setup.Material.Strengths is not { } strengths || (failure?.Load ?? next?.Cycle) is not { } load)
        {
            return;
        }

        var share = strengths.PeakOf(load) / strengths.StrengthFor(load);
        if (share >= AbsurdStressShare)
        {
            var stage = failure is null ? pipeline.State.Stages - 1 : failure.Stage;
            warnings.Add(new Warning(
                "stress_far_above_strength",
                $"A peak of {strengths.PeakOf(load):G5} MPa is {share:G3} times the strength. The load may be in Pa, kPa or psi, or be a force: give stresses in MPa.",
                stage is null ? $"samples[{failure!.Sample}]" : $"stages[{stage}]"));
        }
    }

    private static void AddExtrapolation(List<Warning> warnings, Outcome[] outcomes, Level? next)
    {
        var share = outcomes.Max(outcome => outcome.ExtrapolatedShare);
        if (share >= NotableExtrapolation)
        {
            warnings.Add(new Warning(
                "extrapolated_damage",
                $"Up to {100 * share:F0} % of the damage comes from cycles outside the tested stress ratios or lives. Tests at those levels would make it certain."));
        }

        if (next is { Extrapolated: true } && Array.Exists(outcomes, outcome => outcome.Failure is null))
        {
            warnings.Add(
                new Warning("extrapolated_level", $"The remaining life is for a level outside the tested stress ratios or lives."));
        }
    }

    private static void AddSignal(List<Warning> warnings, LoadPipeline pipeline)
    {
        var state = pipeline.State;
        warnings.AddRange(state.Counter?.Warnings ?? []);
        if (state.EndedSignalOverflowed && state.Counter is not { HasOverflowed: true })
        {
            warnings.Add(RainflowCounter.OverflowWarning);
        }

        if (state.Statistics.NoiseSum > NotableNoise * state.Statistics.Profile.Weight)
        {
            var share = Math.Min(1, state.Statistics.NoiseSum / state.Statistics.Profile.Weight);
            var range = state.Statistics.NoiseRange;
            warnings.Add(new Warning(
                "small_cycles_dominate",
                $"{100 * share:F0} % of Miner's sum comes from cycles with a range below {range:G3} MPa. If those are noise, set a gate above their range.",
                "settings.signal.gate_mpa"));
        }

        if (state.Recent is not null && !state.AllFailed && LoadStatistics.ProfileOf(pipeline.Residue().Levels).Weight is > NotableOpenSum and var open)
        {
            warnings.Add(new Warning(
                "open_cycles_matter",
                $"Half cycles that are still open hold {open:G2} of Miner's sum. The damage includes them, but a failure, and so the remaining life, counts them only once they close."));
        }
    }
}
