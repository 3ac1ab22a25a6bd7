using FatigueGrpc.Core;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Google.Protobuf.Collections;
using Google.Protobuf.WellKnownTypes;

namespace FatigueGrpc.Server.Mapping;

/// <summary>Reads an exported specimen. It has been a file, so nothing in it is taken on trust.</summary>
internal static class ArchiveMapping
{
    public const uint Version = 1;

    /// <summary>Whether a field is the archive's own. The others that its refusals name are its specimen's.</summary>
    public static bool Holds(string field) => field.Split('.', '[')[0] is "" or "format_version" or "specimen" or "checkpoint" or "history";

    public static StoredSpecimen ToStored(SpecimenArchive? archive, string? newId)
    {
        if (archive?.Specimen is not { Material: not null, Progress: { HasPosition: true, HasLoadCrc32: true } progress } specimen
            || archive.Checkpoint.IsEmpty)
        {
            throw new InvalidInputException("", $"This is not a whole archive. Give what ExportSpecimen gave, unchanged.");
        }

        if (archive.FormatVersion != Version)
        {
            throw new InvalidInputException(
                "format_version",
                $"This server reads archives of version {Version}, not {archive.FormatVersion}. Import it into a newer server.");
        }

        var id = newId ?? Names.Checked(specimen.Id, "id");
        var definition = SpecimenMapping.Definition(id, specimen.Labels, specimen.Settings, specimen.MatrixSettings);
        definition.Material = specimen.Material;
        definition.CreateTime = Checked(specimen.CreateTime, "create_time");
        CheckHistory(archive.History, progress.Position);
        var loadUnixMs = progress.Position == 0 ? 0 : Checked(specimen.LoadTime, "load_time").ToDateTimeOffset().ToUnixTimeMilliseconds();
        var state = LoadState.First(archive.Checkpoint.ToByteArray());
        return new(definition, "", state with { Position = progress.Position, Crc32 = progress.LoadCrc32, LoadUnixMs = loadUnixMs });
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
            if (!isInOrder || !IsAmount(point.CyclesApplied) || !point.Damages.All(rule => IsAmount(rule.Damage)))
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
