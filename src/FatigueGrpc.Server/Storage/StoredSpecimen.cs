using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Storage;

/// <summary>A specimen as the database holds it.</summary>
/// <param name="Definition">The specimen as it was created. This never changes.</param>
/// <param name="MaterialName">The name that its material was taken from; empty where it came inline.</param>
/// <param name="State">What every message of load changes.</param>
/// <param name="Details">Its present labels, group, alarms and outcome.</param>
/// <param name="Checkpoint">The state of the mechanics at some earlier position.</param>
/// <param name="Journal">The load since that checkpoint, as length-delimited messages.</param>
internal sealed record StoredSpecimen(
    Specimen Definition, string MaterialName, LoadState State, SpecimenDetails Details, StoredCheckpoint Checkpoint, byte[] Journal);

/// <summary>What every message of load changes. It is small, since it is written with every commit.</summary>
/// <param name="Revision">Goes up by one with every write. It starts at random, so that an id used again matches no old one.</param>
/// <param name="WriterId">Its present writer; empty before the first.</param>
/// <param name="Position">The samples and stages so far.</param>
/// <param name="Crc32">Their checksum.</param>
/// <param name="LoadUnixMs">When load was last added; 0 before the first.</param>
/// <param name="Marks">Some earlier positions with their checksums.</param>
/// <param name="LifeUsed">The share of the life used, for lists. Null until it has been computed after a migration.</param>
internal sealed record LoadState(
    long Revision, string WriterId, long Position, uint Crc32, long LoadUnixMs, byte[] Marks, double? LifeUsed)
{
    public static LoadState First() => new(Random.Shared.NextInt64(1L << 62), "", 0, 0, 0, [], 0);
}

/// <summary>What users and alarms change. It has its own revision, so that changing it does not end a rig's stream.</summary>
/// <param name="Revision">Goes up by one with every change.</param>
/// <param name="Fields">Only labels, group, alarm_settings, alarms and outcome are set. Shared between threads, so never changed.</param>
internal sealed record SpecimenDetails(long Revision, Specimen Fields);

/// <summary>A tracker's checkpoint, and where in the load it was taken.</summary>
/// <param name="Position">The samples and stages that it covers.</param>
/// <param name="Crc32">Their checksum.</param>
/// <param name="Bytes">The checkpoint itself.</param>
/// <param name="Stages">The load up to there as a StageList; null where it is not kept.</param>
internal sealed record StoredCheckpoint(long Position, uint Crc32, byte[] Bytes, byte[]? Stages)
{
    public int Size => Bytes.Length + (Stages?.Length ?? 0);
}

/// <summary>A new state, to be stored only if nobody else has written since the revision before it.</summary>
/// <param name="SpecimenId">Whose it is.</param>
/// <param name="FromPosition">The position of the state before.</param>
/// <param name="State">The new state.</param>
/// <param name="Points">What the history has gained since.</param>
internal sealed record SpecimenCommit(string SpecimenId, long FromPosition, LoadState State, IReadOnlyList<HistoryPoint> Points)
{
    /// <summary>The new load, to be added to the journal. Null where there is none, or where a checkpoint covers it.</summary>
    public byte[]? Journal { get; init; }

    /// <summary>A checkpoint that replaces the one before and the journal.</summary>
    public StoredCheckpoint? Checkpoint { get; init; }

    /// <summary>The revision of the details whose alarm levels were checked. Nothing is stored if they have changed since.</summary>
    public long DetailsRevision { get; init; }

    /// <summary>The details with the alarms that this load has raised; null where it has raised none.</summary>
    public Specimen? NewDetails { get; init; }
}
