using System.Data.Common;
using Dapper;

namespace FatigueGrpc.Server.Storage;

/// <summary>Copies one moment of a database into an empty one, of either kind, in one transaction and in bounded memory.</summary>
internal static class DatabaseCopy
{
    private const int BatchRows = 1000;
    private const int BatchBytes = 8 << 20;

    public static Task RunAsync(Database source, Database target, CancellationToken cancellationToken) => source.RunReadAsync(
        async reading =>
        {
            // The transaction ends when the connection is closed.
            await reading.ExecuteAsync(source.Dialect.BeginSnapshot);
            var version = await Schema.VersionAsync(reading, null, source.Dialect);
            Schema.RefuseNewer(version);
            return await target.RunWriteAsync(
                async (writing, transaction) =>
                {
                    await DropEmptyTablesAsync(target, writing, transaction);
                    await Schema.MigrateAsync(writing, transaction, target.Dialect, version);
                    foreach (var table in Schema.Tables(version))
                    {
                        await CopyAsync(reading, target, transaction, table, cancellationToken);
                    }

                    return true;
                },
                cancellationToken);
        },
        cancellationToken);

    // A server that was started once has made tables, which may be of another version than the backup's.
    private static async Task DropEmptyTablesAsync(Database target, DbConnection connection, DbTransaction transaction)
    {
        var version = await Schema.VersionAsync(connection, transaction, target.Dialect);
        Schema.RefuseNewer(version);
        if (version == 0)
        {
            return;
        }

        const string HasRows = "SELECT EXISTS (SELECT 1 FROM fatigue_specimens) OR EXISTS (SELECT 1 FROM fatigue_materials)";
        if (await connection.ExecuteScalarAsync<bool>(HasRows, null, transaction))
        {
            throw new InvalidOperationException(
                $"{target.Description} already holds materials or specimens, and was not changed. Restore into an empty one.");
        }

        foreach (var table in Schema.Tables(version).Reverse().Append("fatigue_schema"))
        {
            await connection.ExecuteAsync($"DROP TABLE {table}", null, transaction);
        }
    }

    private static async Task CopyAsync(
        DbConnection source, Database target, DbTransaction transaction, string table, CancellationToken cancellationToken)
    {
        await using var reader = await source.ExecuteReaderAsync($"SELECT * FROM {table}", commandTimeout: 0);
        List<object[]> rows = [];
        var bytes = 0L;
        while (await reader.ReadAsync(cancellationToken))
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
            bytes += rows[^1].OfType<byte[]>().Sum(value => value.Length);
            if (rows.Count == BatchRows || bytes >= BatchBytes)
            {
                await target.InsertAsync(transaction, table, rows);
                (rows, bytes) = ([], 0);
            }
        }

        await (rows.Count > 0 ? target.InsertAsync(transaction, table, rows) : Task.CompletedTask);
    }
}
