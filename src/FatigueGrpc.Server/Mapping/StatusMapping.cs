using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Damage;

namespace FatigueGrpc.Server.Mapping;

/// <summary>
/// Statuses, from Core to messages. An infinite life becomes the flag <c>unlimited</c>. The two Rule enums share their numbers.
/// </summary>
internal static class StatusMapping
{
    public static V1.LifeStatus ToMessage(LifeStatus status, LoadReport? report = null)
    {
        var message = new V1.LifeStatus
        {
            CyclesApplied = status.CyclesApplied,
            SamplesApplied = status.SamplesApplied,
            StagesApplied = status.StagesApplied,
            BestEstimate = status.BestEstimate is { } estimate ? ToMessage(estimate) : null,
            Outcomes = { status.Outcomes.Select(outcome => ToMessage(outcome, report)) },
            Warnings = { status.Warnings.Select(WarningMapping.ToMessage) },
            Summary = SummaryMapping.ToMessage(status.Summary),
            DesignCheck = status.DesignCheck is { } check ? SummaryMapping.ToMessage(check) : null,
            SurvivorEstimate = status.SurvivorEstimate is { } survivor ? SummaryMapping.ToMessage(survivor) : null,
            DamageByRange = { status.DamageByRange.Select(SummaryMapping.ToMessage) },
            EquivalentLoads = { status.EquivalentLoads.Select(EquivalentLoadMapping.ToMessage) },
        };
        status.RecentCycles.IfFinite(value => message.RecentCycles = value);
        return message;
    }

    public static V1.BestEstimate ToMessage(BestEstimate estimate)
    {
        var message = new V1.BestEstimate { Unlimited = double.IsPositiveInfinity(estimate.Cycles) };
        estimate.Cycles.IfFinite(value => message.Cycles = value);
        estimate.LowerCycles.IfFinite(value => message.LowerCycles = value);
        estimate.UpperCycles.IfFinite(value => message.UpperCycles = value);
        return message;
    }

    private static V1.Outcome ToMessage(Outcome outcome, LoadReport? report)
    {
        var message = new V1.Outcome
        {
            Rule = (V1.Rule)outcome.Rule,
            Damage = outcome.Damage,
            LifeUsed = outcome.LifeUsed,
            Unlimited = outcome.RemainingCycles is double.PositiveInfinity,
            ExtrapolatedShare = outcome.ExtrapolatedShare,
            Failure = outcome.Failure is { } failure ? ToMessage(failure) : null,
        };
        outcome.RemainingCycles.IfFinite(value => message.RemainingCycles = value);
        outcome.RemainingSeconds.IfFinite(value => message.RemainingSeconds = value);
        outcome.ResidualTensileStrength.IfFinite(value => message.ResidualTensileStrengthMpa = value);
        outcome.ResidualCompressiveStrength.IfFinite(value => message.ResidualCompressiveStrengthMpa = value);
        if (report is not null)
        {
            message.Stages.AddRange(report.StagesOf(outcome.Rule).Select(ToMessage));
            message.Trace.AddRange(report.TraceOf(outcome.Rule).Select(ToMessage));
        }

        return message;
    }

    private static V1.Failure ToMessage(Failure failure)
    {
        var message = new V1.Failure { Cause = (V1.FailureCause)failure.Cause, Cycle = failure.Cycle, Message = failure.Message };
        failure.CompletedPasses.IfFinite(value => message.CompletedPasses = value);
        if (failure.Stage is { } stage)
        {
            message.Stage = stage;
        }

        if (failure.Sample is { } sample)
        {
            message.Sample = sample;
        }

        return message;
    }

    private static V1.StageOutcome ToMessage(StageOutcome stage)
    {
        var message = new V1.StageOutcome
        {
            Damage = stage.Damage,
            Unlimited = double.IsPositiveInfinity(stage.CyclesToFailure),
            Extrapolated = stage.Level.Extrapolated,
            PeakStressMpa = stage.Level.PeakStress,
        };
        stage.CyclesToFailure.IfFinite(value => message.CyclesToFailure = value);
        stage.LifeUsed.IfFinite(value => message.LifeUsed = value);
        stage.EntryCycles.IfFinite(value => message.EntryCycles = value);
        stage.RemainingCycles.IfFinite(value => message.RemainingCycles = value);
        return message;
    }

    private static V1.TracePoint ToMessage(TracePoint point)
    {
        var message = new V1.TracePoint { CyclesApplied = point.CyclesApplied, Damage = point.Damage };
        point.LifeUsed.IfFinite(value => message.LifeUsed = value);
        point.ResidualTensileStrength.IfFinite(value => message.ResidualTensileStrengthMpa = value);
        point.ResidualCompressiveStrength.IfFinite(value => message.ResidualCompressiveStrengthMpa = value);
        return message;
    }
}
