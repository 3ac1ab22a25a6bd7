using FatigueGrpc.Core;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Mapping;

/// <summary>Checks the fields of a specimen that can change, whether they come from a creation, an update or an archive.</summary>
internal static class DetailsMapping
{
    private const int MaxLabels = 64;
    private const int MaxTextLength = 1000;
    private const int MaxLevels = 16;
    private const double LongestQuietSeconds = 366 * 24 * 3600;

    /// <summary>Only the fields that can change. Equal alarm settings come out equal, and empty ones absent.</summary>
    public static Specimen Checked(Specimen given, long position)
    {
        if (given.Labels.Count > MaxLabels)
        {
            throw new InvalidInputException("labels", $"There are {given.Labels.Count} labels. Give at most {MaxLabels}.");
        }

        foreach (var (key, value) in given.Labels)
        {
            Names.CheckedText(value, MaxTextLength, $"labels[{Names.Checked(key, "labels")}]");
        }

        if (given.PartStart is { } start
            && !(start is { HasPosition: true, HasLoadCrc32: true, Position: >= 0 } && start.Position <= position))
        {
            throw new InvalidInputException(
                "part_start", $"Give a position from 0 to {position}, with the checksum of the load up to there.");
        }

        return new()
        {
            Labels = { given.Labels },
            Group = Names.CheckedText(given.Group, Names.MaxLength, "group"),
            AlarmSettings = given.AlarmSettings is { } settings ? Checked(settings) : null,
            Alarms = { given.Alarms },
            Outcome = given.Outcome is { } outcome ? Checked(outcome) : null,
            PartStart = given.PartStart,
        };
    }

    private static AlarmSettings? Checked(AlarmSettings given)
    {
        const string Levels = "alarm_settings.life_used_levels";
        if (given.LifeUsedLevels.Count > MaxLevels)
        {
            throw new InvalidInputException(Levels, $"There are {given.LifeUsedLevels.Count} levels. Give at most {MaxLevels}.");
        }

        foreach (var (i, level) in given.LifeUsedLevels.Index().Where(level => level.Item is not (> 0 and <= 1)))
        {
            throw new InvalidInputException(
                $"{Levels}[{i}]", $"{level} is not a share of the life. Give a number above 0 and at most 1, such as 0.8 for 80 %.");
        }

        var settings = new AlarmSettings { LifeUsedLevels = { given.LifeUsedLevels.Distinct().Order() } };
        if (given.HasQuietSeconds)
        {
            settings.QuietSeconds = given.QuietSeconds is >= 1 and <= LongestQuietSeconds
                ? given.QuietSeconds
                : throw new InvalidInputException(
                    "alarm_settings.quiet_seconds", $"{given.QuietSeconds} is out of range. Give from 1 second to a year.");
        }

        return settings is { LifeUsedLevels.Count: 0, HasQuietSeconds: false } ? null : settings;
    }

    private static SpecimenOutcome Checked(SpecimenOutcome given) => new()
    {
        Kind = given.Kind is SpecimenOutcomeKind.Broken or SpecimenOutcomeKind.Stopped
            ? given.Kind
            : throw new InvalidInputException(
                "outcome.kind", $"Give SPECIMEN_OUTCOME_KIND_BROKEN or SPECIMEN_OUTCOME_KIND_STOPPED, or no outcome to clear it."),
        Cycles = given.Cycles is > 0 and < 1e30
            ? given.Cycles
            : throw new InvalidInputException("outcome.cycles", $"{given.Cycles} is not a cycle of a test. Give a number above 0."),
        Note = Names.CheckedText(given.Note, MaxTextLength, "outcome.note"),
        RecordTime = given.RecordTime,
    };
}
