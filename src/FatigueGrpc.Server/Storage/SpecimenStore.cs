using System.Data.Common;
using Dapper;
using FatigueGrpc.V1;
using SpecimenRow = (
    byte[] Definition, string MaterialName, long Revision, string WriterId,
    long Position, long Crc32, long LoadUnixMs, byte[] Marks, byte[] Checkpoint);

namespace FatigueGrpc.Server.Storage;

/// <summary>Specimens by id. Their load is stored through <see cref="CommitQueue"/>.</summary>
internal sealed class SpecimenStore(Database? database = null)
{
    private const string Select = """
        SELECT definition, material_name, revision, writer_id, load_position, load_crc32, load_unix_ms, load_marks, checkpoint
        FROM fatigue_specimens JOIN fatigue_states ON specimen_id = id
        """;

    private const string InsertDefinition = """
        INSERT INTO fatigue_specimens (id, material_name, definition) VALUES (@Id, @MaterialName, @Definition) ON CONFLICT (id) DO NOTHING
        """;

    private const string InsertState = """
        INSERT INTO fatigue_states (specimen_id, revision, writer_id, load_position, load_crc32, load_unix_ms, load_marks, checkpoint)
        VALUES (@Id, @Revision, @WriterId, @Position, @Crc32, @LoadUnixMs, @Marks, @Checkpoint)
        """;

    public Task<StoredSpecimen?> FindAsync(string id, CancellationToken cancellationToken) =>
        database.Required().ReadAsync(connection => FindAsync(connection, null, id), cancellationToken);

    /// <summary>The revision alone, which is cheap enough to poll. Null where there is no such specimen.</summary>
    public Task<long?> RevisionAsync(string id, CancellationToken cancellationToken) => database.Required().ReadAsync(
        connection => connection.ExecuteScalarAsync<long?>("SELECT revision FROM fatigue_states WHERE specimen_id = @id", new { id }),
        cancellationToken);

    public async Task<Page<StoredSpecimen>> ListAsync(PageRequest page, CancellationToken cancellationToken)
    {
        var rows = await database.Required().ReadAsync(
            connection => page.ReadAsync<SpecimenRow>(
                connection, $"{Select} WHERE id > @After ORDER BY id LIMIT @Limit", row => row.Definition.Length + row.Checkpoint.Length),
            cancellationToken);
        return new(rows.Items.ConvertAll(FromRow), rows.HasMore);
    }

    public Task<List<HistoryPoint>> HistoryAsync(StoredSpecimen specimen, CancellationToken cancellationToken) =>
        database.Required().ReadAsync(
            connection => HistoryTable.ReadAsync(connection, specimen.Definition.Id, specimen.State.Position), cancellationToken);

    /// <summary>Adds a specimen. False, with nothing changed, where its id is taken.</summary>
    public Task<bool> TryAddAsync(StoredSpecimen specimen, IReadOnlyList<HistoryPoint> history, CancellationToken cancellationToken)
    {
        var (id, state) = (specimen.Definition.Id, specimen.State);
        var definition = new { Id = id, specimen.MaterialName, Definition = StoredMessage.ToBytes(specimen.Definition, "material") };
        var values = new
        {
            Id = id,
            state.Revision,
            state.WriterId,
            state.Position,
            Crc32 = (long)state.Crc32,
            state.LoadUnixMs,
            state.Marks,
            state.Checkpoint,
        };
        return database.Required().WriteAsync(
            async (connection, transaction) =>
            {
                if (await connection.ExecuteAsync(InsertDefinition, definition, transaction) == 0)
                {
                    return false;
                }

                await connection.ExecuteAsync(InsertState, values, transaction);
                await HistoryTable.AddAsync(database.Required(), transaction, [new(id, FromPosition: 0, state, history)]);
                return true;
            },
            cancellationToken);
    }

    public async Task<bool> TryDeleteAsync(string id, CancellationToken cancellationToken) => 1 == await database.Required().WriteAsync(
        (connection, transaction) => connection.ExecuteAsync("DELETE FROM fatigue_specimens WHERE id = @id", new { id }, transaction),
        cancellationToken);

    /// <summary>The specimen as a transaction sees it.</summary>
    public static async Task<StoredSpecimen?> FindAsync(DbConnection connection, DbTransaction? transaction, string id) =>
        (await connection.QueryAsync<SpecimenRow>($"{Select} WHERE id = @id", new { id }, transaction)).Select(FromRow).SingleOrDefault();

    private static StoredSpecimen FromRow(SpecimenRow row) => new(
        Specimen.Parser.ParseFrom(row.Definition),
        row.MaterialName,
        new(row.Revision, row.WriterId, row.Position, (uint)row.Crc32, row.LoadUnixMs, row.Marks, row.Checkpoint));
}
