using System.Data.Common;
using Dapper;
using FatigueGrpc.Server.Telemetry;

namespace FatigueGrpc.Server.Storage;

/// <summary>Gives each specimen one writer. An id that it has not seen takes over, and one that it has seen never comes back.</summary>
internal sealed class WriterFence(SpecimenStore store, ILogger<WriterFence> logger, Database? database = null)
{
    private const int RememberedWriters = 1000;

    private const string IsFenced = """
        SELECT count(*) > 0 FROM fatigue_writers AS former JOIN fatigue_states AS present USING (specimen_id)
        WHERE specimen_id = @id AND former.writer_id = @writerId AND present.writer_id <> @writerId
        """;

    private const string ForgetOldest = """
        DELETE FROM fatigue_writers WHERE specimen_id = @id AND first_revision <=
            (SELECT first_revision FROM fatigue_writers WHERE specimen_id = @id
             ORDER BY first_revision DESC LIMIT 1 OFFSET @RememberedWriters)
        """;

    private const string TakeOver = """
        INSERT INTO fatigue_writers (specimen_id, writer_id, first_revision) VALUES (@id, @writerId, @Revision);
        UPDATE fatigue_states SET writer_id = @writerId WHERE specimen_id = @id
        """;

    /// <summary>Whether another writer has taken over from this one.</summary>
    public Task<bool> IsFencedAsync(string id, string writerId, CancellationToken cancellationToken) =>
        database.Required().ReadAsync(connection => connection.ExecuteScalarAsync<bool>(IsFenced, new { id, writerId }), cancellationToken);

    /// <summary>Makes this the specimen's writer, and gives the specimen. No commit that another call has under way can follow.</summary>
    public async Task<StoredSpecimen> ClaimAsync(string id, string writerId, CancellationToken cancellationToken)
    {
        var specimen = await database.Required().WriteAsync(
            (connection, transaction) => ClaimAsync(connection, transaction, id, writerId), cancellationToken);
        if (specimen.State.WriterId != writerId)
        {
            logger.WriterTookOver(id, writerId, specimen.State.Position);
        }

        return specimen with { State = specimen.State with { WriterId = writerId } };
    }

    private async Task<StoredSpecimen> ClaimAsync(DbConnection connection, DbTransaction transaction, string id, string writerId)
    {
        // Lock the row first. Reading and then comparing would lose every race against a busy writer.
        var locked = await connection.ExecuteAsync(
            "UPDATE fatigue_states SET revision = revision + 1 WHERE specimen_id = @id", new { id }, transaction);
        var specimen = (locked == 1 ? await store.FindAsync(connection, transaction, id) : null)
            ?? throw SpecimenErrors.NotFound(id);
        if (await connection.ExecuteScalarAsync<bool>(IsFenced, new { id, writerId }, transaction))
        {
            throw SpecimenErrors.Fenced(id);
        }

        if (specimen.State.WriterId != writerId)
        {
            await connection.ExecuteAsync(TakeOver, new { id, writerId, specimen.State.Revision }, transaction);
            await connection.ExecuteAsync(ForgetOldest, new { id, RememberedWriters }, transaction);
        }

        return specimen;
    }
}
