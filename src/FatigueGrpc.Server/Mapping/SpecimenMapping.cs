using FatigueGrpc.Core;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Google.Protobuf.WellKnownTypes;

namespace FatigueGrpc.Server.Mapping;

/// <summary>Specimens between their messages and the store.</summary>
internal static class SpecimenMapping
{
    private const int MaxLabels = 64;
    private const int MaxLabelLength = 1000;

    /// <summary>The fields that never change, but for the material and the time of creation.</summary>
    public static Specimen ToDefinition(CreateSpecimenRequest request) =>
        Definition(Names.Checked(request.SpecimenId, "specimen_id"), request.Labels, request.Settings, request.MatrixSettings);

    /// <summary>Absent settings become empty ones, which mean the same, so that two definitions can be compared.</summary>
    public static Specimen Definition(string id, IDictionary<string, string> labels, LifeSettings? settings, MatrixSettings? matrix)
    {
        if (labels.Count > MaxLabels)
        {
            throw new InvalidInputException("labels", $"There are {labels.Count} labels. Give at most {MaxLabels}.");
        }

        foreach (var (key, value) in labels)
        {
            Names.CheckedText(value, MaxLabelLength, $"labels[{Names.Checked(key, "labels")}]");
        }

        var definition = new Specimen { Id = id, Labels = { labels }, Settings = settings ?? new(), MatrixSettings = matrix ?? new() };
        definition.Settings.Signal ??= new();
        return definition;
    }

    public static Specimen ToMessage(StoredSpecimen stored, LifeStatus? status)
    {
        var specimen = stored.Definition.Clone();
        specimen.LoadTime = LoadTime(stored.State.LoadUnixMs);
        specimen.Progress = new() { Position = stored.State.Position, LoadCrc32 = stored.State.Crc32 };
        specimen.Status = status;
        return specimen;
    }

    public static Timestamp? LoadTime(long unixMs) =>
        unixMs == 0 ? null : Timestamp.FromDateTimeOffset(DateTimeOffset.FromUnixTimeMilliseconds(unixMs));
}
