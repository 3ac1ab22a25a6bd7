using System.Data.Common;
using System.Net.Sockets;
using Dapper;
using FatigueGrpc.Server.Hosting;
using Grpc.Core;

namespace FatigueGrpc.Server.Storage;

/// <summary>
/// The little in which SQLite and PostgreSQL differ; the stores' SQL is the same for both.
/// A failure reaches the caller as UNAVAILABLE or RESOURCE_EXHAUSTED, and its cause only the log.
/// </summary>
internal abstract class Database : IAsyncDisposable
{
    private volatile bool _hasSchema;
    private volatile Exception? _writeFailure;
    private Exception? _readFailure;

    /// <summary>Where it is, without credentials.</summary>
    public abstract string Description { get; }

    public abstract SqlDialect Dialect { get; }

    public Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> read, CancellationToken cancellationToken) =>
        GuardAsync(() => RunReadAsync(read, cancellationToken), isWrite: false);

    /// <summary>Runs a transaction, and returns once it is durable. After a failure it may still have been committed.</summary>
    public Task<T> WriteAsync<T>(Func<DbConnection, DbTransaction, Task<T>> write, CancellationToken cancellationToken) =>
        GuardAsync(() => RunWriteAsync(write, cancellationToken), isWrite: true);

    /// <summary>Runs a statement once for each row of values for $1, $2 and so on, and gives how many rows each run changed.</summary>
    public abstract Task<int[]> ExecuteEachAsync(DbTransaction transaction, string sql, IReadOnlyList<object[]> rows);

    /// <summary>Brings the schema up to date where it is not, and throws the cause if the database cannot be used.</summary>
    public async Task ProbeAsync(CancellationToken cancellationToken)
    {
        if (await RunReadAsync(connection => Schema.VersionAsync(connection, null, Dialect), cancellationToken) != Schema.Version)
        {
            _hasSchema = false;
            await RunWriteAsync((connection, transaction) => Schema.MigrateAsync(connection, transaction, Dialect), cancellationToken);
        }

        _hasSchema = true;
        if (_writeFailure is { } failure)
        {
            // A full disk still reads. The failure is reported once even if this small write gets through.
            await RunWriteAsync(
                (connection, transaction) => connection.ExecuteAsync(Schema.ProbeWrite, null, transaction), cancellationToken);
            _writeFailure = null;
            throw new IOException(failure.Message, failure);
        }
    }

    /// <summary>
    /// Why a read last failed, if one has since this was last asked. A damaged page fails reads that the probe does not make.
    /// </summary>
    public Exception? TakeReadFailure() => Interlocked.Exchange(ref _readFailure, null);

    public abstract ValueTask DisposeAsync();

    /// <summary>Whether an error comes from the database or the way to it.</summary>
    public static bool IsFailure(Exception error) =>
        error is DbException or IOException or SocketException or TimeoutException or UnauthorizedAccessException;

    /// <summary>Whether a failure may pass by itself, so that a server should start in spite of it.</summary>
    public abstract bool MayPass(Exception failure);

    protected abstract bool IsDiskFull(Exception failure);

    protected abstract Task<T> RunReadAsync<T>(Func<DbConnection, Task<T>> read, CancellationToken cancellationToken);

    protected abstract Task<T> RunWriteAsync<T>(Func<DbConnection, DbTransaction, Task<T>> write, CancellationToken cancellationToken);

    private async Task<T> GuardAsync<T>(Func<Task<T>> work, bool isWrite)
    {
        try
        {
            return _hasSchema ? await work() : throw Unavailable();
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

    private static RpcException Unavailable() =>
        CallErrors.Of(StatusCode.Unavailable, "The server cannot use its database at present. Try again shortly: doing so is safe.");

    private static RpcException DiskFull() =>
        CallErrors.Of(
            StatusCode.ResourceExhausted, "The disk of the server's database is full. Free some space, and try again: doing so is safe.");
}
