using System.Data.Common;
using Dapper;
using FatigueGrpc.Server.Storage;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace FatigueGrpc.Server.Tests.Support;

/// <summary>Gives each test an empty database of either kind. PostgreSQL is started once, when first asked for.</summary>
public sealed class Stores : IAsyncLifetime
{
    private readonly Lazy<Task<PostgresCluster>> _postgres = new(PostgresCluster.CreateAsync);
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fatigue-stores-");

    internal Task<PostgresCluster> Postgres => _postgres.Value;

    public async Task<TestDatabase> NewAsync(Store store) => store == Store.Sqlite
        ? new(_folder.CreateSubdirectory(Guid.NewGuid().ToString()).FullName, null)
        : new(null, await (await Postgres).NewSchemaAsync());

    public async Task<ServerFixture> NewServerAsync(Store store) => await (await NewAsync(store)).StartServerAsync();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        _folder.Delete(recursive: true);
        if (_postgres.IsValueCreated)
        {
            await (await Postgres).DisposeAsync();
        }
    }
}

[CollectionDefinition(nameof(Stores))]
public sealed class SharedStores : ICollectionFixture<Stores>;

/// <summary>A database that any number of servers can be started on.</summary>
public sealed record TestDatabase(string? Folder, string? Postgres)
{
    public string SqliteFile => Path.Combine(Folder!, SqliteDatabase.FileName);

    public string[] Arguments => Postgres is null ? ["--data", Folder!] : ["--postgres", Postgres];

    public ServerSettings Settings => new() { DataFolder = Folder, Postgres = Postgres };

    public Task<ServerFixture> StartServerAsync() =>
        ServerFixture.StartAsync(settings => settings with { DataFolder = Folder, Postgres = Postgres });

    /// <summary>Runs SQL behind the server's back.</summary>
    public async Task<T?> QueryAsync<T>(string sql)
    {
        await using DbConnection connection = Postgres is null
            ? new SqliteConnection($"Data Source={SqliteFile};Pooling=false")
            : new NpgsqlConnection($"{Postgres};Pooling=false");
        return await connection.ExecuteScalarAsync<T>(sql);
    }
}
