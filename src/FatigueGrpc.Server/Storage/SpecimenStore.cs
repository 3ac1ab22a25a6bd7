using System.Data.Common;
using Dapper;
using FatigueGrpc.V1;
using Google.Protobuf;
using SpecimenRow = (
    string Id, byte[] Definition, string MaterialName, long Revision, string WriterId, long Position, long Crc32, long LoadUnixMs,
    byte[] Marks, double? LifeUsed, long DetailsRevision, byte[] Details, long CheckpointPosition, long CheckpointCrc32, byte[] Checkpoint,
    byte[]? Stages, byte[]? Journal);

namespace FatigueGrpc.Server.Storage;

/// <summary>Whole specimens by id. Their load is stored through <see cref="CommitQueue"/>.</summary>
internal sealed class SpecimenStore(ChangeSignal changes, Database? database = null)
{
    private const string InsertDefinition = """
        INSERT INTO fatigue_specimens (id, material_name, definition) VALUES (@Id, @MaterialName, @Definition) ON CONFLICT (id) DO NOTHING
        """;

    private const string DeleteJournal = "DELETE FROM fatigue_journal WHERE specimen_id = @id";

    // One statement, so that the state, the checkpoint and the journal are of one moment.
    private string Select => $"""
        SELECT id, definition, material_name, revision, writer_id, load_position, load_crc32, load_unix_ms, load_marks, life_used,
            details_revision, details, checkpoint_position, checkpoint_crc32, checkpoint, stages,
            (SELECT {database.Required().Dialect.JoinJournal} FROM fatigue_journal AS journal WHERE journal.specimen_id = id)
        FROM {SpecimenOverview.Tables} JOIN fatigue_checkpoints USING (specimen_id) JOIN fatigue_specimens ON id = specimen_id
        """;

    public static object[] CheckpointRow(string id, StoredCheckpoint checkpoint) =>
        [id, checkpoint.Position, (long)checkpoint.Crc32, checkpoint.Bytes, (object?)checkpoint.Stages ?? DBNull.Value];

    public Task<StoredSpecimen?> FindAsync(string id, CancellationToken cancellationToken) =>
        database.Required().ReadAsync(connection => FindAsync(connection, null, id), cancellationToken);

    /// <summary>The specimen as a transaction sees it.</summary>
    public async Task<StoredSpecimen?> FindAsync(DbConnection connection, DbTransaction? transaction, string id) =>
        (await connection.QueryAsync<SpecimenRow>($"{Select} WHERE id = @id", new { id }, transaction)).Select(FromRow).SingleOrDefault();

    public async Task<Page<StoredSpecimen>> ListAsync(SpecimenQuery query, PageRequest page, CancellationToken cancellationToken)
    {
        var (sql, values) = query.Restrict(Select, page);
        var rows = await database.Required().ReadAsync(
            connection => page.ReadAsync<SpecimenRow>(connection, sql, SizeOf, values), cancellationToken);
        return new(rows.Items.ConvertAll(FromRow), rows.HasMore);
    }

    public Task<List<HistoryPoint>> HistoryAsync(StoredSpecimen specimen, CancellationToken cancellationToken) =>
        database.Required().ReadAsync(
            connection => HistoryTable.ReadAsync(connection, specimen.Definition.Id, specimen.State.Position), cancellationToken);

    /// <summary>Adds a specimen. False, with nothing changed, where its id is taken.</summary>
    public Task<bool> TryAddAsync(StoredSpecimen specimen, IReadOnlyList<HistoryPoint> history, CancellationToken cancellationToken)
    {
        var (id, state, tables) = (specimen.Definition.Id, specimen.State, database.Required());
        var definition = new { Id = id, specimen.MaterialName, Definition = StoredMessage.ToBytes(specimen.Definition, "material") };
        object[] stateRow =
        [
            id, state.Revision, state.WriterId, state.Position, (long)state.Crc32, state.LoadUnixMs, state.Marks,
            specimen.Details.Revision, (object?)state.LifeUsed ?? DBNull.Value,
        ];
        return ChangeAsync(
            async (connection, transaction) =>
            {
                if (await connection.ExecuteAsync(InsertDefinition, definition, transaction) == 0)
                {
                    return false;
                }

                // A specimen that was deleted by hand in SQL has left its journal behind.
                await connection.ExecuteAsync(DeleteJournal, new { id }, transaction);
                await tables.InsertAsync(transaction, "fatigue_states", [stateRow]);
                await tables.InsertAsync(transaction, "fatigue_checkpoints", [CheckpointRow(id, specimen.Checkpoint)]);
                await DetailsTable.WriteAsync(transaction, id, specimen.Details.Fields);
                await DetailsTable.AddLabelsAsync(tables, transaction, id, specimen.Details.Fields);
                await HistoryTable.AddAsync(tables, transaction, [new(id, FromPosition: 0, state, history)]);
                return true;
            },
            cancellationToken);
    }

    /// <summary>Replaces a specimen's details by what a function makes of them under the specimen's lock, and gives the specimen.</summary>
    public Task<StoredSpecimen> ChangeDetailsAsync(string id, Func<StoredSpecimen, Specimen> change, CancellationToken cancellationToken) =>
        ChangeAsync(
            async (connection, transaction) =>
            {
                // The new revision makes a commit that is under way check its alarms again.
                var locked = await connection.ExecuteAsync(
                    "UPDATE fatigue_states SET details_revision = details_revision + 1 WHERE specimen_id = @id", new { id }, transaction);
                var specimen = (locked == 1 ? await FindAsync(connection, transaction, id) : null) ?? throw SpecimenErrors.NotFound(id);
                var details = change(specimen);
                await DetailsTable.WriteAsync(transaction, id, details);
                if (!details.Labels.Equals(specimen.Details.Fields.Labels))
                {
                    await connection.ExecuteAsync("DELETE FROM fatigue_labels WHERE specimen_id = @id", new { id }, transaction);
                    await DetailsTable.AddLabelsAsync(database.Required(), transaction, id, details);
                }

                return specimen with { Details = specimen.Details with { Fields = details } };
            },
            cancellationToken);

    /// <summary>Stores the life used of a specimen that came through a migration without it, unless a rig has done so since.</summary>
    public Task FillLifeUsedAsync(IEnumerable<(string Id, double LifeUsed)> specimens, CancellationToken cancellationToken) => ChangeAsync(
        (_, transaction) => database.Required().ExecuteEachAsync(
            transaction,
            "UPDATE fatigue_states SET life_used = $2 WHERE specimen_id = $1 AND life_used IS NULL",
            [.. specimens.Select(specimen => new object[] { specimen.Id, specimen.LifeUsed })]),
        cancellationToken);

    public Task<bool> TryDeleteAsync(string id, CancellationToken cancellationToken) => ChangeAsync(
        async (connection, transaction) =>
        {
            // The state's lock comes first, as in every other write, so that no commit adds to the journal after it is deleted.
            await connection.ExecuteAsync("DELETE FROM fatigue_states WHERE specimen_id = @id", new { id }, transaction);
            await connection.ExecuteAsync(DeleteJournal, new { id }, transaction);
            return await connection.ExecuteAsync("DELETE FROM fatigue_specimens WHERE id = @id", new { id }, transaction) == 1;
        },
        cancellationToken);

    private static int SizeOf(SpecimenRow row) =>
        row.Definition.Length + row.Details.Length + row.Checkpoint.Length + (row.Stages?.Length ?? 0) + (row.Journal?.Length ?? 0);

    private static StoredSpecimen FromRow(SpecimenRow row)
    {
        try
        {
            return new(
                Specimen.Parser.ParseFrom(row.Definition),
                row.MaterialName,
                new(row.Revision, row.WriterId, row.Position, (uint)row.Crc32, row.LoadUnixMs, row.Marks, row.LifeUsed),
                new(row.DetailsRevision, Specimen.Parser.ParseFrom(row.Details)),
                new(row.CheckpointPosition, (uint)row.CheckpointCrc32, row.Checkpoint, row.Stages),
                row.Journal ?? []);
        }
        catch (InvalidProtocolBufferException)
        {
            throw SpecimenErrors.Damaged(row.Id, "Its definition cannot be read.");
        }
    }

    private async Task<T> ChangeAsync<T>(Func<DbConnection, DbTransaction, Task<T>> write, CancellationToken cancellationToken)
    {
        var result = await database.Required().WriteAsync(write, cancellationToken);
        changes.Changed();
        return result;
    }
}
