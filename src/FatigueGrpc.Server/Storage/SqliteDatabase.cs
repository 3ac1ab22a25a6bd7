using System.Collections.Concurrent;
using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace FatigueGrpc.Server.Storage;

/// <summary>A SQLite file. Its calls block, and it has one writer at a time, so writes queue for a thread of their own.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "fatigue.db";

    private const int Busy = 5;
    private const int Full = 13;
    private const int CannotGrowSharedMemory = 4874;
    private const long MaxLogBytes = 64 << 20;

    // WAL lets readers run beside the writer. FULL syncs the log at each commit; fullfsync makes macOS mean it.
    private const string WriterSettings = """
        PRAGMA journal_mode = WAL;
        PRAGMA synchronous = FULL;
        PRAGMA fullfsync = ON;
        PRAGMA foreign_keys = ON;
        PRAGMA cache_size = -32768;
        PRAGMA wal_autocheckpoint = 8192;
        PRAGMA busy_timeout = 100;
        """;

    private static readonly TimeSpan ListenPeriod = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentBag<SqliteConnection> _idleReaders = [];
    private readonly BlockingCollection<Action> _writes = [];
    private readonly Task _writing;
    private SqliteConnection? _writer;

    public SqliteDatabase(string path)
    {
        FilePath = Path.GetFullPath(path);
        _writing = Task.Factory.StartNew(RunWrites, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public string FilePath { get; }

    public override string Description => $"SQLite in {FilePath}";

    public override SqlDialect Dialect => SqlDialect.Sqlite;

    public override Task<int[]> ExecuteEachAsync(DbTransaction transaction, string sql, IReadOnlyList<object[]> rows)
    {
        // One command keeps its compiled statement from row to row.
        using var command = ((SqliteConnection)transaction.Connection!).CreateCommand();
        command.CommandText = sql;
        var parameters = rows[0].Select((_, i) => command.Parameters.Add(new SqliteParameter($"${i + 1}", null))).ToArray();
        var changed = new int[rows.Count];
        for (var row = 0; row < rows.Count; row++)
        {
            for (var i = 0; i < parameters.Length; i++)
            {
                parameters[i].Value = rows[row][i];
            }

            changed[row] = command.ExecuteNonQuery();
        }

        return Task.FromResult(changed);
    }

    // Another process on the file sees the commit itself.
    public override Task AnnounceChangeAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // SQLite has no notifications between processes. Its data_version is a counter in shared memory, and reads no table.
    public override async Task ListenAsync(Action changed, CancellationToken cancellationToken)
    {
        using var connection = Open();
        using var timer = new PeriodicTimer(ListenPeriod);
        long? seen = null;
        do
        {
            var version = connection.ExecuteScalar<long>("PRAGMA data_version");
            if (version != seen)
            {
                seen = version;
                changed();
            }
        }
        while (await timer.WaitForNextTickAsync(cancellationToken));
    }

    public override Task<int> ConnectAsync(CancellationToken cancellationToken) =>
        RunReadAsync(connection => Schema.VersionAsync(connection, null, Dialect), cancellationToken);

    public override bool MayPass(Exception failure) => IsDiskFull(failure) || failure is SqliteException { SqliteErrorCode: Busy };

    public override async ValueTask DisposeAsync()
    {
        _writes.CompleteAdding();
        await _writing;
        _writes.Dispose();
        while (_idleReaders.TryTake(out var reader))
        {
            reader.Dispose();
        }

        _writer?.Dispose();
    }

    public override async Task<T> RunReadAsync<T>(Func<DbConnection, Task<T>> read, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var reader = _idleReaders.TryTake(out var idle) ? idle : Open();
        try
        {
            return await read(reader);
        }
        finally
        {
            _idleReaders.Add(reader);
        }
    }

    public override Task<T> RunWriteAsync<T>(Func<DbConnection, DbTransaction, Task<T>> write, CancellationToken cancellationToken)
    {
        var result = new Task<T>(
            () =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                return Transact(write);
            },
            TaskCreationOptions.RunContinuationsAsynchronously);
        _writes.Add(result.RunSynchronously, CancellationToken.None);
        return result;
    }

    protected override Task<bool[]> RunCommitsAsync(IReadOnlyList<SpecimenCommit> commits) =>
        RunWriteAsync((_, transaction) => StoreAsync(transaction, commits), CancellationToken.None);

    protected override Task<bool[]> StoreStatesAsync(DbTransaction transaction, IReadOnlyList<SpecimenCommit> commits) =>
        SqliteCommits.StoreAsync(this, transaction, commits);

    protected override bool IsDiskFull(Exception failure) =>
        failure is SqliteException { SqliteErrorCode: Full } or SqliteException { SqliteExtendedErrorCode: CannotGrowSharedMemory };

    private void RunWrites()
    {
        foreach (var write in _writes.GetConsumingEnumerable())
        {
            write();
        }
    }

    private T Transact<T>(Func<DbConnection, DbTransaction, Task<T>> write)
    {
        try
        {
            var connection = _writer ?? OpenWriter();
            LimitLog(connection);
            // BEGIN IMMEDIATE: another process on this file is waited for here, and cannot fail the transaction halfway.
            using var transaction = connection.BeginTransaction(deferred: false);
            var result = write(connection, transaction).GetAwaiter().GetResult();
            transaction.Commit();
            return result;
        }
        catch (Exception failure) when (IsFailure(failure) || failure is ServerStartException)
        {
            // After an I/O error SQLite may or may not have rolled back. With a new connection it has.
            _writer?.Dispose();
            _writer = null;
            throw;
        }
    }

    // SQLite's own checkpoints give way to readers, so readers that always overlap would let the log grow for ever.
    // This one waits for them, for busy_timeout at most.
    private void LimitLog(SqliteConnection connection)
    {
        if (new FileInfo($"{FilePath}-wal") is { Exists: true, Length: > MaxLogBytes })
        {
            connection.Execute("PRAGMA wal_checkpoint(TRUNCATE)");
        }
    }

    private SqliteConnection OpenWriter()
    {
        _writer = Open();
        // Even the journal mode of a newer database is not ours to change.
        Schema.RefuseNewer(Schema.VersionAsync(_writer, null, Dialect).GetAwaiter().GetResult());
        _writer.Execute(WriterSettings);
        return _writer;
    }

    private SqliteConnection Open()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(FilePath)!);
        var settings = new SqliteConnectionStringBuilder { DataSource = FilePath, Pooling = false, DefaultTimeout = 10 };
        var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        return connection;
    }
}
