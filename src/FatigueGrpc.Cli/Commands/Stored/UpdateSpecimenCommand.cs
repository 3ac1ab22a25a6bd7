using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Cli.Commands.Stored;

internal sealed class UpdateSpecimenCommand : StoreCommand
{
    private readonly SpecimenSelection selection = new("--in-group");
    private readonly Option<string> group = Flag.Text("--group", "NAME", "Move it to this group. An empty name takes it out of its group.");
    private readonly Option<KeyValuePair<string, string>[]> labels = Flag.Pairs(
        "--label", "Set these labels, and keep the others.", (text, _) => text);
    private readonly Option<string[]> removedLabels = new("--remove-label")
    {
        Description = "Remove these labels.",
        HelpName = "NAME...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<double[]> levels = Flag.Numbers(
        "--alarm", "SHARE", "Replace the levels of life used that raise an alarm, such as 0.8.");
    private readonly Option<double?> quiet = Flag.Number("--quiet-alarm", "SECONDS", "Raise an alarm when no load arrives for this long.");
    private readonly Option<bool> noAlarms = Flag.Switch(
        "--no-alarms", "Remove the alarm settings. Raised alarms stay until they are acknowledged.");
    private readonly Option<bool> broken = Flag.Switch("--broken", "Record that it broke.");
    private readonly Option<bool> stopped = Flag.Switch("--stopped", "Record that its test was stopped with the specimen unbroken.");
    private readonly Option<double?> cycles = Flag.Number(
        "--cycles", "N", "The cycle at which it broke or was stopped. Default: the one recorded, or else the cycles so far.");
    private readonly Option<string> note = Flag.Text("--note", "TEXT", "A note on the outcome, such as where the crack started.");
    private readonly Option<bool> noOutcome = Flag.Switch("--no-outcome", "Remove an outcome that was recorded by mistake.");

    public UpdateSpecimenCommand()
        : base("update", "Change a specimen's group, labels or alarms, or record how its test ended.",
            "specimens update A1 --alarm 0.5 0.8 --quiet-alarm 60",
            "specimens update A1 --broken --cycles 182000",
            "specimens update --in-group girder --label rig=3")
    {
        Accept([.. selection.All, group, labels, removedLabels]);
        Accept("Alarms", [levels, quiet, noAlarms]);
        Accept("Outcome", [broken, stopped, cycles, note, noOutcome]);
        Accept("Output and server", [Output.Json, .. Server.All]);
    }

    public override async Task RunAsync(Session session)
    {
        selection.Check(session);
        var request = Read(session);
        var client = await ConnectAsync(session);
        List<Specimen> updated = [];
        List<(string, SpecimenOutcome?)> targets = [];
        foreach (var id in await selection.IdsAsync(session, client))
        {
            targets.Add((id, await OutcomeAsync(session, id)));
        }

        foreach (var (id, outcome) in targets)
        {
            (request.Specimen.Id, request.Specimen.Outcome) = (id, outcome);
            updated.Add((await client.UpdateSpecimenAsync(request, session.Cancellation)).Specimen);
            session.HowToResume = $"The specimens up to {id} were updated. It is safe to run the command again.";
        }

        session.HowToResume = null;
        var isGroup = selection.IsGroup(session);
        IMessage response = isGroup
            ? new ListSpecimensResponse { Specimens = { updated } }
            : new UpdateSpecimenResponse { Specimen = updated[0] };
        var headline = $"Updated {(isGroup ? Format.Count(updated.Count, "specimen") : updated[0].Id)}.";
        await Output.DeliverAsync(session, new Answer(Name, headline, response)
        {
            Details = [.. updated.SelectMany(SpecimenText.RaisedAlarms), .. isGroup ? [] : SpecimenText.Details(updated[0])],
        });
    }

    // What the flags leave out of an outcome is kept, unless it becomes an outcome of the other kind.
    private async Task<SpecimenOutcome?> OutcomeAsync(Session session, string id)
    {
        SpecimenOutcomeKind? kind =
            session.Get(broken) ? SpecimenOutcomeKind.Broken : session.Get(stopped) ? SpecimenOutcomeKind.Stopped : null;
        if (kind is null && !session.Has(cycles) && !session.Has(note))
        {
            return null;
        }

        var client = await session.ClientAsync();
        var recorded = (await client.GetSpecimenAsync(new GetSpecimenRequest { SpecimenId = id }, session.Cancellation)).Specimen.Outcome;
        var outcome = recorded is not null && (kind ?? recorded.Kind) == recorded.Kind ? recorded : new()
        {
            Kind = kind ?? throw new BadInputException(
                $"{id} has no outcome for {(session.Has(cycles) ? cycles.Name : note.Name)} to change. Give --broken or --stopped too."),
        };
        if (kind is not null && outcome.HasCycles && !session.Has(cycles))
        {
            session.Note($"{id} keeps the recorded cycle {Format.Count(outcome.Cycles)}. To change it, give --cycles.");
        }

        session.IfGiven(cycles, cycle => outcome.Cycles = cycle);
        outcome.Note = session.Get(note) ?? outcome.Note;
        return outcome;
    }

    private UpdateSpecimenRequest Read(Session session)
    {
        var hasOutcome = session.Get(broken) || session.Get(stopped);
        Refuse(session, session.Get(broken) ? [stopped] : [], "cannot go with --broken.");
        Refuse(session, hasOutcome ? [noOutcome] : [], "cannot go with --broken or --stopped.");
        Refuse(session, session.Get(noOutcome) ? [cycles, note] : [], "cannot go with --no-outcome.");
        Refuse(session, session.Get(noAlarms) ? [levels, quiet] : [], "cannot go with --no-alarms.");
        if (session.All(levels).Cast<double?>().FirstOrDefault(level => level is not (> 0 and <= 1)) is { } wrong)
        {
            throw new BadInputException(
                $"--alarm takes shares of the life above 0 and at most 1, such as 0.8 for 80 %, not {Format.Exact(wrong)}.");
        }

        var specimen = new Specimen
        {
            Group = session.Get(group) ?? "",
            Labels = { session.All(labels).ToDictionary() },
            AlarmSettings = new() { LifeUsedLevels = { session.All(levels) } },
        };
        session.IfGiven(quiet, seconds => specimen.AlarmSettings.QuietSeconds = seconds);
        (Option Flag, string Path)[] fields =
        [
            (group, "group"), (levels, "alarm_settings.life_used_levels"), (quiet, "alarm_settings.quiet_seconds"),
            (noAlarms, "alarm_settings"), (broken, "outcome"), (stopped, "outcome"), (noOutcome, "outcome"),
            (cycles, "outcome"), (note, "outcome"),
        ];
        string[] paths =
        [
            .. fields.Where(field => session.Has(field.Flag)).Select(field => field.Path).Distinct(),
            .. specimen.Labels.Keys.Concat(session.All(removedLabels)).Select(key => $"labels.{key}"),
        ];
        return paths.Length > 0
            ? new() { Specimen = specimen, UpdateMask = new() { Paths = { paths } } }
            : throw new BadInputException(
                "Nothing is to be changed. Give a flag such as --alarm, --label, --group, --broken or --stopped.");
    }
}
