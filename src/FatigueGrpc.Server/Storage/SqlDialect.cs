namespace FatigueGrpc.Server.Storage;

/// <summary>The pieces of the schema's SQL that differ between databases.</summary>
/// <param name="Name">The type of a text that sorts by its UTF-8 bytes.</param>
/// <param name="Bytes">The type of binary data.</param>
/// <param name="HasSchema">A query that gives 1 where the table of the schema's version exists, and 0 elsewhere.</param>
/// <param name="LockSchema">A statement that keeps other servers from migrating, where beginning a transaction does not.</param>
internal sealed record SqlDialect(string Name, string Bytes, string HasSchema, string? LockSchema);
