using System.Data;
using System.Data.Common;
using System.Net.Sockets;
using Dapper;
using Npgsql;

namespace FatigueGrpc.Server.Storage;

/// <summary>PostgreSQL, which any number of replicas share. Only its row locks decide between them.</summary>
internal sealed class PostgresDatabase : Database
{
    // An acknowledgement promises a flushed commit, whatever the database's default; stronger settings stay.
    // A replica that freezes in a transaction must not hold its specimens for ever.
    // Tables such as the journal grow and shrink faster than their statistics, which would mislead the planner into scanning them.
    private const string TransactionSettings = """
        SELECT set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true),
               set_config('idle_in_transaction_session_timeout', '20s', true),
               set_config('lock_timeout', '100ms', true),
               set_config('enable_seqscan', 'off', true),
               set_config('jit', 'off', true)
        """;

    // NOTIFY holds a lock for the whole cluster until it commits, so it stays out of the rigs' transactions and waits for no disk.
    private const string Notify = "SELECT set_config('synchronous_commit', 'off', true), pg_notify('fatigue_changes', '')";

    private static readonly TimeSpan ListenerCheckPeriod = TimeSpan.FromSeconds(10);

    private readonly PostgresHosts _hosts;
    private readonly SemaphoreSlim _readTurns;
    private readonly SemaphoreSlim _writeTurns;
    private readonly TimeSpan _patience;

    public PostgresDatabase(string connectionString)
    {
        _hosts = new(connectionString);
        var settings = _hosts.Settings;
        // The rest of the pool is for the rigs' commits and the probe, which no number of other calls must keep waiting.
        _readTurns = new(Math.Max(1, settings.MaxPoolSize / 2));
        _writeTurns = new(Math.Max(1, (settings.MaxPoolSize / 2) - 2));
        _patience = settings.CommandTimeout > 0 ? TimeSpan.FromSeconds(settings.CommandTimeout) : Timeout.InfiniteTimeSpan;
        var hosts = settings.Host!.AsSpan().ContainsAny(",:") ? settings.Host : $"{settings.Host}:{settings.Port}";
        Description = $"PostgreSQL at {hosts}, database {settings.Database ?? settings.Username}";
    }

    public override string Description { get; }

    public override SqlDialect Dialect => SqlDialect.Postgres;

    public override async Task<int[]> ExecuteEachAsync(DbTransaction transaction, string sql, IReadOnlyList<object[]> rows)
    {
        // One round trip for all rows.
        await using var batch = new NpgsqlBatch((NpgsqlConnection?)transaction.Connection, (NpgsqlTransaction)transaction);
        foreach (var row in rows)
        {
            var command = new NpgsqlBatchCommand(sql);
            command.Parameters.AddRange(Array.ConvertAll(row, value => new NpgsqlParameter { Value = value }));
            batch.BatchCommands.Add(command);
        }

        await batch.ExecuteNonQueryAsync();
        return [.. batch.BatchCommands.Select<NpgsqlBatchCommand, int>(command => command.RecordsAffected)];
    }

    // One statement for all rows, of which PostgreSQL takes up to 65,535 values.
    public override async Task InsertAsync(DbTransaction transaction, string table, IReadOnlyList<object[]> rows)
    {
        var width = rows[0].Length;
        foreach (var chunk in rows.Chunk(1000))
        {
            var tuples = chunk.Select((row, i) => $"({string.Join(',', row.Select((_, j) => $"${(i * width) + j + 1}"))})");
            await ExecuteEachAsync(
                transaction, $"INSERT INTO {table} VALUES {string.Join(',', tuples)}", [[.. chunk.SelectMany(row => row)]]);
        }
    }

    public override Task AnnounceChangeAsync(CancellationToken cancellationToken) =>
        RunReadAsync(connection => connection.ExecuteAsync(Notify), cancellationToken);

    public override async Task ListenAsync(Action changed, CancellationToken cancellationToken)
    {
        await using var connection = _hosts.CreateUnpooled();
        await connection.OpenAsync(cancellationToken);
        connection.Notification += (_, _) => changed();
        await connection.ExecuteAsync("LISTEN fatigue_changes");
        changed();
        while (true)
        {
            if (!await connection.WaitAsync(ListenerCheckPeriod, cancellationToken))
            {
                // Only a query shows that a silent connection is dead.
                await connection.ExecuteAsync("SELECT 1");
            }
        }
    }

    // A database that starts beside the server may not even have its name in the DNS yet.
    public override bool MayPass(Exception failure) =>
        failure is DbException { IsTransient: true } or SocketException or TimeoutException or PostgresHosts.ReadOnlyException;

    public override Task<int> ConnectAsync(CancellationToken cancellationToken) =>
        _hosts.OnPrimaryAsync(connection => Schema.VersionAsync(connection, null, Dialect), cancellationToken);

    public override Task<T> RunReadAsync<T>(Func<DbConnection, Task<T>> read, CancellationToken cancellationToken) => InTurnAsync(
        _readTurns,
        async () =>
        {
            await using var connection = await _hosts.Pool.OpenConnectionAsync(cancellationToken);
            return await read(connection);
        },
        cancellationToken);

    public override Task<T> RunWriteAsync<T>(Func<DbConnection, DbTransaction, Task<T>> write, CancellationToken cancellationToken) =>
        InTurnAsync(_writeTurns, () => TransactAsync(write, cancellationToken), cancellationToken);

    public override ValueTask DisposeAsync() => _hosts.DisposeAsync();

    protected override Task<bool[]> RunCommitsAsync(IReadOnlyList<SpecimenCommit> commits) =>
        TransactAsync((_, transaction) => StoreAsync(transaction, commits), CancellationToken.None);

    protected override Task<bool[]> StoreStatesAsync(DbTransaction transaction, IReadOnlyList<SpecimenCommit> commits) =>
        PostgresCommits.StoreAsync((NpgsqlTransaction)transaction, commits);

    protected override bool IsDiskFull(Exception failure) => failure is PostgresException { SqlState: PostgresErrorCodes.DiskFull };

    protected override bool IsLockTimeout(Exception failure) =>
        failure is PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable };

    private async Task<T> InTurnAsync<T>(SemaphoreSlim turns, Func<Task<T>> work, CancellationToken cancellationToken)
    {
        if (!await turns.WaitAsync(_patience, cancellationToken))
        {
            throw new TimeoutException("No connection to PostgreSQL became free. Raise Maximum Pool Size, or add a replica.");
        }

        try
        {
            return await work();
        }
        finally
        {
            turns.Release();
        }
    }

    private async Task<T> TransactAsync<T>(Func<DbConnection, DbTransaction, Task<T>> write, CancellationToken cancellationToken)
    {
        await using var connection = await _hosts.Pool.OpenConnectionAsync(cancellationToken);
        // At this level an UPDATE that waited for a row checks its WHERE again, which the comparison of revisions relies on.
        await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellationToken);
        await connection.ExecuteAsync(TransactionSettings, null, transaction);
        var result = await write(connection, transaction);
        await transaction.CommitAsync(CancellationToken.None);
        return result;
    }
}
