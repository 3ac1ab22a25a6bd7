using System.Data;
using System.Data.Common;
using System.Net.Sockets;
using Dapper;
using Npgsql;

namespace FatigueGrpc.Server.Storage;

/// <summary>PostgreSQL, which any number of replicas share. They meet only in its row locks.</summary>
internal sealed class PostgresDatabase : Database
{
    // An acknowledgement promises a flushed commit, whatever the database's default; stronger settings stay.
    // A replica that freezes in a transaction must not hold its specimens for ever.
    private const string TransactionSettings = """
        SELECT set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true),
               set_config('idle_in_transaction_session_timeout', '20s', true)
        """;

    private readonly NpgsqlDataSource _source;
    private readonly SemaphoreSlim _readTurns;
    private readonly TimeSpan _patience;

    public PostgresDatabase(string connectionString)
    {
        var connection = Parse(connectionString);
        _source = NpgsqlDataSource.Create(connection);
        // Reads get half of the pool at most, so that no number of watchers keeps a commit waiting for a connection.
        _readTurns = new(Math.Max(1, connection.MaxPoolSize / 2));
        _patience = connection.Timeout > 0 ? TimeSpan.FromSeconds(connection.Timeout) : Timeout.InfiniteTimeSpan;
        Description = $"PostgreSQL at {connection.Host}:{connection.Port}, database {connection.Database ?? connection.Username}";
    }

    public override string Description { get; }

    public override SqlDialect Dialect { get; } = new(
        "TEXT COLLATE \"C\"",
        "BYTEA",
        "SELECT count(*) FROM pg_tables WHERE tablename = 'fatigue_schema' AND schemaname = ANY (current_schemas(false))",
        "SELECT pg_advisory_xact_lock(hashtext('fatigue_schema'))");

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

    // A database that starts beside the server may not even have its name in the DNS yet.
    public override bool MayPass(Exception failure) => failure is DbException { IsTransient: true } or SocketException or TimeoutException;

    public override ValueTask DisposeAsync() => _source.DisposeAsync();

    protected override bool IsDiskFull(Exception failure) => failure is PostgresException { SqlState: PostgresErrorCodes.DiskFull };

    protected override async Task<T> RunReadAsync<T>(Func<DbConnection, Task<T>> read, CancellationToken cancellationToken)
    {
        if (!await _readTurns.WaitAsync(_patience, cancellationToken))
        {
            throw new TimeoutException("No connection to PostgreSQL came free for reading. Raise Maximum Pool Size, or add a replica.");
        }

        try
        {
            await using var connection = await _source.OpenConnectionAsync(cancellationToken);
            return await read(connection);
        }
        finally
        {
            _readTurns.Release();
        }
    }

    protected override async Task<T> RunWriteAsync<T>(Func<DbConnection, DbTransaction, Task<T>> write, CancellationToken cancellationToken)
    {
        await using var connection = await _source.OpenConnectionAsync(cancellationToken);
        // At this level an UPDATE that waited for a row checks its WHERE again, which the comparison of revisions relies on.
        await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellationToken);
        await connection.ExecuteAsync(TransactionSettings, null, transaction);
        var result = await write(connection, transaction);
        await transaction.CommitAsync(CancellationToken.None);
        return result;
    }

    private static NpgsqlConnectionStringBuilder Parse(string connectionString)
    {
        try
        {
            // Later keys win, so these are defaults. Npgsql's own pool of 100 would let one replica use up a stock server.
            var connection = new NpgsqlConnectionStringBuilder(
                $"Timeout=5;Maximum Pool Size=16;Application Name=fatigue;GSS Encryption Mode=Disable;{connectionString}");
            return string.IsNullOrEmpty(connection.Host) ? throw new FormatException() : connection;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The parser's message may quote the password.
            throw ServerStartException.BadSetting(
                "The PostgreSQL connection string cannot be read. Write it as Host=db;Database=fatigue;Username=fatigue;Password=...");
        }
    }
}
