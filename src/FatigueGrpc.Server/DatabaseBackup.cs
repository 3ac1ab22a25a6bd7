using System.Data.Common;
using Dapper;
using FatigueGrpc.Server.Storage;
using Microsoft.Data.Sqlite;

namespace FatigueGrpc.Server;

/// <summary>
/// Backs up and restores a server's materials and specimens. A backup is one SQLite file, whichever database it came from,
/// and can be restored into either kind. Neither operation changes the version of the schema.
/// </summary>
public static class DatabaseBackup
{
    /// <summary>Writes the database as it is at one moment. Servers may go on writing to it meanwhile.</summary>
    /// <param name="settings">Names the database, as for a server.</param>
    /// <param name="path">The file to write. It is replaced only once the new backup is complete.</param>
    /// <param name="cancellationToken">Gives up the backup.</param>
    /// <returns>A phrase that says what was copied, and from where.</returns>
    /// <exception cref="InvalidOperationException">There is no such database, or the file is a database in use.</exception>
    /// <exception cref="IOException">The database cannot be read, or the file cannot be written.</exception>
    public static async Task<string> CreateAsync(ServerSettings settings, string path, CancellationToken cancellationToken = default)
    {
        path = Path.GetFullPath(path);
        await using var source = DatabaseOf(settings);
        if (source is SqliteDatabase { FilePath: var live } && (live == path || !File.Exists(live)))
        {
            throw new InvalidOperationException(
                live == path
                    ? $"{path} is the database itself. Choose another file."
                    : $"There is no database {live}. Check the data folder.");
        }

        if (File.Exists($"{path}-wal"))
        {
            throw new InvalidOperationException($"{path} is a database that is in use. Choose another file.");
        }

        var draft = Path.Combine(Path.GetDirectoryName(path)!, $".fatigue-{Path.GetRandomFileName()}");
        try
        {
            await WriteAsync(source, draft, cancellationToken);
            var contents = await CheckAsync(draft, cancellationToken);
            using (var file = new FileStream(draft, FileMode.Open, FileAccess.ReadWrite))
            {
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
            return $"{contents} from {source.Description}";
        }
        catch (Exception failure) when (Database.IsFailure(failure))
        {
            throw new IOException($"The backup of {source.Description} failed, and {path} was not written. {failure.Message}", failure);
        }
        finally
        {
            foreach (var leftover in new[] { draft, $"{draft}-wal", $"{draft}-shm", $"{draft}-journal" }.Where(File.Exists))
            {
                File.Delete(leftover);
            }
        }
    }

    /// <summary>Copies a backup into a database that holds no material or specimen, in one transaction.</summary>
    /// <param name="settings">Names the database, as for a server.</param>
    /// <param name="path">The backup.</param>
    /// <param name="cancellationToken">Gives up the restore.</param>
    /// <returns>A phrase that says what was copied, and to where.</returns>
    /// <exception cref="InvalidOperationException">The file is not a whole backup, or the database is not empty.</exception>
    /// <exception cref="IOException">The database cannot be written.</exception>
    public static async Task<string> RestoreAsync(ServerSettings settings, string path, CancellationToken cancellationToken = default)
    {
        if (!File.Exists(path))
        {
            throw new InvalidOperationException($"There is no file {path}.");
        }

        var contents = await CheckAsync(path, cancellationToken);
        await using var source = new SqliteDatabase(path);
        await using var target = DatabaseOf(settings);
        try
        {
            await target.ConnectAsync(cancellationToken);
            await DatabaseCopy.RunAsync(source, target, cancellationToken);
            return $"{contents} to {target.Description}";
        }
        catch (Exception failure) when (Database.IsFailure(failure))
        {
            throw new IOException($"The restore to {target.Description} failed. {failure.Message}", failure);
        }
    }

    private static Database DatabaseOf(ServerSettings settings) =>
        Database.Of(settings) ?? throw new InvalidOperationException("The settings name neither a data folder nor a PostgreSQL database.");

    private static async Task WriteAsync(Database source, string draft, CancellationToken cancellationToken)
    {
        var version = await source.ConnectAsync(cancellationToken);
        if (version == 0)
        {
            throw new InvalidOperationException($"No server has used {source.Description}, so there is nothing to back up.");
        }

        if (source is SqliteDatabase)
        {
            // SQLite's backup API starts again at every commit, so it never ends beside running rigs. This reads one snapshot.
            await source.RunReadAsync(connection => connection.ExecuteAsync("VACUUM INTO @draft", new { draft }), cancellationToken);
            return;
        }

        await using (var target = new SqliteDatabase(draft))
        {
            await DatabaseCopy.RunAsync(source, target, cancellationToken);
        }

        // Out of WAL mode the file can be read where nothing can be written beside it.
        await using var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = draft, Pooling = false }.ToString());
        await connection.ExecuteAsync("PRAGMA journal_mode = DELETE");
    }

    /// <summary>Reads the whole file, and says what it holds.</summary>
    private static async Task<string> CheckAsync(string path, CancellationToken cancellationToken)
    {
        await using var backup = new SqliteDatabase(path);
        try
        {
            return await backup.RunReadAsync(
                async connection =>
                {
                    var verdict = await connection.ExecuteScalarAsync<string>("PRAGMA integrity_check(1)");
                    return verdict == "ok"
                        ? $"{await CountAsync(connection, "specimen")} and {await CountAsync(connection, "material")}"
                        : throw new InvalidOperationException($"{path} is damaged: {verdict?.ReplaceLineEndings(" ")}");
                },
                cancellationToken);
        }
        catch (SqliteException failure)
        {
            throw new InvalidOperationException($"{path} is not a whole backup. {failure.Message}", failure);
        }
    }

    private static async Task<string> CountAsync(DbConnection connection, string noun)
    {
        var count = await connection.ExecuteScalarAsync<long>($"SELECT count(*) FROM fatigue_{noun}s");
        return FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
    }
}
