using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Damage.Forecasting;

namespace FatigueGrpc.Core.Damage.Status;

/// <summary>Puts a life and its range into the units of the continuing load.</summary>
internal static class SummaryBuilder
{
    public static LifeSummary OfEstimate(BestEstimate estimate, double lifeUsed, double cyclesApplied, LoadPace? load)
    {
        LifeSpan? Beyond(double? total) => total is { } cycles ? SpanOf(Math.Max(0, cycles - cyclesApplied), load) : null;

        return Of(lifeUsed, Math.Max(0, estimate.Cycles - cyclesApplied), estimate.Cycles, load) with
        {
            Lower = Beyond(estimate.LowerCycles),
            Upper = Beyond(estimate.UpperCycles),
        };
    }

    /// <summary>A part whose life is F times the median has (F − life used) of a new median part's life left.</summary>
    /// <param name="rule">The rule that gave the life.</param>
    /// <param name="lifeUsed">The share of the life that is used.</param>
    /// <param name="remaining">The cycles that remain.</param>
    /// <param name="total">The cycles from the start of the load to the failure.</param>
    /// <param name="spread">F at the upper end of the 90 % range; null for a material without scatter.</param>
    /// <param name="load">The pace of the continuing load.</param>
    public static LifeSummary OfRule(Rule rule, double lifeUsed, double? remaining, double? total, double? spread, LoadPace? load)
    {
        LifeSpan? At(double? factor) => remaining is { } cycles && double.IsFinite(cycles) && lifeUsed < 1 && factor is { } life
            ? SpanOf(cycles * Math.Max(0, life - lifeUsed) / (1 - lifeUsed), load)
            : null;

        return Of(lifeUsed, remaining, total, load) with { Rule = rule, Lower = At(1 / spread), Upper = At(spread) };
    }

    private static LifeSummary Of(double lifeUsed, double? remaining, double? total, LoadPace? load) => new()
    {
        LifeUsed = lifeUsed,
        Failed = lifeUsed == 1 && remaining == 0,
        Remaining = remaining is { } cycles ? SpanOf(cycles, load) : null,

        // Only a repeated load has one pace from its first cycle on.
        Total = total is not { } life ? null : load?.Kind == Continuation.Repeat ? SpanOf(life, load) : new LifeSpan(life, null, null),
        Continuation = load?.Kind,
    };

    private static LifeSpan SpanOf(double cycles, LoadPace? load) => load?.SpanOf(cycles) ?? new(cycles, null, null);
}
