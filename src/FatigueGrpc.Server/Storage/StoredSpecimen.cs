using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Storage;

/// <summary>A specimen as the database holds it.</summary>
/// <param name="Definition">The fields that never change: id, labels, material, settings and the time of creation.</param>
/// <param name="MaterialName">The stored name that its material was taken from; empty where it came inline.</param>
/// <param name="State">What its load changes.</param>
internal sealed record StoredSpecimen(Specimen Definition, string MaterialName, LoadState State);

/// <summary>What a specimen's load changes.</summary>
/// <param name="Revision">Goes up by one with every write. It starts at random, so that an id used again matches no old one.</param>
/// <param name="WriterId">Its present writer; empty before the first.</param>
/// <param name="Position">The samples and stages so far.</param>
/// <param name="Crc32">Their checksum.</param>
/// <param name="LoadUnixMs">When load was last added; 0 before the first.</param>
/// <param name="Marks">Some earlier positions with their checksums.</param>
/// <param name="Checkpoint">The mechanics' state.</param>
internal sealed record LoadState(
    long Revision, string WriterId, long Position, uint Crc32, long LoadUnixMs, byte[] Marks, byte[] Checkpoint)
{
    public static LoadState First(byte[] checkpoint) => new(Random.Shared.NextInt64(1L << 62), "", 0, 0, 0, [], checkpoint);
}

/// <summary>A new state, to be stored only if nobody else has written since the revision before it.</summary>
/// <param name="SpecimenId">Whose it is.</param>
/// <param name="FromPosition">The position of the state before.</param>
/// <param name="State">The new state.</param>
/// <param name="Points">What the history has gained since.</param>
internal sealed record SpecimenCommit(string SpecimenId, long FromPosition, LoadState State, IReadOnlyList<HistoryPoint> Points);
