using System.Data.Common;

namespace FatigueGrpc.Server.Storage;

/// <summary>Writes the states of a group of commits to SQLite, with one compiled statement for each table.</summary>
internal static class SqliteCommits
{
    private const string UpdateState = """
        UPDATE fatigue_states
        SET revision = revision + 1, details_revision = $4, load_position = $5, load_crc32 = $6, load_unix_ms = $7, load_marks = $8,
            life_used = $9
        WHERE specimen_id = $1 AND revision = $2 AND details_revision = $3
        """;

    private const string UpdateCheckpoint = """
        UPDATE fatigue_checkpoints SET checkpoint_position = $2, checkpoint_crc32 = $3, checkpoint = $4, stages = $5 WHERE specimen_id = $1
        """;

    public static async Task<bool[]> StoreAsync(Database database, DbTransaction transaction, IReadOnlyList<SpecimenCommit> commits)
    {
        var changed = await database.ExecuteEachAsync(transaction, UpdateState, [.. commits.Select(StateRow)]);
        List<object[]> entries = [], checkpoints = [];
        foreach (var commit in commits.Where((_, i) => changed[i] == 1))
        {
            if (commit.Checkpoint is { } checkpoint)
            {
                checkpoints.Add(SpecimenStore.CheckpointRow(commit.SpecimenId, checkpoint));
            }
            else if (commit.Journal is { } entry)
            {
                entries.Add([commit.SpecimenId, commit.FromPosition, entry]);
            }
        }

        if (checkpoints.Count > 0)
        {
            await database.ExecuteEachAsync(transaction, UpdateCheckpoint, checkpoints);
            await database.ExecuteEachAsync(
                transaction, "DELETE FROM fatigue_journal WHERE specimen_id = $1", checkpoints.ConvertAll(row => row[..1]));
        }

        if (entries.Count > 0)
        {
            await database.InsertAsync(transaction, "fatigue_journal", entries);
        }

        return Array.ConvertAll(changed, rows => rows == 1);
    }

    private static object[] StateRow(SpecimenCommit commit)
    {
        var state = commit.State;
        return
        [
            commit.SpecimenId, state.Revision - 1, commit.DetailsRevision, commit.DetailsRevision + (commit.NewDetails is null ? 0 : 1),
            state.Position, (long)state.Crc32, state.LoadUnixMs, state.Marks, (object?)state.LifeUsed ?? DBNull.Value,
        ];
    }
}
