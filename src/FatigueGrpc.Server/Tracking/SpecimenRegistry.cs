using FatigueGrpc.Core;
using FatigueGrpc.Server.Mapping;
using FatigueGrpc.Server.Services;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.Server.Telemetry;
using FatigueGrpc.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;

namespace FatigueGrpc.Server.Tracking;

/// <summary>
/// Creates, imports and deletes specimens. Doing the first two twice is harmless, so a lost answer can be asked for again.
/// </summary>
internal sealed class SpecimenRegistry(
    SpecimenStore store,
    SpecimenReader reader,
    MaterialResolver materials,
    ILogger<SpecimenRegistry> logger)
{
    public async Task<Specimen> CreateAsync(CreateSpecimenRequest request, CancellationToken cancellationToken)
    {
        var id = Names.Checked(request.SpecimenId, "specimen_id");
        var details = SpecimenMapping.ToDetails(request);
        var definition = SpecimenMapping.Definition(id, details, request.Settings, request.MatrixSettings);
        while (true)
        {
            // Before the name is looked up: the same request must stay harmless whatever has become of the name.
            if (await store.FindAsync(id, cancellationToken) is { } existing)
            {
                var isSameName = request.MaterialName.Length > 0 && request.MaterialName == existing.MaterialName;
                definition.Material = isSameName ? existing.Definition.Material : await MaterialOfAsync(request, cancellationToken);
                RefuseDifferent(existing, definition);
                return reader.Describe(existing);
            }

            definition.Material = await MaterialOfAsync(request, cancellationToken);
            definition.CreateTime = Timestamp.FromDateTimeOffset(DateTimeOffset.UtcNow);
            var checkpoint = TrackedSpecimen.FirstCheckpoint(definition, materials.Resolve(definition.Material));
            var created = new StoredSpecimen(definition, request.MaterialName, LoadState.First(), new(0, details), checkpoint, Journal: []);
            if (await store.TryAddAsync(created, [], cancellationToken))
            {
                return reader.Describe(created);
            }
        }
    }

    public async Task<Specimen> ImportAsync(ImportSpecimenRequest request, CancellationToken cancellationToken)
    {
        var imported = ReadArchive(request);
        var id = imported.Definition.Id;
        while (!await store.TryAddAsync(imported, request.Archive.History, cancellationToken))
        {
            if (await store.FindAsync(id, cancellationToken) is { } existing)
            {
                RefuseDifferent(existing, imported.Definition);
                return (existing.State.Position, existing.State.Crc32) == (imported.State.Position, imported.State.Crc32)
                    ? reader.Describe(existing)
                    : throw SpecimenErrors.Taken(id, "another load");
            }
        }

        return reader.Describe(imported);
    }

    public async Task DeleteAsync(string id, CancellationToken cancellationToken)
    {
        if (!await store.TryDeleteAsync(Names.Checked(id, "specimen_id"), cancellationToken))
        {
            throw SpecimenErrors.NotFound(id);
        }

        logger.SpecimenDeleted(id);
    }

    private async ValueTask<Material> MaterialOfAsync(CreateSpecimenRequest request, CancellationToken cancellationToken) =>
        MaterialMapping.WithFormatVersion(await materials.MessageAsync(request.Material, request.MaterialName, cancellationToken));

    private StoredSpecimen ReadArchive(ImportSpecimenRequest request)
    {
        var id = request.SpecimenId.Length == 0 ? null : Names.Checked(request.SpecimenId, "specimen_id");
        try
        {
            var stored = ArchiveMapping.ToStored(request.Archive, id);
            // Resuming checks the material, the settings, the checkpoint and the position against one another.
            var specimen = new TrackedSpecimen(stored, materials.Resolve(stored.Definition.Material));
            ArchiveMapping.CheckStages(request.Archive.Stages, specimen.CyclesApplied);
            return stored with { State = stored.State with { LifeUsed = specimen.LifeUsed } };
        }
        catch (InvalidInputException refusal)
        {
            throw refusal.Within(ArchiveMapping.Holds(refusal.Field) ? "archive" : "archive.specimen");
        }
    }

    private static string OtherSettings(LifeSettings existing, LifeSettings asked) =>
        string.Join(", ", Differences(LifeSettings.Descriptor, existing, asked)) is { Length: > 0 } named
            ? $"other settings: {named}"
            : "other settings";

    private static IEnumerable<string> Differences(MessageDescriptor type, IMessage? existing, IMessage? asked) =>
        type.Fields.InFieldNumberOrder().SelectMany(field =>
        {
            object? ValueIn(IMessage? message) =>
                message is null || (field.HasPresence && !field.Accessor.HasValue(message)) ? null : field.Accessor.GetValue(message);
            var (had, given) = (ValueIn(existing), ValueIn(asked));
            return field is { FieldType: FieldType.Message, IsRepeated: false }
                    ? Differences(field.MessageType, (IMessage?)had, (IMessage?)given)
                : Equals(had ?? 0.0, given ?? 0.0) ? []
                : [FormattableString.Invariant($"{field.Name} is {had ?? "not set"} (here: {given ?? "not set"})")];
        });

    // What can be updated may be as it was created or as it is now, so a rig can repeat its request after any update.
    private static void RefuseDifferent(StoredSpecimen stored, Specimen asked)
    {
        var (existing, now) = (stored.Definition, stored.Details.Fields);
        bool Differs(Func<Specimen, object?> field) => !Equals(field(asked), field(existing)) && !Equals(field(asked), field(now));
        var difference = !existing.Material.Equals(asked.Material) ? "another material"
            : !existing.Settings.Equals(asked.Settings) ? OtherSettings(existing.Settings, asked.Settings)
            : !existing.MatrixSettings.Equals(asked.MatrixSettings) ? "other matrix settings"
            : Differs(specimen => specimen.Labels) ? "other labels"
            : asked.Group.Length > 0 && Differs(specimen => specimen.Group) ? "another group"
            : asked.AlarmSettings is not null && Differs(specimen => specimen.AlarmSettings) ? "other alarm settings"
            : null;
        if (difference is not null)
        {
            throw SpecimenErrors.Taken(existing.Id, difference);
        }
    }
}
