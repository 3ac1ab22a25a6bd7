using FatigueGrpc.Core.Damage.Forecasting;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Status;

/// <summary>Reads a state, without changing it, as a status.</summary>
internal static class StatusBuilder
{
    public static LifeStatus Build(LoadPipeline pipeline, bool survived)
    {
        var (soFar, state) = (new LoadSoFar(pipeline), pipeline.State);
        var next = NextLoad(soFar);
        var projection = new LifeProjection(soFar, next);
        var outcomes = new Outcome[soFar.Runs.Length];
        for (var i = 0; i < outcomes.Length; i++)
        {
            var remaining = projection.RemainingCycles(i);
            outcomes[i] = OutcomeOf(soFar.Runs[i], pipeline.Setup, state.LastStage?.Level) with
            {
                RemainingCycles = remaining,
                RemainingSeconds = remaining < double.PositiveInfinity ? remaining * next?.SecondsPerCycle : null,
                LifeUsed = projection.LifeUsed(i),
            };
        }

        var forecast = state.AllFailed ? null : next as Forecast;
        var warnings = LoadWarnings.Of(soFar, outcomes, projection.Statistics, state.LastStage?.Level);
        forecast?.AddWarnings(warnings);
        var (summary, repeated) = (projection.Summary(), RepeatedLoad(soFar));
        return TotalsOf(soFar, survived ? repeated ?? next : null) with
        {
            Outcomes = outcomes,
            BestEstimate = projection.BestEstimate,
            Summary = repeated is null
                ? summary
                : new LifeProjection(soFar, repeated).Summary() with { RecentLoadForecast = forecast is null ? null : summary.Remaining },
            RecentCycles = forecast?.RecentCycles,
            Warnings = warnings,
        };
    }

    /// <summary>The summary's life used. Under Miner's rule it needs no forecast.</summary>
    public static double LifeUsed(LoadPipeline pipeline)
    {
        var (soFar, setup) = (new LoadSoFar(pipeline), pipeline.Setup);
        var needsLoad = setup.SummaryRule is not { } rule || setup.Rules[rule].Kind != Rule.Miner;
        return new LifeProjection(soFar, needsLoad ? RepeatedLoad(soFar) ?? NextLoad(soFar) : null).Summary().LifeUsed;
    }

    /// <summary>The parts of a status that do not depend on the rules.</summary>
    /// <param name="soFar">The load so far.</param>
    /// <param name="survivorsLoad">The load that follows, where the survivor's estimate is asked for.</param>
    public static LifeStatus TotalsOf(LoadSoFar soFar, ContinuingLoad? survivorsLoad) => new()
    {
        CyclesApplied = soFar.Cycles,
        SamplesApplied = soFar.State.Samples,
        StagesApplied = soFar.State.Stages,
        DesignCheck = soFar.DesignCheck(),
        SurvivorEstimate = soFar.SurvivorEstimate(survivorsLoad),
        DamageByRange = soFar.DamageByRange,
        EquivalentLoads = soFar.EquivalentLoads,
    };

    /// <summary>The parts of an outcome that do not depend on the load that follows.</summary>
    public static Outcome OutcomeOf(DamageAccumulator run, PredictionSetup setup, Level? level) => new()
    {
        Rule = run.Rule.Kind,
        Damage = run.DamageAt(level),
        ResidualTensileStrength = run.ResidualOf(setup.Material.Strengths?.Tensile),
        ResidualCompressiveStrength = run.ResidualOf(setup.Material.Strengths?.Compressive),
        Failure = run.Failure is { } failure ? failure with { Message = FailureMessage.Of(run, setup) } : null,
        ExtrapolatedShare = run.State.ExtrapolatedShare,
    };

    private static ContinuingLoad? NextLoad(LoadSoFar soFar) => soFar.State.LastStage is (_, var level)
        ? new ConstantLoad(level, soFar.Statistics, soFar.Totals.LastSecondsPerCycle)
        : Forecast.Of(soFar.Setup, soFar.State, soFar.OpenLevels, soFar.Statistics);

    private static RepeatForecast? RepeatedLoad(LoadSoFar soFar) =>
        soFar.Setup.Settings.LoadRepeats && soFar.Repeated is { } load && (load.ServesEveryRule || !soFar.Setup.RepeatNeedsBins)
            ? load
            : null;
}
