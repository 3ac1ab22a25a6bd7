using Dapper;
using FatigueGrpc.Server.Tests.Support;
using Microsoft.Data.Sqlite;

namespace FatigueGrpc.Server.Tests.Storage;

[Collection(nameof(Stores))]
public sealed class SqliteLogTests(Stores stores)
{
    [Fact]
    public async Task A_long_reader_holds_up_no_rig_and_the_log_shrinks_after_it()
    {
        var database = await stores.NewAsync(Store.Sqlite);
        await using var server = await database.StartServerAsync();
        await server.Specimens.CreateAsync();
        await using (var backup = new SqliteConnection($"Data Source={database.SqliteFile};Pooling=false"))
        {
            await backup.OpenAsync();
            await backup.ExecuteAsync("BEGIN; SELECT count(*) FROM fatigue_states");
            await database.QueryAsync<int>("PRAGMA synchronous = OFF; CREATE TABLE ballast AS SELECT zeroblob(70000000)");

            Assert.Equal(2, (await server.Specimens.AppendAsync(0, Rigs.Samples(0, 100))).Progress.Position);
            Assert.InRange(new FileInfo($"{database.SqliteFile}-wal").Length, 70_000_000, long.MaxValue);
        }

        Assert.Equal(3, (await server.Specimens.AppendAsync(2, Rigs.Samples(0))).Progress.Position);
        Assert.InRange(new FileInfo($"{database.SqliteFile}-wal").Length, 1, 1_000_000);
    }
}
