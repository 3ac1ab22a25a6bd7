using Dapper;
using Npgsql;

namespace FatigueGrpc.Server.Storage;

/// <summary>
/// The hosts of a connection string, and which of them takes writes. It stays with that one until it fails. Npgsql's own choice
/// goes back to the first host every few seconds, and would wait each time for an old primary that is frozen.
/// </summary>
internal sealed class PostgresHosts : IAsyncDisposable
{
    // Later keys win, so these are defaults. Npgsql's own pool of 100 would let one replica use up a stock server.
    // A command that times out must not await its cancellation: a COMMIT that waited for a standby would then report success.
    private const string Defaults =
        "Timeout=5;Command Timeout=10;Cancellation Timeout=-1;Maximum Pool Size=16;Application Name=fatigue;GSS Encryption Mode=Disable";

    private readonly Host[] _hosts;
    private volatile Host _current;

    public PostgresHosts(string connectionString)
    {
        Settings = Parse(connectionString);
        _hosts = Array.ConvertAll(ServerSettings.Split(Settings.Host!), name => new Host(SettingsFor(name)));
        _current = _hosts[0];
    }

    public NpgsqlConnectionStringBuilder Settings { get; }

    public NpgsqlDataSource Pool => _current.Pool;

    /// <summary>A connection outside the pool, for one that stays open.</summary>
    public NpgsqlConnection CreateUnpooled() => new($"{_current.ConnectionString};Pooling=false");

    /// <summary>Runs a query on the host that takes writes, which it looks for again where the present one fails.</summary>
    public async Task<T> OnPrimaryAsync<T>(Func<NpgsqlConnection, Task<T>> query, CancellationToken cancellationToken)
    {
        var present = _current;
        List<Exception> failures = [];
        foreach (var host in _hosts.OrderBy(host => host != present))
        {
            try
            {
                await using var connection = await host.Pool.OpenConnectionAsync(cancellationToken);
                if (await connection.ExecuteScalarAsync<string>("SHOW transaction_read_only") == "on")
                {
                    throw new ReadOnlyException(connection.DataSource);
                }

                _current = host;
                return await query(connection);
            }
            catch (Exception failure) when (Database.IsFailure(failure))
            {
                failures.Add(failure);
            }
        }

        // A wrong password or database name says more than another host's silence.
        throw failures.Find(failure => failure is PostgresException { IsTransient: false }) ?? failures[0];
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var host in _hosts)
        {
            await host.Pool.DisposeAsync();
        }
    }

    private static NpgsqlConnectionStringBuilder Parse(string connectionString)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder($"{Defaults};{connectionString}");
            return ServerSettings.Split(settings.Host ?? "").Length == 0 ? throw new FormatException() : settings;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The parser's message may quote the password.
            throw ServerStartException.BadSetting(
                "The PostgreSQL connection string cannot be read. Write it as Host=db;Database=fatigue;Username=fatigue;Password=...");
        }
    }

    private string SettingsFor(string host)
    {
        var settings = new NpgsqlConnectionStringBuilder(Settings.ConnectionString) { Host = host };
        settings.Remove("Target Session Attributes");
        return settings.ConnectionString;
    }

    /// <summary>The host is a standby, which may yet be promoted.</summary>
    internal sealed class ReadOnlyException(string host)
        : IOException($"PostgreSQL at {host} is read-only, as a standby is. Add the primary to Host, or promote the standby.");

    private sealed class Host(string connectionString)
    {
        public string ConnectionString => connectionString;

        public NpgsqlDataSource Pool { get; } = NpgsqlDataSource.Create(connectionString);
    }
}
