using System.Data.Common;
using System.Diagnostics;
using System.Net.Sockets;
using Dapper;
using FatigueGrpc.Server.Hosting;
using Grpc.Core;

namespace FatigueGrpc.Server.Storage;

/// <summary>
/// What differs between SQLite and PostgreSQL; most of the stores' SQL is the same for both.
/// A failure reaches the caller as UNAVAILABLE or RESOURCE_EXHAUSTED, and its cause only the log.
/// </summary>
internal abstract class Database : IAsyncDisposable
{
    /// <summary>How long a call waits for a row that another session has locked.</summary>
    public static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan LockRetryPause = TimeSpan.FromMilliseconds(100);

    private readonly TaskCompletionSource _abandoned = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _hasSchema;
    private volatile Exception? _writeFailure;
    private Exception? _readFailure;

    /// <summary>Where it is, without credentials.</summary>
    public abstract string Description { get; }

    public abstract SqlDialect Dialect { get; }

    /// <summary>The database that the settings name; null where they name none.</summary>
    public static Database? Of(ServerSettings settings) =>
        !string.IsNullOrEmpty(settings.Postgres) ? new PostgresDatabase(settings.Postgres)
        : !string.IsNullOrEmpty(settings.DataFolder) ? new SqliteDatabase(Path.Combine(settings.DataFolder, SqliteDatabase.FileName))
        : null;

    /// <summary>Whether an error comes from the database or the way to it.</summary>
    public static bool IsFailure(Exception error) =>
        error is DbException or IOException or SocketException or TimeoutException or UnauthorizedAccessException;

    public static RpcException Unavailable() =>
        CallErrors.Of(StatusCode.Unavailable, "The server cannot use its database at present. It is safe to try again shortly.");

    public static RpcException Locked() => CallErrors.Of(
        StatusCode.Unavailable, "Another session of the database has locked this specimen or material. It is safe to try again.");

    public Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> read, CancellationToken cancellationToken) =>
        GuardAsync(() => RunReadAsync(read, cancellationToken), isWrite: false);

    /// <summary>Runs a transaction, and returns once it is durable. After a failure it may still have been committed.</summary>
    public Task<T> WriteAsync<T>(Func<DbConnection, DbTransaction, Task<T>> write, CancellationToken cancellationToken) =>
        GuardAsync(() => RetryWhileLockedAsync(write, cancellationToken), isWrite: true);

    /// <summary>
    /// Stores commits in one transaction, and tells which were stored. It gives null, with none stored, rather than wait for a lock.
    /// </summary>
    public Task<bool[]?> CommitAsync(IReadOnlyList<SpecimenCommit> commits) => GuardAsync(
        async () =>
        {
            try
            {
                return await RunCommitsAsync(commits);
            }
            catch (Exception failure) when (IsLockTimeout(failure))
            {
                return null;
            }
        },
        isWrite: true);

    /// <summary>Stores those of the commits whose revisions still match and whose rows are not locked, and tells which.</summary>
    public async Task<bool[]> StoreAsync(DbTransaction transaction, IReadOnlyList<SpecimenCommit> commits)
    {
        var isStored = await StoreStatesAsync(transaction, commits);
        List<SpecimenCommit> stored = [.. commits.Where((_, i) => isStored[i])];
        await HistoryTable.AddAsync(this, transaction, stored);
        foreach (var commit in stored.Where(commit => commit.NewDetails is not null))
        {
            await DetailsTable.WriteAsync(transaction, commit.SpecimenId, commit.NewDetails!);
        }

        return isStored;
    }

    /// <summary>Runs a statement once for each row of values for $1, $2 and so on, and gives how many rows each run changed.</summary>
    public abstract Task<int[]> ExecuteEachAsync(DbTransaction transaction, string sql, IReadOnlyList<object[]> rows);

    /// <summary>Adds rows to a table. Each has a value for every column, in the table's order.</summary>
    public virtual Task InsertAsync(DbTransaction transaction, string table, IReadOnlyList<object[]> rows) => ExecuteEachAsync(
        transaction, $"INSERT INTO {table} VALUES ({string.Join(", ", rows[0].Select((_, i) => $"${i + 1}"))})", rows);

    /// <summary>Tells the other servers on this database that specimens have changed.</summary>
    public abstract Task AnnounceChangeAsync(CancellationToken cancellationToken);

    /// <summary>
    /// Calls back once it listens, and then whenever another server may have changed a specimen. It ends only by throwing.
    /// </summary>
    public abstract Task ListenAsync(Action changed, CancellationToken cancellationToken);

    /// <summary>Brings the schema up to date where it is not, and throws the cause if the database cannot be used.</summary>
    public async Task ProbeAsync(CancellationToken cancellationToken)
    {
        if (await ConnectAsync(cancellationToken) != Schema.Version)
        {
            _hasSchema = false;
            await RetryWhileLockedAsync(
                (connection, transaction) => Schema.MigrateAsync(connection, transaction, Dialect, Schema.Version), cancellationToken);
        }

        _hasSchema = true;
        if (_writeFailure is { } failure)
        {
            // A full disk still reads. The failure is reported once even if this small write gets through.
            await RetryWhileLockedAsync(
                (connection, transaction) => connection.ExecuteAsync(Schema.ProbeWrite, null, transaction), cancellationToken);
            _writeFailure = null;
            throw new IOException(failure.Message, failure);
        }
    }

    /// <summary>
    /// Why a read last failed, if one has since this was last asked. A damaged page fails reads that the probe does not make.
    /// </summary>
    public Exception? TakeReadFailure() => Interlocked.Exchange(ref _readFailure, null);

    /// <summary>
    /// Fails every call that waits for the database, and every later one. A stopping server must not wait for a frozen one.
    /// </summary>
    public void Abandon() => _abandoned.TrySetResult();

    public abstract ValueTask DisposeAsync();

    /// <summary>Whether a failure may pass by itself, so that a server should start in spite of it.</summary>
    public abstract bool MayPass(Exception failure);

    /// <summary>Makes sure that there is a database to write to, and gives the version of its schema.</summary>
    public abstract Task<int> ConnectAsync(CancellationToken cancellationToken);

    /// <summary>Reads whatever the schema's version, and throws the driver's own errors.</summary>
    public abstract Task<T> RunReadAsync<T>(Func<DbConnection, Task<T>> read, CancellationToken cancellationToken);

    /// <summary>Writes whatever the schema's version, and throws the driver's own errors.</summary>
    public abstract Task<T> RunWriteAsync<T>(Func<DbConnection, DbTransaction, Task<T>> write, CancellationToken cancellationToken);

    protected abstract Task<bool[]> RunCommitsAsync(IReadOnlyList<SpecimenCommit> commits);

    /// <summary>Writes each commit's state, with its journal entry or checkpoint.</summary>
    protected abstract Task<bool[]> StoreStatesAsync(DbTransaction transaction, IReadOnlyList<SpecimenCommit> commits);

    protected abstract bool IsDiskFull(Exception failure);

    protected virtual bool IsLockTimeout(Exception failure) => false;

    // Between tries the connection is free, so writes to locked rows cannot use up the pool.
    private async Task<T> RetryWhileLockedAsync<T>(Func<DbConnection, DbTransaction, Task<T>> write, CancellationToken cancellationToken)
    {
        var start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return await RunWriteAsync(write, cancellationToken);
            }
            catch (Exception failure) when (IsLockTimeout(failure) && Stopwatch.GetElapsedTime(start) < LockPatience)
            {
                await Task.Delay(LockRetryPause, cancellationToken);
            }
        }
    }

    private async Task<T> GuardAsync<T>(Func<Task<T>> work, bool isWrite)
    {
        try
        {
            var working = _hasSchema && !_abandoned.Task.IsCompleted ? work() : throw Unavailable();
            return working.IsCompleted || await Task.WhenAny(working, _abandoned.Task) == working ? await working : throw Unavailable();
        }
        catch (Exception failure) when (IsLockTimeout(failure))
        {
            throw Locked();
        }
        catch (Exception failure) when (IsFailure(failure))
        {
            if (isWrite)
            {
                _writeFailure = failure;
            }
            else
            {
                _readFailure = failure;
            }

            throw IsDiskFull(failure) ? DiskFull() : Unavailable();
        }
    }

    private static RpcException DiskFull() => CallErrors.Of(
        StatusCode.ResourceExhausted, "The disk of the server's database is full. Free some space; it is then safe to try again.");
}
