using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>A status's summary in sentences that need no knowledge of the damage rules.</summary>
internal static class LifeText
{
    // A smaller difference is lost in the scatter of any fatigue life.
    private const double NotableForecastRatio = 1.5;

    // Over more passes than this, it matters little where in a pass the damage is done.
    private const double FewPasses = 10;

    public static string Headline(LifeStatus status, bool repeated = false) => status.Summary switch
    {
        null => "The server gives no summary. The table has the result of each damage rule.",
        { Failed: true, Total: { HasCycles: true } total } when !repeated =>
            $"Life used: 100 %. The predicted life ends after {Spans(total)}.",
        { Failed: true } when !repeated => "Life used: 100 %. The predicted life is used up.",
        { Unlimited: true } when repeated => "Life under the repeated load: unlimited.",
        { Total: { } total } when repeated => $"Life under the repeated load: {Span(total)}{TotalRange(status)}.",
        { Unlimited: true } summary => $"{Used(summary)}Remaining life: unlimited.",
        { HasRemainingCycles: true } summary =>
            $"{Used(summary)}Remaining life: {Span(Remaining(summary))}{Range(summary.Lower, summary.Upper)}.",
        _ => "The load has no cycle yet, so there is no remaining life to give.",
    };

    /// <summary>The load that the headline assumes, with the headline's life in its other units.</summary>
    public static string? Assumption(LifeStatus status, bool repeated, bool isSpectrum)
    {
        if (status.Summary is not { } summary || summary.Failed || !(summary.HasRemainingCycles || summary.Unlimited))
        {
            return null;
        }

        var load = status is { SamplesApplied: > 0, StagesApplied: 0 } ? "record" : "load";
        if (repeated)
        {
            return summary.Total is null ? $"The {load} does no damage." : $"That is {string.Join(" or ", Others(summary.Total))}.";
        }

        var assumption = summary.Continuation switch
        {
            Continuation.Repeat => $"the {load} repeats",
            Continuation.RecentLoad => $"the load continues like its last {Format.Rounded(status.RecentCycles, "cycle")}",
            _ => isSpectrum ? "the load continues unchanged" : "the load continues at the level of its last stage",
        };
        return summary.Unlimited ? $"This assumes that {assumption}, which does no damage."
            : Others(Remaining(summary)) is [_, ..] others ? $"That is {string.Join(" or ", others)}, if {assumption}."
            : $"This assumes that {assumption}.";
    }

    public static string? MedianLimit(IEnumerable<Warning> warnings) => warnings.Any(warning => warning.Code == "fatigue_limit_scatter")
        ? "This holds for a part with the median fatigue limit, and a weaker one can fail far earlier. "
            + "For a safe life, give --survival-probability."
        : null;

    /// <summary>How a life of few passes was put into time, unless it ends at a known sample.</summary>
    public static string? TimeWithinLoad(LifeStatus status, bool repeated)
    {
        if (status.Summary?.Total is not { HasSeconds: true, HasPasses: true, Passes: < FewPasses } total)
        {
            return null;
        }

        var failures = status.Outcomes.Select(outcome => outcome.Failure).OfType<Failure>().ToList();
        var endsAtFailure = failures.Exists(failure => failure.Cycle == total.Cycles);
        return status switch
        {
            { StagesApplied: 0 } => endsAtFailure ? null : "The time is interpolated, as if the damage were spread evenly over the record.",
            { StagesApplied: 1, SamplesApplied: 0 } => null,
            { SamplesApplied: 0, DesignCheck.Overloaded: false, Summary.Rule: Rule.Miner } =>
                "The stages are taken as evenly mixed over their duration." + (failures is [var first, ..] && !repeated
                    ? $" In the order written, the damage sum reaches 1 after {Format.Rounded(first.Cycle, "cycle")}."
                    : ""),
            _ => "The time assumes that every cycle lasts equally long.",
        };
    }

    public static string Applied(LifeStatus status, bool repeated, bool isSpectrum)
    {
        (long Count, string Noun)[] kinds = [(isSpectrum ? 0 : status.StagesApplied, "stage"), (status.SamplesApplied, "sample")];
        var load = string.Join(" and ", kinds.Where(kind => kind.Count > 0).Select(kind => Format.Count(kind.Count, kind.Noun)));
        if (repeated)
        {
            var used = status.Summary is { HasLifeUsed: true } first
                ? $" The first uses {Format.LifeUsed(first.LifeUsed)} of the life."
                : "";
            return $"{(load.Length > 0 ? $"A pass has {load}." : "A pass is the whole load.")}{used}";
        }

        var applied = load.Length > 0 ? $"Applied so far: {Format.Count(status.CyclesApplied, "cycle")} in {load}."
            : status.CyclesApplied > 0 ? $"Applied so far: {Format.Rounded(status.CyclesApplied, "cycle")}."
            : "No load has been applied yet.";
        return status is { Summary: { Failed: false, Total: { } total }, CyclesApplied: > 0 }
            ? $"{applied} Total life: {Span(total)}."
            : applied;
    }

    public static string? Forecast(LifeStatus status) =>
        status.Summary is { Failed: false, RecentLoadForecast: { HasCycles: true } forecast } summary
        && (summary.Unlimited || forecast.Cycles > NotableForecastRatio * summary.RemainingCycles
            || summary.RemainingCycles > NotableForecastRatio * forecast.Cycles)
            ? $"A forecast from the last {Format.Rounded(status.RecentCycles, "cycle")} leaves {Span(forecast)} instead; it does not "
                + "repeat the record, and allows for peaks higher than any seen."
            : null;

    public static string? Survivor(SurvivorEstimate? estimate)
    {
        if (estimate is not { HasRemainingCycles: true })
        {
            return null;
        }

        double? period = estimate.HasSecondsPerCycle ? estimate.SecondsPerCycle : null;
        return "The part has survived so far, so it is not one of the weakest. By Miner's rule it then has about "
            + $"{Span(SpanOf(estimate.RemainingCycles, period))} left{Range(estimate.LowerCycles, estimate.UpperCycles, period)}. "
            + "Plan with the lower end, since the median is often too long.";
    }

    /// <summary>Which damage rule the headline follows.</summary>
    public static string? Basis(LifeStatus status) => status.Summary switch
    {
        null or { HasRemainingCycles: false, Unlimited: false, Failed: false } => null,
        { Rule: Rule.Unspecified } => "This is the best estimate, made from the iso-damage rule and Miner's rule.",
        { Rule: Rule.Miner } => "The life follows Miner's rule.",
        { Rule: var rule } => $"The life follows the {EnumName.Of(rule)} rule.",
    };

    /// <summary>A life in the unit that people plan in: time where it is known, and otherwise cycles.</summary>
    public static string Span(LifeSpan span) => span.HasSeconds ? Format.Duration(span.Seconds) : Format.Rounded(span.Cycles, "cycle");

    public static LifeSpan Remaining(LifeSummary summary)
    {
        var span = new LifeSpan { Cycles = summary.RemainingCycles };
        if (summary.HasRemainingSeconds)
        {
            span.Seconds = summary.RemainingSeconds;
        }

        if (summary.HasRemainingPasses)
        {
            span.Passes = summary.RemainingPasses;
        }

        return span;
    }

    private static string Used(LifeSummary summary) => summary.HasLifeUsed ? $"Life used: {Format.LifeUsed(summary.LifeUsed)}. " : "";

    private static string Spans(LifeSpan span) => span.HasSeconds ? $"{Span(span)} ({Format.Rounded(span.Cycles, "cycle")})" : Span(span);

    private static List<string> Others(LifeSpan span) =>
    [
        .. span.HasSeconds ? [Format.Rounded(span.Cycles, "cycle")] : Array.Empty<string>(),
        .. span.HasPasses ? [Format.Rounded(span.Passes, "pass", "passes")] : Array.Empty<string>(),
    ];

    private static string TotalRange(LifeStatus status) =>
        status is { BestEstimate: { HasLowerCycles: true, HasUpperCycles: true } best, Summary.Total: var total }
        && status.Summary.Rule == Rule.Unspecified
            ? Range(best.LowerCycles, best.UpperCycles, total is { HasSeconds: true, Cycles: > 0 } ? total.Seconds / total.Cycles : null)
            : "";

    private static string Range(double lowerCycles, double upperCycles, double? secondsPerCycle) =>
        Range(SpanOf(lowerCycles, secondsPerCycle), SpanOf(upperCycles, secondsPerCycle));

    private static LifeSpan SpanOf(double cycles, double? secondsPerCycle) =>
        secondsPerCycle is { } each ? new() { Cycles = cycles, Seconds = cycles * each } : new() { Cycles = cycles };

    private static string Range(LifeSpan? lower, LifeSpan? upper) => (lower, upper) switch
    {
        ({ HasSeconds: true }, { HasSeconds: true }) =>
            $" (90 % range: {Format.Duration(lower.Seconds)} to {Format.Duration(upper.Seconds)})",
        ({ HasCycles: true }, { HasCycles: true }) => $" (90 % range: {Format.Short(lower.Cycles)} to {Format.Short(upper.Cycles)} cycles)",
        _ => "",
    };
}
