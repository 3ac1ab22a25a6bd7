using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Damage.Forecasting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>Reads a state, without changing it, as a status.</summary>
internal static class StatusBuilder
{
    public static LifeStatus Build(LoadRoad road)
    {
        var (model, state) = (road.Model, road.State);
        var (ledger, cycles) = (state.Ledger, state.CyclesApplied);
        var shown = WithOpenCycles(road);
        if (state.Counter is not null)
        {
            ledger.Add(road.OpenLevels(), state.CountedCycles);
        }

        if (state.LastStage is (_, var level))
        {
            ledger.Add(level, double.PositiveInfinity, cycles);
            var outcomes = Array.ConvertAll(shown, run => OutcomeOf(run, run.RemainingCycles(level), model, level));
            return Assemble(road, outcomes, ledger, cycles, LoadWarnings.Of(road, outcomes, ledger, shown, level), level.Overload);
        }

        var forecast = state.Recent is null || state.AllFailed ? null : Forecast.Of(road);
        var projected = new Outcome[shown.Length];
        for (var i = 0; i < shown.Length; i++)
        {
            var remaining = shown[i].Failure is null ? forecast?.RemainingCycles(state.Runs[i]) : 0;
            projected[i] = OutcomeOf(shown[i], remaining, model) with { RemainingSeconds = SecondsOf(remaining, forecast, model) };
        }

        var warnings = LoadWarnings.Of(road, projected, ledger, shown, null);
        forecast?.AddWarnings(warnings);
        ledger.AddSteady(forecast?.ProfilePerCycle ?? default, double.PositiveInfinity, cycles);
        return Assemble(road, projected, ledger, cycles, warnings, false) with { RecentCycles = forecast?.RecentCycles };
    }

    /// <summary>The status at the end of a repeated load, where each rule has failed the part or never will.</summary>
    public static LifeStatus BuildRepeated(LoadRoad road)
    {
        var state = road.State;
        var outcomes = Array.ConvertAll(state.Runs, run => OutcomeOf(run, run.Failure is null ? double.PositiveInfinity : 0, road.Model));
        var cycles = state.Runs.Max(run => run.Failure?.Cycle) ?? state.CyclesApplied;
        return Assemble(road, outcomes, state.Ledger, cycles, LoadWarnings.Of(road, outcomes, state.Ledger, state.Runs, null), false);
    }

    /// <summary>Each rule's run with an open signal's halves applied to a copy. They declare no failure.</summary>
    public static RuleRun[] WithOpenCycles(LoadRoad road)
    {
        if (road.State.Counter is null || road.State.AllFailed)
        {
            return road.State.Runs;
        }

        var halves = road.OpenLevels();
        return Array.ConvertAll(road.State.Runs, run =>
        {
            var copy = run.Copy();
            copy.Rule.ApplyOneByOne(ref copy.State, halves, 0, run.Failure is null ? halves.Length : 0);
            return copy;
        });
    }

    private static Outcome OutcomeOf(RuleRun run, double? remaining, LifeModel model, Level? level = null) => new()
    {
        Rule = run.Rule.Kind,
        Damage = run.DamageAt(level),
        RemainingCycles = remaining,
        ResidualTensileStrength = run.ResidualOf(model.Material.Strengths?.Tensile),
        ResidualCompressiveStrength = run.ResidualOf(model.Material.Strengths?.Compressive),
        Failure = run.Failure is { } failure ? failure with { Message = FailureWords.Of(run, model) } : null,
        ExtrapolatedShare = run.State.ExtrapolatedShare,
    };

    private static double? SecondsOf(double? cycles, Forecast? forecast, LifeModel model) =>
        cycles < double.PositiveInfinity ? cycles * (cycles == 0 ? 0 : forecast?.SamplesPerCycle) / model.Settings.Signal.SampleRate : null;

    private static LifeStatus Assemble(
        LoadRoad road, Outcome[] outcomes, in LoadLedger ledger, double cycles, List<Warning> warnings, bool nextOverloads) => new()
        {
            CyclesApplied = cycles,
            SamplesApplied = road.State.Samples,
            StagesApplied = road.State.Stages,
            Outcomes = outcomes,
            BestEstimate = EstimateOf(road.Model, outcomes, ledger, cycles, nextOverloads),
            Warnings = warnings,
        };

    private static BestEstimate? EstimateOf(LifeModel model, Outcome[] outcomes, in LoadLedger ledger, double cycles, bool nextOverloads)
    {
        var (iso, miner) =
            (Array.Find(outcomes, outcome => outcome.Rule == Rule.IsoDamage), Array.Find(outcomes, outcome => outcome.Rule == Rule.Miner));
        if ((iso?.Failure?.Cycle ?? (cycles + iso?.RemainingCycles)) is not { } isoLife
            || (miner?.Failure?.Cycle ?? (cycles + miner?.RemainingCycles)) is not { } minerLife)
        {
            return null;
        }

        var endsInOverload = miner!.Failure is { } failure ? failure.Cause == FailureCause.Overload : nextOverloads;
        var hasRange = model.Given.HasScatter && model.Settings.Reliability is null;
        var basis = new EstimateBasis(
            isoLife, minerLife, ledger.LeastSumCycle ?? double.PositiveInfinity, endsInOverload, ledger.Profile, hasRange);
        return new BestEstimate(basis, model.Given.Calibration);
    }
}
