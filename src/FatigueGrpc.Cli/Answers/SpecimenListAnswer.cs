using System.Text.RegularExpressions;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static partial class SpecimenListAnswer
{
    private const int MaxAlarmsShown = 10;

    public static Answer Of(List<Specimen> specimens, bool byLifeUsed)
    {
        // Programs get the order of the ids' bytes, as the service gives it. People get G2 before G10.
        List<Specimen> natural = [.. specimens.OrderBy(each => NaturalKey(each.Group), StringComparer.Ordinal)
            .ThenBy(each => NaturalKey(each.Id), StringComparer.Ordinal)];
        List<Specimen> worstFirst = [.. natural.OrderByDescending(specimen => LifeUsed(specimen) ?? 0)];
        var (shown, exact) = byLifeUsed ? (worstFirst, worstFirst) : (natural, specimens);
        var alarms = worstFirst.SelectMany(SpecimenText.RaisedAlarms).ToList();
        var headline = Format.Count(specimens.Count, "specimen")
            + (alarms.Count > 0 ? $", with {Format.Count(alarms.Count, "raised alarm")}." : ".")
            + (worstFirst.Find(specimen => specimen.Outcome is null) is { } worst && LifeUsed(worst) is > 0 and var used
                ? $" The most life used is {Format.LifeUsed(used)}, by {worst.Id}."
                : "");
        return new("Specimens", headline, new ListSpecimensResponse { Specimens = { exact } })
        {
            Details =
            [
                .. alarms.Take(MaxAlarmsShown),
                .. alarms.Count > MaxAlarmsShown ? ["`fatigue specimens show` gives the other alarms."] : Array.Empty<string>(),
                .. specimens.SelectMany(specimen => specimen.Status.Warnings).Where(warning => warning.Code == "state_damaged")
                    .Select(warning => warning.Message),
            ],
            Tables = [ForPeople(shown)],
            CsvTable = ForPrograms(exact),
        };
    }

    private static double? LifeUsed(Specimen specimen) => specimen.Status?.Summary?.LifeUsed;

    private static string NaturalKey(string name) => Digits().Replace(name.ToUpperInvariant(), digits => digits.Value.PadLeft(20, '0'));

    private static Table<Specimen> ForPeople(List<Specimen> specimens) => Table.Of("Specimens", specimens)
        .Text("specimen_id", "Specimen", specimen => specimen.Id)
        .Text("group", "Group", specimen => specimen.Group)
        .Text("state", "State", specimen =>
            EnumName.Of(SpecimenText.State(specimen)) + (SpecimenText.Raised(specimen).Any() ? ", ALARM" : ""))
        .Number("life_used", "Life used", "", LifeUsed, Format.LifeUsed)
        .Cycles("cycles_applied", "Applied", specimen => specimen.Status?.CyclesApplied)
        .Text("remaining", "Remaining", specimen =>
            specimen.Outcome is { } outcome ? SpecimenText.Outcome(outcome) : SpecimenText.Remaining(specimen.Status));

    // The columns up to the time are about the rule that leaves the least life.
    private static Table<Specimen> ForPrograms(List<Specimen> specimens) => Table.Of("Specimens", specimens)
        .Text("specimen_id", null, specimen => specimen.Id)
        .Text("material", null, specimen => specimen.Material.Name)
        .Text("labels", null, SpecimenText.Labels)
        .Cycles("cycles_applied", null, specimen => specimen.Status?.CyclesApplied)
        .Text("rule", null, specimen => Worst(specimen) is { } worst ? EnumName.Of(worst.Rule) : "")
        .Number("damage", null, specimen => Worst(specimen)?.Damage)
        .Cycles("remaining_cycles", null, specimen => Worst(specimen) is { HasRemainingCycles: true } worst ? worst.RemainingCycles : null)
        .Flag("failed", null, specimen => Worst(specimen)?.Failure is not null)
        .Text("load_time_utc", null, specimen => SpecimenText.Time(specimen.LoadTime))
        .Text("group", null, specimen => specimen.Group)
        .Text("state", null, specimen => EnumName.Of(SpecimenText.State(specimen)))
        .Number("life_used", null, LifeUsed)
        .Cycles("summary_remaining_cycles", null, specimen =>
            specimen.Status?.Summary is { HasRemainingCycles: true } life ? life.RemainingCycles : null)
        .Number("summary_remaining_seconds", null, specimen =>
            specimen.Status?.Summary is { HasRemainingSeconds: true } life ? life.RemainingSeconds : null)
        .Number("raised_alarms", null, specimen => SpecimenText.Raised(specimen).Count())
        .Cycles("outcome_cycles", null, specimen => specimen.Outcome?.Cycles);

    private static Outcome? Worst(Specimen specimen) =>
        specimen.Status?.Outcomes.MinBy(outcome => outcome.HasRemainingCycles ? outcome.RemainingCycles : double.PositiveInfinity);

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
