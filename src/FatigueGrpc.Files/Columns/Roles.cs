namespace FatigueGrpc.Files.Columns;

/// <summary>Which role the words of a heading give, and what the roles are called in messages.</summary>
internal static class Roles
{
    private const Terms Quantity = Terms.Stress | Terms.Force;
    private const Terms Labels = Terms.Specimen | Terms.Index | Terms.Block;
    private const Terms Qualifiers = Terms.Total | Terms.Cumulative | Terms.Counted | Terms.NaturalLog;

    public static Role Of(Terms terms, string unit)
    {
        var namesLoad = (terms & Quantity) != 0;
        var said = terms & ~(Quantity | Labels | Qualifiers);
        return (said & ~Terms.To) switch
        {
            // With a length for its unit, R is a notch's radius.
            Terms.Ratio when Units.IsLength(unit) => Role.None,
            Terms.Ratio or (Terms.Ratio | Terms.Min | Terms.Max) => Role.Ratio,
            Terms.Frequency or Terms.None when Units.Plain(unit) == "hz" => Role.Frequency,
            Terms.Frequency when unit.Length == 0 || Units.Hertz(unit) is not null => Role.Frequency,
            Terms.Density => Role.Psd,
            Terms.Material when !namesLoad => Role.Material,
            var rest when (rest & ~(Terms.Failure | Terms.Reversals)) == Terms.Cycles => Role.Cycles,
            var rest when (rest & ~(Terms.Failure | Terms.Reversals | Terms.Cycles)) == Terms.Log && !namesLoad => Role.LogCycles,
            Terms.Time or (Terms.Time | Terms.Failure) when unit.Length == 0 || Units.Seconds(unit) is not null => Role.Time,
            Terms.Runout or (Terms.Runout | Terms.Outcome) or (Terms.Runout | Terms.Flag) => Role.Runout,
            Terms.Failure | Terms.Flag => Role.Failed,
            Terms.Failure when !namesLoad && !terms.HasFlag(Terms.Index) => Role.Failed,
            Terms.Outcome or (Terms.Outcome | Terms.Failure) or (Terms.Runout | Terms.Failure) or (Terms.Runout | Terms.Unknown) =>
                Role.Outcome,
            Terms.None when !namesLoad && said == Terms.None =>
                terms.HasFlag(Terms.Specimen) ? Role.Specimen : (terms & Labels) == 0 ? Role.None : Role.Index,
            _ => LoadUnit.Find(unit) is null && Units.IsKnown(unit) ? Role.None : OfLoad(said),
        };
    }

    /// <summary>The role of a load of any quantity, by the words that say which measure of a cycle it is.</summary>
    public static Role OfLoad(Terms terms) => (terms & ~(Quantity | Labels | Qualifiers | Terms.Bin)) switch
    {
        Terms.None or Terms.Peak when terms.HasFlag(Terms.Bin) => Role.None,
        Terms.None or Terms.Peak => Role.Peak,
        Terms.Min when terms.HasFlag(Terms.Bin) => Role.From,
        Terms.Max when terms.HasFlag(Terms.Bin) => Role.To,
        Terms.Max or (Terms.Max | Terms.Peak) => Role.Max,
        Terms.Min or (Terms.Min | Terms.Peak) => Role.Min,
        Terms.Amplitude or (Terms.Amplitude | Terms.Peak) => Role.Amplitude,
        Terms.Range => Role.Range,
        Terms.Mean => Role.Mean,
        Terms.From => Role.From,
        Terms.To => Role.To,
        Terms.Range | Terms.From or Terms.Range | Terms.Min => Role.RangeFrom,
        Terms.Range | Terms.To or Terms.Range | Terms.Max => Role.RangeTo,
        Terms.Amplitude | Terms.From or Terms.Amplitude | Terms.Min => Role.AmplitudeFrom,
        Terms.Amplitude | Terms.To or Terms.Amplitude | Terms.Max => Role.AmplitudeTo,
        Terms.Mean | Terms.From or Terms.Mean | Terms.Min => Role.MeanFrom,
        Terms.Mean | Terms.To or Terms.Mean | Terms.Max => Role.MeanTo,
        Terms.Strength or Terms.Failure or (Terms.Strength | Terms.Failure) or (Terms.Failure | Terms.To) => Role.Strength,
        _ => Role.None,
    };

    public static string Meaning(this Role role) => role switch
    {
        Role.Max => "the maximum stress",
        Role.Min => "the minimum stress",
        Role.Peak => "the peak stress",
        Role.Amplitude or Role.Range or Role.Ratio => $"the stress {Word(role)}",
        Role.Mean => "the mean stress",
        Role.Cycles => "cycles",
        Role.LogCycles => "log10 of the cycles",
        Role.Strength => "the breaking stress",
        Role.Runout or Role.Outcome => "the mark of a run-out",
        Role.Failed => "the mark of a failure",
        Role.From => "the stress at which a cycle starts",
        Role.To => "the stress at which a cycle turns",
        Role.RangeFrom or Role.AmplitudeFrom or Role.MeanFrom => $"the lower edge of the {Word(role)[..^5]}",
        Role.RangeTo or Role.AmplitudeTo or Role.MeanTo => $"the upper edge of the {Word(role)[..^3]}",
        Role.Psd => "the spectral density",
        _ => $"the {Word(role)}",
    };

    /// <summary>The role as the user writes it before the = of <c>ROLE=NAME</c>.</summary>
    public static string Word(this Role role) => role switch
    {
        Role.Outcome => "runout",
        Role.Index => "specimen",
        _ => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(role.ToString()),
    };
}
