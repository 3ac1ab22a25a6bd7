using FatigueGrpc.Core;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.Server.Tracking;
using FatigueGrpc.V1;
using Google.Protobuf;
using Google.Protobuf.Collections;
using Google.Protobuf.WellKnownTypes;

namespace FatigueGrpc.Server.Mapping;

/// <summary>Reads an exported specimen. It has been a file, so nothing in it is taken on trust.</summary>
internal static class ArchiveMapping
{
    public const uint Version = 2;

    private const int MaxAlarms = 200;

    /// <summary>Whether a field is the archive's own. The others that its refusals name are its specimen's.</summary>
    public static bool Holds(string field) =>
        field.Split('.', '[')[0] is "" or "format_version" or "specimen" or "checkpoint" or "history" or "stages";

    public static StoredSpecimen ToStored(SpecimenArchive? archive, string? newId)
    {
        if (archive?.Specimen is not { Material: not null, Progress: { HasPosition: true, HasLoadCrc32: true } progress } specimen
            || archive.Checkpoint.IsEmpty)
        {
            throw new InvalidInputException("", $"This is not a whole archive. Give what ExportSpecimen gave, unchanged.");
        }

        if (archive.FormatVersion is < 1 or > Version)
        {
            throw new InvalidInputException(
                "format_version",
                $"This server reads archives of versions 1 to {Version}, not {archive.FormatVersion}. Import it into a newer server.");
        }

        var id = newId ?? Names.Checked(specimen.Id, "id");
        var details = DetailsMapping.Checked(specimen, progress.Position);
        CheckAlarms(details.Alarms, progress.Position);
        if (details.Outcome is { } outcome)
        {
            Checked(outcome.RecordTime, "outcome.record_time");
        }

        var definition = SpecimenMapping.Definition(id, details, specimen.Settings, specimen.MatrixSettings);
        definition.Material = specimen.Material;
        definition.CreateTime = Checked(specimen.CreateTime, "create_time");
        CheckHistory(archive.History, progress.Position);
        var loadUnixMs = progress.Position == 0 ? 0 : Checked(specimen.LoadTime, "load_time").ToDateTimeOffset().ToUnixTimeMilliseconds();
        var state = LoadState.First() with { Position = progress.Position, Crc32 = progress.LoadCrc32, LoadUnixMs = loadUnixMs };
        var stages = archive.Stages?.ToByteArray() ?? (state.Position == 0 ? [] : null);
        return new(definition, "", state, new(0, details), new(state.Position, state.Crc32, archive.Checkpoint.ToByteArray(), stages), []);
    }

    /// <summary>Refuses a record of stages that is not the load that the checkpoint has had.</summary>
    public static void CheckStages(StageList? record, double cyclesApplied)
    {
        if (record?.Stages is not { } stages)
        {
            return;
        }

        LoadMapping.ToCore(stages, "stages.stages");
        if (stages.Count > StageRecord.MaxStages || Math.Abs(stages.Sum(stage => stage.Cycles) - cyclesApplied) > 1e-6 * cyclesApplied)
        {
            throw new InvalidInputException(
                "stages", $"These are not the stages that the checkpoint has had. Give those that were exported.");
        }
    }

    private static void CheckAlarms(RepeatedField<Alarm> alarms, long position)
    {
        if (alarms.Count > MaxAlarms)
        {
            throw new InvalidInputException("alarms", $"There are {alarms.Count} alarms. Give at most {MaxAlarms}.");
        }

        foreach (var (i, alarm) in alarms.Index())
        {
            Checked(alarm.RaiseTime, $"alarms[{i}].raise_time");
            Checked(alarm.AcknowledgeTime ?? alarm.RaiseTime, $"alarms[{i}].acknowledge_time");
            Names.CheckedText(alarm.Message, Names.MaxLength, $"alarms[{i}].message");
            var isPossible = alarm is { Kind: AlarmKind.LifeUsed, Level: > 0 and <= 1 } or { Kind: AlarmKind.Quiet, HasLevel: false }
                && alarm is { Position: >= 0, LifeUsed: >= 0 and <= 1, Number: < 1 << 30 };
            if (!isPossible || alarm.Position > position || alarm.Number <= (i == 0 ? 0 : alarms[i - 1].Number))
            {
                throw new InvalidInputException($"alarms[{i}]", $"This alarm is out of order or has an impossible value. Remove it.");
            }
        }
    }

    private static void CheckHistory(RepeatedField<HistoryPoint> history, long position)
    {
        if (history.Count > HistoryTable.MaxPoints)
        {
            throw new InvalidInputException("history", $"There are {history.Count} points. Give at most {HistoryTable.MaxPoints}.");
        }

        for (var i = 0; i < history.Count; i++)
        {
            var point = history[i];
            Checked(point.Time, $"history[{i}].time");
            var isInOrder = point.Position > (i == 0 ? 0 : history[i - 1].Position) && point.Position <= position;
            var amounts = point.Damages.Select(rule => rule.Damage).Append(point.CyclesApplied).Append(point.LifeUsed);
            if (!isInOrder || !amounts.All(IsAmount))
            {
                throw new InvalidInputException($"history[{i}]", $"This point is out of order or has an impossible number. Remove it.");
            }
        }
    }

    private static bool IsAmount(double value) => double.IsFinite(value) && value >= 0;

    private static Timestamp Checked(Timestamp? time, string field) =>
        time is { Seconds: > 0, Nanos: >= 0 and < 1_000_000_000 } && time.Seconds <= DateTimeOffset.MaxValue.ToUnixTimeSeconds()
            ? time
            : throw new InvalidInputException(field, $"This is missing, or is not a time after 1970. Give the one that was exported.");
}
