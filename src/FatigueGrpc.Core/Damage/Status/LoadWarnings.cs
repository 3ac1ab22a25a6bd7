using System.Numerics.Tensors;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Estimation;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Spectra;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Status;

/// <summary>Every warning about a load and what the rules made of it.</summary>
internal static class LoadWarnings
{
    // Below this share, extrapolated cycles move a life by less than the scatter of any curve.
    private const double NotableExtrapolation = 0.1;
    private const double NotableNoise = 1.0 / 3;
    private const double NotableOpenSum = 0.1;

    private static readonly (SpectrumKinds Kind, Warning Warning)[] SpectrumAssumptions =
    [
        (SpectrumKinds.Histogram, new(
            "load_without_order",
            $"A histogram has no order of cycles, so only Miner's rule is meaningful. Its cycles are assumed to be evenly mixed.")),
        (SpectrumKinds.Weibull, new(
            "weibull_ranges_assumed",
            $"The stress ranges are assumed to follow a two-parameter Weibull distribution, without an upper limit. They have no order, so only Miner's rule is meaningful.")),
        (SpectrumKinds.Dirlik, Gaussian("Dirlik's method, which can overestimate the life by 20 % or more")),
        (SpectrumKinds.TovoBenasciutti, Gaussian("the Tovo-Benasciutti method, which can overestimate the life by 20 % or more")),
        (SpectrumKinds.NarrowBand, Gaussian("the narrow-band method, which is conservative for a wide band")),
    ];

    private static readonly Warning ExtrapolatedLevel =
        new("extrapolated_level", $"The remaining life is for a stress level outside the tested stress ratios or lives.");

    /// <param name="soFar">The load so far.</param>
    /// <param name="outcomes">The rules' outcomes.</param>
    /// <param name="statistics">The load statistics, with the open cycles and the level to go on with.</param>
    /// <param name="next">The level to go on with, after a stage.</param>
    public static List<Warning> Of(LoadSoFar soFar, Outcome[] outcomes, LoadStatistics statistics, Level? next)
    {
        List<Warning> warnings = [.. soFar.Setup.Warnings];
        statistics.Assumptions.AddWarnings(warnings);
        StrengthWarnings.Add(warnings, soFar, next);
        AddExtrapolation(warnings, outcomes, next);
        AddSignal(warnings, soFar);
        AddAssumptions(warnings, soFar);
        AddPiecewise(warnings, soFar, statistics.Profile, next);
        foreach (var run in soFar.Runs)
        {
            if (next is { } level && run.Failure is null && run.IsOverloadedBy(level))
            {
                var reason = FailureMessage.Overload(run, level.Cycle, soFar.Setup);
                warnings.Add(
                    new Warning("level_would_overload", $"By {run.Rule.Name}, no life remains at the last stage's level: {reason}"));
            }
        }

        return warnings;
    }

    private static Warning Gaussian(string method) => new(
        "gaussian_load_assumed",
        $"The stress is assumed to be stationary and Gaussian, and its cycles are estimated by {method}. They have no order, so only Miner's rule is meaningful.");

    private static void AddExtrapolation(List<Warning> warnings, Outcome[] outcomes, Level? next)
    {
        var share = outcomes.Max(outcome => outcome.ExtrapolatedShare);
        if (share >= NotableExtrapolation)
        {
            warnings.Add(new Warning(
                "extrapolated_damage", $"Up to {100 * share:F0} % of the damage is extrapolated beyond the tested stress ratios or lives."));
        }

        if (next is { Extrapolated: true } && Array.Exists(outcomes, outcome => outcome.Failure is null))
        {
            warnings.Add(ExtrapolatedLevel);
        }
    }

    private static void AddAssumptions(List<Warning> warnings, LoadSoFar soFar)
    {
        warnings.AddRange(soFar.EquivalentLoadWarnings);
        foreach (var (kind, warning) in SpectrumAssumptions)
        {
            if ((soFar.Totals.Spectra & kind) != 0)
            {
                warnings.Add(warning);
            }
        }
    }

    private static void AddPiecewise(List<Warning> warnings, LoadSoFar soFar, LoadProfile profile, Level? next)
    {
        if (soFar.Setup.Material is not PiecewiseMaterial material)
        {
            return;
        }

        if (soFar.PiecewiseTotals is { CyclesWithoutTension: > 0 and var cycles })
        {
            warnings.Add(new Warning(
                "cycles_without_tension",
                $"{cycles:#,0.#} cycles have no tension, so the mean-stress correction gives them no damage. Use FKM's correction to count them."));
        }

        if (profile.Weight > 0
            && material.IgnoredMeanWarning(Cycle.Unchecked(profile.Max / profile.Weight, profile.Min / profile.Weight)) is { } ignoredMean)
        {
            warnings.Add(ignoredMean);
        }

        if (LimitScatterWarning.Of(soFar, next) is { } limitScatter)
        {
            warnings.Add(limitScatter);
        }

        // A design spectrum usually ends with its smallest ranges, and those may lie below the cut-off.
        if (next is { Unlimited: true } && soFar.Totals.MinerSum > 0 && !soFar.State.AllFailed && !soFar.Setup.Settings.LoadRepeats)
        {
            warnings.Add(new Warning(
                "last_stage_does_no_damage",
                $"The remaining life is unlimited only because it assumes more cycles like the last stage, which does no damage. If the whole load comes again, ask for the continuation repeat.",
                "settings.continuation"));
        }
    }

    private static void AddSignal(List<Warning> warnings, LoadSoFar soFar)
    {
        var (state, halves) = (soFar.State, soFar.OpenLevels);
        warnings.AddRange(state.Counter?.Warnings ?? []);
        if (state.EndedSignalOverflowed && state.Counter is not { HasOverflowed: true })
        {
            warnings.Add(RainflowCounter.OverflowWarning);
        }

        if (state.Statistics.NoiseSum > NotableNoise * state.Statistics.Profile.Weight)
        {
            var share = Math.Min(1, state.Statistics.NoiseSum / state.Statistics.Profile.Weight);
            warnings.Add(new Warning(
                "small_cycles_dominate",
                $"{100 * share:F0} % of Miner's sum comes from cycles with a range below {state.Statistics.NoiseRange:G3} MPa. If those are noise, set a gate above their range.",
                "settings.signal.gate_mpa"));
        }

        if (state.Recent is not null && !state.AllFailed
            && TensorPrimitives.Sum<double>(halves.LifeShare.AsSpan(0, halves.Length)) is > NotableOpenSum and var open)
        {
            warnings.Add(new Warning(
                "open_cycles_matter",
                $"Half cycles that are still open hold {open:G2} of Miner's sum. The damage includes them, but a failure, and so each rule's remaining life, counts them only once they close."));
        }
    }
}
