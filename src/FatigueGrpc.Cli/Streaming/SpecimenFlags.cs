using System.CommandLine;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>Which specimens a load goes to, and how new ones are set up.</summary>
internal sealed class SpecimenFlags
{
    private readonly Option<string> specimen = Flag.Text("--specimen", "ID", "The specimen. It is created if it is new.");

    private readonly Option<string> group = Flag.Text(
        "--group", "NAME", "The structure that it belongs to. Without --specimen, each channel goes to the specimen NAME/CHANNEL.");

    private readonly Option<KeyValuePair<string, string>[]> labels = Flag.Pairs(
        "--label", "Notes on the specimen, such as rig=3.", (text, _) => text);

    private readonly Option<double[]> levels =
        Flag.Numbers("--alarm", "SHARE", "Raise an alarm at these shares of the life used, such as 0.8.");
    private readonly Option<double?> quiet = Flag.Number("--quiet-alarm", "SECONDS", "Raise an alarm when no load arrives for this long.");
    private readonly MatrixFlag binWidth = new();

    public Option[] All => [specimen, group, labels, levels, quiet, binWidth.Option];

    public string? Specimen(Session session) => session.Get(specimen);

    public string? Group(Session session) => session.Get(group);

    public void Check(Session session)
    {
        if (Specimen(session) is null && Group(session) is null or "")
        {
            throw new BadInputException("Name the specimen with --specimen ID, or a group of them with --group NAME.");
        }

        if (session.All(levels).Where(level => level is not (> 0 and <= 1)).ToList() is [var wrong, ..])
        {
            throw new BadInputException(
                $"--alarm takes shares of the life above 0 and at most 1, such as 0.8 for 80 %, not {Format.Exact(wrong)}.");
        }

        if (session.Get(quiet) < 1)
        {
            throw new BadInputException("--quiet-alarm takes a time of at least 1 second.");
        }
    }

    /// <summary>Whether each channel of the file has a specimen that is named after it.</summary>
    public bool AreByChannel(Session session, LoadFile file) => (file, Specimen(session)) switch
    {
        (SignalFile { HasSeveral: true }, not null) => throw new BadInputException(
            "A specimen takes one channel. For several, give --group NAME in place of --specimen: each goes to the specimen NAME/CHANNEL."),
        (not SignalFile, null) =>
            throw new BadInputException($"{file.Source} is a table of stages and has no channels. Give --specimen ID."),
        var (_, id) => id is null,
    };

    public string IdOf(Session session, SignalChannel? channel) => Specimen(session) ?? $"{Group(session)}/{channel!.Name}";

    /// <summary>Without the group and the alarms, which can be changed later and so need not match those of an existing specimen.</summary>
    public CreateSpecimenRequest Request(Session session, string id, Material material, LifeSettings settings) => new()
    {
        SpecimenId = id,
        Material = material,
        Settings = settings,
        Labels = { session.All(labels).ToDictionary() },
        MatrixSettings = binWidth.Read(session),
    };

    /// <summary>The change that gives a specimen the group and the alarms asked for; null if it has them.</summary>
    public UpdateSpecimenRequest? Change(Session session, Specimen existing)
    {
        var asked = new Specimen { Id = existing.Id, Group = Group(session) ?? "", AlarmSettings = new() };
        asked.AlarmSettings.LifeUsedLevels.Add(session.All(levels).Distinct().Order());
        session.IfGiven(quiet, seconds => asked.AlarmSettings.QuietSeconds = seconds);
        var has = existing.AlarmSettings ?? new();
        (string Path, bool Differs)[] fields =
        [
            ("group", session.Has(group) && asked.Group != existing.Group),
            ("alarm_settings.life_used_levels", session.Has(levels) && !asked.AlarmSettings.LifeUsedLevels.Equals(has.LifeUsedLevels)),
            ("alarm_settings.quiet_seconds", session.Has(quiet) && asked.AlarmSettings.QuietSeconds != has.QuietSeconds),
        ];
        var paths = fields.Where(field => field.Differs).Select(field => field.Path).ToList();
        return paths.Count == 0 ? null : new() { Specimen = asked, UpdateMask = new() { Paths = { paths } } };
    }
}
