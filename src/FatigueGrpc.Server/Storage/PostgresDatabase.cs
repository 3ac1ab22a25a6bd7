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

    public PostgresDatabase(string connectionString)
    {
        var connection = Parse(connectionString);
        _source = NpgsqlDataSource.Create(connection);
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
        await using var connection = await _source.OpenConnectionAsync(cancellationToken);
        return await read(connection);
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
