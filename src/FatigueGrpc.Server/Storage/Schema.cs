using System.Data.Common;
using Dapper;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Server.Storage;

/// <summary>The tables, as steps from an empty database. A released step never changes: add another.</summary>
internal static class Schema
{
    /// <summary>A write that changes nothing in the end. Two steps, since SQLite skips a row that stays the same.</summary>
    public const string ProbeWrite = "UPDATE fatigue_schema SET version = -version; UPDATE fatigue_schema SET version = -version";

    // A step takes as long as the database is large.
    private const int NoTimeout = 0;

    private static readonly Step[] Steps =
    [
        new(Version1, ["fatigue_materials", "fatigue_specimens", "fatigue_states", "fatigue_writers", "fatigue_history"]),
        new(Version2, ["fatigue_checkpoints", "fatigue_journal", "fatigue_details", "fatigue_labels"], CopyLabelsAsync),
    ];

    public static int Version => Steps.Length;

    /// <summary>The tables that hold a version's data, each after those that it refers to.</summary>
    public static IEnumerable<string> Tables(int version) => Steps[..version].SelectMany(step => step.NewTables);

    /// <summary>The version of a database; 0 for an empty one.</summary>
    public static async Task<int> VersionAsync(DbConnection connection, DbTransaction? transaction, SqlDialect dialect) =>
        await connection.ExecuteScalarAsync<int>(dialect.HasSchema, null, transaction) == 0
            ? 0
            : await connection.ExecuteScalarAsync<int>("SELECT version FROM fatigue_schema", null, transaction);

    /// <summary>Runs the steps up to a version in the one transaction, so that an interrupted migration changes nothing.</summary>
    public static async Task<int> MigrateAsync(DbConnection connection, DbTransaction transaction, SqlDialect dialect, int version)
    {
        if (dialect.LockSchema is { } takeLock)
        {
            await connection.ExecuteAsync(takeLock, null, transaction);
        }

        // Read under the lock: a replica that started at the same time may have been first.
        var found = await VersionAsync(connection, transaction, dialect);
        RefuseNewer(found);
        foreach (var step in Steps[found..version])
        {
            await connection.ExecuteAsync(step.Sql(dialect), null, transaction, NoTimeout);
            await (step.ConvertData?.Invoke(connection, transaction) ?? Task.CompletedTask);
        }

        await connection.ExecuteAsync("UPDATE fatigue_schema SET version = @version", new { version }, transaction);
        return version;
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

    // The checkpoint leaves the state's row, so that most commits write only that small row and a journal entry.
    // Without its column, a server of version 1 that is still running fails to write, and so cannot damage anything.
    // The journal has no foreign key, whose check would slow every commit; SpecimenStore deletes its rows.
    private static string Version2(SqlDialect dialect) => $"""
        ALTER TABLE fatigue_states ADD COLUMN details_revision BIGINT NOT NULL DEFAULT 0;
        ALTER TABLE fatigue_states ADD COLUMN life_used DOUBLE PRECISION;
        CREATE TABLE fatigue_checkpoints (
            specimen_id {dialect.Name} NOT NULL PRIMARY KEY REFERENCES fatigue_specimens ON DELETE CASCADE,
            checkpoint_position BIGINT NOT NULL,
            checkpoint_crc32 BIGINT NOT NULL,
            checkpoint {dialect.Bytes} NOT NULL,
            stages {dialect.Bytes});
        INSERT INTO fatigue_checkpoints SELECT specimen_id, load_position, load_crc32, checkpoint, NULL FROM fatigue_states;
        ALTER TABLE fatigue_states DROP COLUMN checkpoint;
        CREATE TABLE fatigue_journal (
            specimen_id {dialect.Name} NOT NULL,
            from_position BIGINT NOT NULL,
            entry {dialect.Bytes} NOT NULL,
            PRIMARY KEY (specimen_id, from_position));
        CREATE TABLE fatigue_details (
            specimen_id {dialect.Name} NOT NULL PRIMARY KEY REFERENCES fatigue_specimens ON DELETE CASCADE,
            group_name {dialect.Name} NOT NULL DEFAULT '',
            outcome BIGINT NOT NULL DEFAULT 0,
            life_alarms BIGINT NOT NULL DEFAULT 0,
            quiet_alarms BIGINT NOT NULL DEFAULT 0,
            quiet_ms BIGINT,
            quiet_position BIGINT NOT NULL DEFAULT 0,
            details {dialect.Bytes} NOT NULL);
        CREATE INDEX fatigue_details_by_group ON fatigue_details (group_name, specimen_id);
        CREATE TABLE fatigue_labels (
            specimen_id {dialect.Name} NOT NULL REFERENCES fatigue_specimens ON DELETE CASCADE,
            label_key {dialect.Name} NOT NULL,
            label_value TEXT NOT NULL,
            PRIMARY KEY (specimen_id, label_key));
        {dialect.TuneVersion2}
        """;

    // Version 1 kept the labels inside the definition, where SQL can neither change nor search them.
    private static async Task CopyLabelsAsync(DbConnection connection, DbTransaction transaction)
    {
        foreach (var id in await connection.QueryAsync<string>("SELECT id FROM fatigue_specimens", null, transaction, NoTimeout))
        {
            var details = new Specimen { Labels = { await LabelsAsync(connection, transaction, id) } };
            await connection.ExecuteAsync(
                "INSERT INTO fatigue_details (specimen_id, details) VALUES (@id, @bytes)",
                new { id, bytes = details.ToByteArray() },
                transaction);
            await connection.ExecuteAsync(
                "INSERT INTO fatigue_labels VALUES (@id, @Key, @Value)",
                details.Labels.Select(label => new { id, label.Key, label.Value }),
                transaction);
        }
    }

    private static async Task<IDictionary<string, string>> LabelsAsync(DbConnection connection, DbTransaction transaction, string id)
    {
        var bytes = await connection.QuerySingleAsync<byte[]>(
            "SELECT definition FROM fatigue_specimens WHERE id = @id", new { id }, transaction);
        try
        {
            return Specimen.Parser.ParseFrom(bytes).Labels;
        }
        catch (InvalidProtocolBufferException)
        {
            // One damaged specimen must not keep the server from starting for the others.
            return new Dictionary<string, string>();
        }
    }

    private sealed record Step(
        Func<SqlDialect, string> Sql, string[] NewTables, Func<DbConnection, DbTransaction, Task>? ConvertData = null);
}
