using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Damage.Estimation;
using FatigueGrpc.Core.Damage.Forecasting;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Status;

/// <summary>Reads a state, without changing it, as a status.</summary>
internal static class StatusBuilder
{
    public static LifeStatus Build(LoadPipeline pipeline)
    {
        var (setup, state) = (pipeline.Setup, pipeline.State);
        var (statistics, cycles) = (state.Statistics.Copy(), state.CyclesApplied);
        var shown = WithOpenCycles(pipeline);
        if (state.Counter is not null)
        {
            statistics.Add(pipeline.Residue().Levels, state.CountedCycles);
        }

        if (state.LastStage is (_, var level))
        {
            statistics.Add(level, double.PositiveInfinity, cycles);
            var outcomes = Array.ConvertAll(shown, run => OutcomeOf(run, run.RemainingCycles(level), setup, level));
            return Assemble(pipeline, outcomes, statistics, cycles, LoadWarnings.Of(pipeline, outcomes, statistics, shown, level), level.Overload);
        }

        var forecast = state.Recent is null || state.AllFailed ? null : Forecast.Of(pipeline);
        var projected = new Outcome[shown.Length];
        for (var i = 0; i < shown.Length; i++)
        {
            var remaining = shown[i].Failure is null ? forecast?.RemainingCycles(state.Runs[i]) : 0;
            projected[i] = OutcomeOf(shown[i], remaining, setup) with { RemainingSeconds = SecondsOf(remaining, forecast, setup) };
        }

        var warnings = LoadWarnings.Of(pipeline, projected, statistics, shown, null);
        forecast?.AddWarnings(warnings);
        statistics.AddSteady(forecast?.ProfilePerCycle ?? default, double.PositiveInfinity, cycles);
        return Assemble(pipeline, projected, statistics, cycles, warnings, false) with { RecentCycles = forecast?.RecentCycles };
    }

    /// <summary>The status at the end of a repeated load, where each rule has failed the part or never will.</summary>
    public static LifeStatus BuildRepeated(LoadPipeline pipeline)
    {
        var state = pipeline.State;
        var outcomes = Array.ConvertAll(state.Runs, run => OutcomeOf(run, run.Failure is null ? double.PositiveInfinity : 0, pipeline.Setup));
        var cycles = state.Runs.Max(run => run.Failure?.Cycle) ?? state.CyclesApplied;
        return Assemble(pipeline, outcomes, state.Statistics, cycles, LoadWarnings.Of(pipeline, outcomes, state.Statistics, state.Runs, null), false);
    }

    /// <summary>Each rule's run with an open signal's halves applied to a copy. They declare no failure.</summary>
    public static DamageAccumulator[] WithOpenCycles(LoadPipeline pipeline)
    {
        if (pipeline.State.Counter is null || pipeline.State.AllFailed)
        {
            return pipeline.State.Runs;
        }

        var halves = pipeline.Residue().Levels;
        return Array.ConvertAll(pipeline.State.Runs, run =>
        {
            var copy = run.Copy();
            copy.Rule.ApplyOneByOne(ref copy.State, halves, 0, run.Failure is null ? halves.Length : 0);
            return copy;
        });
    }

    private static Outcome OutcomeOf(DamageAccumulator run, double? remaining, PredictionSetup setup, Level? level = null) => new()
    {
        Rule = run.Rule.Kind,
        Damage = run.DamageAt(level),
        RemainingCycles = remaining,
        ResidualTensileStrength = run.ResidualOf(setup.Material.Strengths?.Tensile),
        ResidualCompressiveStrength = run.ResidualOf(setup.Material.Strengths?.Compressive),
        Failure = run.Failure is { } failure ? failure with { Message = FailureMessage.Of(run, setup) } : null,
        ExtrapolatedShare = run.State.ExtrapolatedShare,
    };

    private static double? SecondsOf(double? cycles, Forecast? forecast, PredictionSetup setup) =>
        cycles < double.PositiveInfinity ? cycles * (cycles == 0 ? 0 : forecast?.SamplesPerCycle) / setup.Settings.Signal.SampleRate : null;

    private static LifeStatus Assemble(
        LoadPipeline pipeline, Outcome[] outcomes, LoadStatistics statistics, double cycles, List<Warning> warnings, bool nextOverloads) => new()
        {
            CyclesApplied = cycles,
            SamplesApplied = pipeline.State.Samples,
            StagesApplied = pipeline.State.Stages,
            Outcomes = outcomes,
            BestEstimate = EstimateOf(pipeline.Setup, outcomes, statistics, cycles, nextOverloads),
            Warnings = warnings,
        };

    private static BestEstimate? EstimateOf(PredictionSetup setup, Outcome[] outcomes, LoadStatistics statistics, double cycles, bool nextOverloads)
    {
        var (iso, miner) =
            (Array.Find(outcomes, outcome => outcome.Rule == Rule.IsoDamage), Array.Find(outcomes, outcome => outcome.Rule == Rule.Miner));
        if ((iso?.Failure?.Cycle ?? (cycles + iso?.RemainingCycles)) is not { } isoLife
            || (miner?.Failure?.Cycle ?? (cycles + miner?.RemainingCycles)) is not { } minerLife)
        {
            return null;
        }

        var endsInOverload = miner!.Failure is { } failure ? failure.Cause == FailureCause.Overload : nextOverloads;
        var hasRange = setup.Given.HasScatter && setup.Settings.Reliability is null;
        var basis = new EstimateBasis(
            isoLife, minerLife, statistics.LeastSumCycle ?? double.PositiveInfinity, endsInOverload, statistics.Profile, hasRange);
        return new BestEstimate(basis, setup.Given.Calibration);
    }
}
