using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Google.Protobuf.WellKnownTypes;

namespace FatigueGrpc.Server.Mapping;

/// <summary>Specimens between their messages and the store.</summary>
internal static class SpecimenMapping
{
    public static Specimen ToDetails(CreateSpecimenRequest request) => DetailsMapping.Checked(
        new() { Labels = { request.Labels }, Group = request.Group, AlarmSettings = request.AlarmSettings }, position: 0);

    /// <summary>
    /// What a specimen is created with, but for its material and the time. Absent settings become empty ones, which mean the same,
    /// so that two definitions can be compared.
    /// </summary>
    public static Specimen Definition(string id, Specimen details, LifeSettings? settings, MatrixSettings? matrix)
    {
        var definition = new Specimen
        {
            Id = id,
            Labels = { details.Labels },
            Group = details.Group,
            AlarmSettings = details.AlarmSettings,
            Settings = settings ?? new(),
            MatrixSettings = matrix ?? new(),
        };
        definition.Settings.Signal ??= new();
        return definition;
    }

    public static Specimen ToMessage(StoredSpecimen stored, LifeStatus? status)
    {
        var (specimen, definition) = (stored.Details.Fields.Clone(), stored.Definition.Clone());
        (specimen.Id, specimen.Material, specimen.CreateTime) = (definition.Id, definition.Material, definition.CreateTime);
        (specimen.Settings, specimen.MatrixSettings) = (definition.Settings, definition.MatrixSettings);
        specimen.LoadTime = LoadTime(stored.State.LoadUnixMs);
        specimen.Progress = new() { Position = stored.State.Position, LoadCrc32 = stored.State.Crc32 };
        specimen.Status = status;
        return specimen;
    }

    public static Timestamp? LoadTime(long unixMs) =>
        unixMs == 0 ? null : Timestamp.FromDateTimeOffset(DateTimeOffset.FromUnixTimeMilliseconds(unixMs));
}
