using Npgsql;

namespace FatigueGrpc.Server.Storage;

/// <summary>Writes the states of a whole group of commits to PostgreSQL in one statement, with an array for each column.</summary>
internal static class PostgresCommits
{
    // A row that another session has locked is skipped, so that it holds up no other specimen. Its writer tries again.
    private const string Store = """
        WITH unlocked AS (
            SELECT specimen_id FROM fatigue_states WHERE specimen_id = ANY ($1) FOR NO KEY UPDATE SKIP LOCKED),
        stored AS (
            UPDATE fatigue_states AS state
            SET revision = state.revision + 1, details_revision = given.new_details_revision, load_position = given.load_position,
                load_crc32 = given.crc32, load_unix_ms = given.unix_ms, load_marks = given.marks, life_used = given.life_used
            FROM unnest($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13) WITH ORDINALITY AS given (
                id, revision, details_revision, new_details_revision, load_position, crc32, unix_ms, marks, life_used,
                from_position, entry, checkpoint, stages, number)
            WHERE state.specimen_id = given.id AND state.specimen_id = ANY (ARRAY(SELECT specimen_id FROM unlocked))
                AND state.revision = given.revision AND state.details_revision = given.details_revision
            RETURNING given.*),
        journaled AS (
            INSERT INTO fatigue_journal SELECT id, from_position, entry FROM stored WHERE entry IS NOT NULL),
        replaced AS (
            INSERT INTO fatigue_checkpoints SELECT id, load_position, crc32, checkpoint, stages FROM stored WHERE checkpoint IS NOT NULL
            ON CONFLICT (specimen_id) DO UPDATE SET checkpoint_position = excluded.checkpoint_position,
                checkpoint_crc32 = excluded.checkpoint_crc32, checkpoint = excluded.checkpoint, stages = excluded.stages),
        emptied AS (
            DELETE FROM fatigue_journal WHERE specimen_id = ANY (ARRAY(SELECT id FROM stored WHERE checkpoint IS NOT NULL)))
        SELECT number FROM stored
        """;

    public static async Task<bool[]> StoreAsync(NpgsqlTransaction transaction, IReadOnlyList<SpecimenCommit> commits)
    {
        await using var command = new NpgsqlCommand(Store, transaction.Connection, transaction)
        {
            Parameters =
            {
                Column(commit => commit.SpecimenId),
                Column(commit => commit.State.Revision - 1),
                Column(commit => commit.DetailsRevision),
                Column(commit => commit.DetailsRevision + (commit.NewDetails is null ? 0 : 1)),
                Column(commit => commit.State.Position),
                Column(commit => (long)commit.State.Crc32),
                Column(commit => commit.State.LoadUnixMs),
                Column(commit => commit.State.Marks),
                Column(commit => commit.State.LifeUsed),
                Column(commit => commit.FromPosition),
                Column(commit => commit.Journal),
                Column(commit => commit.Checkpoint?.Bytes),
                Column(commit => commit.Checkpoint?.Stages),
            },
        };
        var isStored = new bool[commits.Count];
        await using var numbers = await command.ExecuteReaderAsync();
        while (await numbers.ReadAsync())
        {
            isStored[numbers.GetInt64(0) - 1] = true;
        }

        return isStored;

        NpgsqlParameter<T[]> Column<T>(Func<SpecimenCommit, T> value) => new() { TypedValue = [.. commits.Select(value)] };
    }
}
