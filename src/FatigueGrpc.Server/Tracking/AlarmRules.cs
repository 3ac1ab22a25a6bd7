using FatigueGrpc.Core;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Google.Protobuf.WellKnownTypes;
using static System.FormattableString;

namespace FatigueGrpc.Server.Tracking;

/// <summary>The life used at the end of a message.</summary>
internal readonly record struct LifeReading(long Position, double LifeUsed);

/// <summary>When alarms are raised, acknowledged and forgotten. Each method leaves the details that it is given as they are.</summary>
internal static class AlarmRules
{
    public const int MaxRaised = 64;

    private const int AcknowledgedKept = 16;

    public static IEnumerable<Alarm> Raised(Specimen details) => details.Alarms.Where(alarm => alarm.AcknowledgeTime is null);

    /// <summary>The levels that have yet to raise their alarm. A broken specimen has no life left to warn of.</summary>
    public static IEnumerable<double> OpenLevels(Specimen details) =>
        details.AlarmSettings is null || details.Outcome?.Kind == SpecimenOutcomeKind.Broken
            ? []
            : details.AlarmSettings.LifeUsedLevels.Where(level => !details.Alarms.Any(alarm => alarm.Level == level));

    /// <summary>The details with an alarm for each level that these readings reach; null where they reach none.</summary>
    public static Specimen? AfterReadings(Specimen details, IReadOnlyList<LifeReading> readings)
    {
        Specimen? changed = null;
        foreach (var level in OpenLevels(details))
        {
            // A sum of equal blocks can end a rounding error below the level that it is meant to reach.
            foreach (var reading in readings.Where(reading => reading.LifeUsed >= level * (1 - 1e-12)).Take(1))
            {
                var message = Invariant($"Life used reached the alarm level of {100 * level:G6} %.");
                Add(changed ??= details.Clone(), new() { Kind = AlarmKind.LifeUsed, Level = level, Message = message }, reading);
            }
        }

        return changed;
    }

    /// <summary>The details with a quiet alarm, where one is due. Each silence raises one, and only one is raised at a time.</summary>
    public static Specimen? AfterSilence(StoredSpecimen specimen)
    {
        var (details, state) = (specimen.Details.Fields, specimen.State);
        var lastLoad = DateTimeOffset.FromUnixTimeMilliseconds(state.LoadUnixMs);
        if (details is not { AlarmSettings: { HasQuietSeconds: true } settings, Outcome: null }
            || state.Position == 0
            || (DateTimeOffset.UtcNow - lastLoad).TotalSeconds < settings.QuietSeconds
            || details.Alarms.Any(
                alarm => alarm.Kind == AlarmKind.Quiet && (alarm.AcknowledgeTime is null || alarm.Position >= state.Position)))
        {
            return null;
        }

        var changed = details.Clone();
        var message = Invariant($"No load arrived for {settings.QuietSeconds:0.###} s after {lastLoad:yyyy-MM-dd HH:mm:ss} UTC.");
        Add(changed, new() { Kind = AlarmKind.Quiet, Message = message }, new(state.Position, state.LifeUsed ?? 0));
        return changed;
    }

    /// <summary>The details with these alarms acknowledged, or without numbers all of them.</summary>
    public static Specimen Acknowledged(Specimen details, IList<int> numbers)
    {
        var latest = LatestNumber(details);
        foreach (var (i, number) in numbers.Index().Where(number => number.Item < 1 || number.Item > latest))
        {
            throw new InvalidInputException(
                $"alarm_numbers[{i}]", $"The specimen has no alarm {number}. Give the number of one of its alarms, or none for all.");
        }

        var changed = details.Clone();
        foreach (var alarm in Raised(changed).Where(alarm => numbers.Count == 0 || numbers.Contains(alarm.Number)))
        {
            alarm.AcknowledgeTime = Now();
        }

        // The alarm of a level that is still set, and the latest quiet alarm, are what keeps them from being raised again.
        var lastQuiet = changed.Alarms.LastOrDefault(alarm => alarm.Kind == AlarmKind.Quiet);
        changed.Alarms
            .Where(alarm => alarm.AcknowledgeTime is not null && !ReferenceEquals(alarm, lastQuiet))
            .Where(alarm => changed.AlarmSettings?.LifeUsedLevels.Contains(alarm.Level) != true)
            .SkipLast(AcknowledgedKept)
            .ToList()
            .ForEach(alarm => changed.Alarms.Remove(alarm));
        return changed;
    }

    private static int LatestNumber(Specimen details) => details.Alarms is [.., var last] ? last.Number : 0;

    private static Timestamp Now() => Timestamp.FromDateTimeOffset(DateTimeOffset.UtcNow);

    private static void Add(Specimen details, Alarm alarm, LifeReading reading)
    {
        (alarm.Number, alarm.RaiseTime, alarm.Position, alarm.LifeUsed) =
            (LatestNumber(details) + 1, Now(), reading.Position, reading.LifeUsed);
        details.Alarms.Add(alarm);
    }
}
