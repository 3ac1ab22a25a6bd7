using FatigueGrpc.Server.Tests.Support;

namespace FatigueGrpc.Server.Tests.Storage;

[Collection(nameof(Stores))]
public sealed class SchemaTests(Stores stores)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task Replicas_that_start_together_make_the_schema_once(Store store)
    {
        var database = await stores.NewAsync(store);

        var replicas = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(database.StartServerAsync)));

        foreach (var replica in replicas)
        {
            await using var server = replica;
            Assert.Equal(Rigs.Id, (await server.Specimens.CreateAsync()).Id);
        }

        Assert.Equal(1, await database.QueryAsync<int>("SELECT count(*) FROM fatigue_schema"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_newer_schema_is_refused_and_left_as_it_is(Store store)
    {
        var database = await stores.NewAsync(store);
        await database.QueryAsync<int>("CREATE TABLE fatigue_schema (version INTEGER); INSERT INTO fatigue_schema VALUES (99)");
        var before = store == Store.Sqlite ? await File.ReadAllBytesAsync(database.SqliteFile) : null;

        var refusal = await Assert.ThrowsAsync<ServerStartException>(database.StartServerAsync);

        Assert.Contains("schema version 99", refusal.Message);
        Assert.Equal(before, store == Store.Sqlite ? await File.ReadAllBytesAsync(database.SqliteFile) : null);
        Assert.Equal(99, await database.QueryAsync<int>("SELECT version FROM fatigue_schema"));
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_refused_and_left_as_it_is()
    {
        var database = await stores.NewAsync(Store.Sqlite);
        var notes = string.Concat(Enumerable.Repeat("Someone's notes. ", 100));
        await File.WriteAllTextAsync(database.SqliteFile, notes);

        var refusal = await Assert.ThrowsAsync<ServerStartException>(database.StartServerAsync);

        Assert.Contains(database.SqliteFile, refusal.Message);
        Assert.Equal(notes, await File.ReadAllTextAsync(database.SqliteFile));
    }

    [PostgresFact]
    public async Task A_wrong_database_name_stops_the_start_without_showing_the_password()
    {
        var database = await stores.NewAsync(Store.Postgres);
        var wrong = database with { Postgres = $"{database.Postgres};Database=misspelt;Password=not-for-logs" };

        var refusal = await Assert.ThrowsAsync<ServerStartException>(wrong.StartServerAsync);

        Assert.Contains("misspelt", refusal.Message);
        Assert.DoesNotContain("not-for-logs", refusal.Message);
    }
}
