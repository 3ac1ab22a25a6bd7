using FatigueGrpc.Core.Damage;

namespace FatigueGrpc.Server.Mapping;

/// <summary>A status's summary, design check and survivor's estimate, from Core to messages.</summary>
internal static class SummaryMapping
{
    public static V1.LifeSummary ToMessage(LifeSummary summary)
    {
        var message = new V1.LifeSummary
        {
            LifeUsed = summary.LifeUsed,
            Failed = summary.Failed,
            Unlimited = summary.Remaining?.Cycles is double.PositiveInfinity,
            Lower = ToMessage(summary.Lower),
            Upper = ToMessage(summary.Upper),
            Total = ToMessage(summary.Total),
            Rule = (V1.Rule)(summary.Rule ?? 0),
            Continuation = (V1.Continuation)(summary.Continuation ?? 0),
            RecentLoadForecast = ToMessage(summary.RecentLoadForecast),
        };
        if (summary.Remaining is { Cycles: < double.PositiveInfinity } remaining)
        {
            message.RemainingCycles = remaining.Cycles;
            remaining.Seconds.IfFinite(value => message.RemainingSeconds = value);
            remaining.Passes.IfFinite(value => message.RemainingPasses = value);
        }

        return message;
    }

    public static V1.DesignCheck ToMessage(DesignCheck check)
    {
        var message = new V1.DesignCheck
        {
            DamageSum = check.DamageSum,
            AllowedSum = check.AllowedSum,
            Passed = check.Passed,
            Overloaded = check.Overloaded,
            StressFactor = check.StressFactor,
            DesignFatigueFactor = check.DesignFatigueFactor,
            DamagePerPass = check.DamagePerPass,
        };
        check.DurationSeconds.IfFinite(value => message.DurationSeconds = value);
        check.LifeSeconds.IfFinite(value => message.LifeSeconds = value);
        check.LargestRange.IfFinite(value => message.LargestRangeMpa = value);
        check.EquivalentRange.IfFinite(value => message.EquivalentRangeMpa = value);
        if (check.BelowConstantAmplitudeLimit is { } below)
        {
            message.BelowConstantAmplitudeLimit = below;
        }

        return message;
    }

    public static V1.SurvivorEstimate ToMessage(SurvivorEstimate estimate)
    {
        var message = new V1.SurvivorEstimate { Unlimited = double.IsPositiveInfinity(estimate.RemainingCycles) };
        estimate.RemainingCycles.IfFinite(value => message.RemainingCycles = value);
        estimate.LowerCycles.IfFinite(value => message.LowerCycles = value);
        estimate.UpperCycles.IfFinite(value => message.UpperCycles = value);
        estimate.SecondsPerCycle.IfFinite(value => message.SecondsPerCycle = value);
        return message;
    }

    public static V1.RangeClass ToMessage(RangeClass each) =>
        new() { RangeFromMpa = each.From, RangeToMpa = each.To, Cycles = each.Cycles, Damage = each.Damage };

    private static V1.LifeSpan? ToMessage(LifeSpan? given)
    {
        if (given is not { Cycles: < double.PositiveInfinity } span)
        {
            return null;
        }

        var message = new V1.LifeSpan { Cycles = span.Cycles };
        span.Seconds.IfFinite(value => message.Seconds = value);
        span.Passes.IfFinite(value => message.Passes = value);
        return message;
    }
}
