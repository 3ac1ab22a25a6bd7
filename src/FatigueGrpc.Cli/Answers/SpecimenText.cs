using System.Globalization;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using Google.Protobuf.WellKnownTypes;

namespace FatigueGrpc.Cli.Answers;

/// <summary>A tracked specimen's state, alarms and outcome in words.</summary>
internal static class SpecimenText
{
    // As the contract's SPECIMEN_STATE_QUIET has it.
    private const double DefaultQuietSeconds = 10;

    public static IEnumerable<Alarm> Raised(Specimen specimen) => specimen.Alarms.Where(alarm => alarm.AcknowledgeTime is null);

    public static IEnumerable<string> RaisedAlarms(Specimen specimen) => Raised(specimen).Select(alarm => Alarm(specimen, alarm));

    public static string Alarm(Specimen specimen, Alarm alarm) =>
        $"ALARM {alarm.Number} of {specimen.Id}, raised {Time(alarm.RaiseTime)} UTC: {alarm.Message}";

    /// <summary>By this machine's clock.</summary>
    public static SpecimenState State(Specimen specimen) => specimen switch
    {
        { Outcome.Kind: SpecimenOutcomeKind.Broken } => SpecimenState.Broken,
        { Outcome: not null } => SpecimenState.Stopped,
        { LoadTime: null } => SpecimenState.New,
        _ => (DateTimeOffset.UtcNow - specimen.LoadTime.ToDateTimeOffset()).TotalSeconds
            < (specimen.AlarmSettings is { HasQuietSeconds: true } own ? own.QuietSeconds : DefaultQuietSeconds)
                ? SpecimenState.Running
                : SpecimenState.Quiet,
    };

    /// <summary>One state of a watched specimen.</summary>
    public static string Line(Specimen specimen, bool withId)
    {
        var status = specimen.Status;
        string?[] parts =
        [
            (specimen.LoadTime ?? specimen.CreateTime).ToDateTimeOffset().ToLocalTime().ToString("HH:mm:ss", CultureInfo.InvariantCulture),
            withId ? specimen.Id : null,
            $"cycle {Format.Cycles(status.CyclesApplied)}",
            status.Summary is { } summary ? $"life used {Format.LifeUsed(summary.LifeUsed)}" : null,
            specimen.Outcome is not null
                ? Outcome(specimen.Outcome)
                : Remaining(status) is [_, ..] remaining ? $"remaining {remaining}" : null,
            .. status.Outcomes.Select(outcome => $"{EnumName.Of(outcome.Rule)} {Format.Short(outcome.Damage)}"
                + (outcome.Failure is { } failure ? $" (FAILED at {Format.Cycles(failure.Cycle)})" : "")),
        ];
        return string.Join("  ", parts.OfType<string>());
    }

    /// <summary>
    /// What remains in a few words. Past the predicted failure it is the survivor's estimate, never without its lower end.
    /// </summary>
    public static string Remaining(LifeStatus? status) => status switch
    {
        { Summary.Failed: true, SurvivorEstimate: { HasRemainingCycles: true } survivor } =>
            $"{Span(survivor, survivor.RemainingCycles)} as a survivor (lower end {Span(survivor, survivor.LowerCycles)})",
        { Summary.Failed: true } => "past the predicted life",
        { Summary.Unlimited: true } => "unlimited",
        { Summary: { HasRemainingSeconds: true } summary } => Format.Duration(summary.RemainingSeconds),
        { Summary: { HasRemainingCycles: true } summary } => $"{Format.Short(summary.RemainingCycles)} cycles",
        _ => "",
    };

    public static string Outcome(SpecimenOutcome outcome) =>
        $"{(outcome.Kind == SpecimenOutcomeKind.Broken ? "broke" : "stopped unbroken")} at cycle {Format.Cycles(outcome.Cycles)}";

    public static IEnumerable<string> Details(Specimen specimen)
    {
        var group = specimen.Group.Length > 0 ? $" in the group {specimen.Group}" : "";
        var material = MaterialText.Name(specimen.Material);
        yield return $"Specimen {specimen.Id}{group}, of {material}, was created {Time(specimen.CreateTime)} UTC"
            + (specimen.LoadTime is null ? "." : $" and last loaded {Time(specimen.LoadTime)} UTC.");
        if (specimen.Outcome is { } outcome)
        {
            yield return $"Recorded outcome: {Outcome(outcome)}. {outcome.Note}".TrimEnd();
        }

        if (specimen.AlarmSettings is { } settings)
        {
            string?[] causes =
            [
                settings.LifeUsedLevels.Count > 0
                    ? $"at {string.Join(", ", settings.LifeUsedLevels.Select(Format.Probability))} of the life"
                    : null,
                settings.HasQuietSeconds ? $"after {Format.Duration(settings.QuietSeconds)} without load" : null,
            ];
            yield return $"Alarms are set {string.Join(", and ", causes.OfType<string>())}.";
        }

        foreach (var alarm in specimen.Alarms.Where(alarm => alarm.AcknowledgeTime is not null))
        {
            yield return $"Alarm {alarm.Number} was acknowledged {Time(alarm.AcknowledgeTime)} UTC: {alarm.Message}";
        }

        if (specimen.Labels.Count > 0)
        {
            yield return $"Labels: {Labels(specimen)}";
        }
    }

    public static string Labels(Specimen specimen) =>
        string.Join(
            ", ", specimen.Labels.OrderBy(label => label.Key, StringComparer.Ordinal).Select(label => $"{label.Key}={label.Value}"));

    public static string Time(Timestamp? time) => time?.ToDateTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) ?? "";

    private static string Span(SurvivorEstimate survivor, double cycles) =>
        survivor.HasSecondsPerCycle ? Format.Duration(cycles * survivor.SecondsPerCycle) : $"{Format.Short(cycles)} cycles";
}
