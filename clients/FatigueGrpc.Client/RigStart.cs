namespace FatigueGrpc.Client;

/// <summary>Where in a specimen's load the first thing that a rig stream is given belongs.</summary>
public enum RigStart
{
    /// <summary>After all that the specimen already has: for a live signal.</summary>
    AtEnd = 1,

    /// <summary>
    /// At the very beginning: for a recording that is sent again after an interruption. What the specimen already has is skipped,
    /// and a load that begins differently is refused before another writer is disturbed.
    /// </summary>
    FromBeginning = 2,
}
