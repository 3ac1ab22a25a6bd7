using System.Data.Common;
using Dapper;

namespace FatigueGrpc.Server.Storage;

/// <summary>The tables, as steps from an empty database. A released step never changes: add another.</summary>
internal static class Schema
{
    /// <summary>A write that changes nothing in the end. Two steps, since SQLite skips a row that stays the same.</summary>
    public const string ProbeWrite = "UPDATE fatigue_schema SET version = -version; UPDATE fatigue_schema SET version = -version";

    private static readonly Func<SqlDialect, string>[] Steps = [Version1];

    public static int Version => Steps.Length;

    /// <summary>The version of a database; 0 for an empty one.</summary>
    public static async Task<int> VersionAsync(DbConnection connection, DbTransaction? transaction, SqlDialect dialect) =>
        await connection.ExecuteScalarAsync<int>(dialect.HasSchema, null, transaction) == 0
            ? 0
            : await connection.ExecuteScalarAsync<int>("SELECT version FROM fatigue_schema", null, transaction);

    /// <summary>Runs the missing steps in the one transaction, and gives the version.</summary>
    public static async Task<int> MigrateAsync(DbConnection connection, DbTransaction transaction, SqlDialect dialect)
    {
        if (dialect.LockSchema is { } takeLock)
        {
            await connection.ExecuteAsync(takeLock, null, transaction);
        }

        // Read under the lock: a replica that started at the same time may have been first.
        var found = await VersionAsync(connection, transaction, dialect);
        RefuseNewer(found);
        foreach (var step in Steps[found..])
        {
            await connection.ExecuteAsync(step(dialect), null, transaction);
        }

        await connection.ExecuteAsync("UPDATE fatigue_schema SET version = @Version", new { Version }, transaction);
        return Version;
    }

    public static void RefuseNewer(int found)
    {
        if (found > Version)
        {
            throw new ServerStartException(
                $"The database has schema version {found}, and this server knows only up to {Version}. It was left as it is. "
                + "Run a newer server.");
        }
    }

    // What never changes of a specimen is apart from its state, so that a commit rewrites little.
    private static string Version1(SqlDialect dialect) => $"""
        CREATE TABLE fatigue_schema (version INTEGER NOT NULL);
        INSERT INTO fatigue_schema VALUES (0);
        CREATE TABLE fatigue_materials (
            name {dialect.Name} NOT NULL PRIMARY KEY,
            material {dialect.Bytes} NOT NULL);
        CREATE TABLE fatigue_specimens (
            id {dialect.Name} NOT NULL PRIMARY KEY,
            material_name TEXT NOT NULL,
            definition {dialect.Bytes} NOT NULL);
        CREATE TABLE fatigue_states (
            specimen_id {dialect.Name} NOT NULL PRIMARY KEY REFERENCES fatigue_specimens ON DELETE CASCADE,
            revision BIGINT NOT NULL,
            writer_id TEXT NOT NULL,
            load_position BIGINT NOT NULL,
            load_crc32 BIGINT NOT NULL,
            load_unix_ms BIGINT NOT NULL,
            load_marks {dialect.Bytes} NOT NULL,
            checkpoint {dialect.Bytes} NOT NULL);
        CREATE TABLE fatigue_writers (
            specimen_id {dialect.Name} NOT NULL REFERENCES fatigue_states ON DELETE CASCADE,
            writer_id TEXT NOT NULL,
            first_revision BIGINT NOT NULL,
            PRIMARY KEY (specimen_id, writer_id));
        CREATE TABLE fatigue_history (
            specimen_id {dialect.Name} NOT NULL REFERENCES fatigue_states ON DELETE CASCADE,
            load_position BIGINT NOT NULL,
            point {dialect.Bytes} NOT NULL,
            PRIMARY KEY (specimen_id, load_position));
        """;
}
