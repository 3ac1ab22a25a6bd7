using System.IO.Hashing;
using System.Runtime.InteropServices;
using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Processes;

[Collection(nameof(Stores))]
public sealed class RacingWritersTests(Stores stores)
{
    private const int MessageLength = 100;

    [Theory, OnSqlite, OnPostgres]
    public async Task Of_two_busy_writers_the_load_is_all_of_one_and_then_all_of_the_other(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var one = await ServerProcess.StartAsync(database.Arguments);
        // SQLite is for one server. On PostgreSQL the rivals reach different replicas.
        await using var other = store == Store.Postgres ? await ServerProcess.StartAsync(database.Arguments) : null;
        using var first = new FatigueClient(one.GrpcAddress, new() { MaxUnacknowledged = 10 * MessageLength });
        using var second = new FatigueClient((other ?? one).GrpcAddress);

        for (var round = 0; round < 5; round++)
        {
            await RaceAsync(first, second, $"race-{round}");
        }
    }

    private static async Task RaceAsync(FatigueClient first, FatigueClient second, string id)
    {
        await first.CreateSpecimenAsync(new() { SpecimenId = id, Material = Rigs.Alclad() });
        await using var stale = await first.OpenRigStreamAsync(id, RigStart.AtEnd);
        var sending = Task.Run(async () =>
        {
            for (var message = 0; ; message++)
            {
                await stale.SendSamplesAsync(Rigs.Noise(MessageLength, seed: message));
            }
        });
        await Eventually.TrueAsync(() => stale.AcknowledgedPosition > 0);

        await using var fresh = await second.OpenRigStreamAsync(id, RigStart.AtEnd);
        var takenAt = fresh.AcknowledgedPosition;
        var ofFresh = Rigs.Noise(3000, seed: -7);
        await fresh.SendSamplesAsync(ofFresh);
        await fresh.CompleteAsync();

        var fenced = await Assert.ThrowsAsync<FatigueException>(() => sending.WaitAsync(Eventually.Patience));
        Assert.Equal(StatusCode.Aborted, fenced.StatusCode);
        Assert.InRange(stale.AcknowledgedPosition, 1, takenAt);
        double[] load =
            [.. Enumerable.Range(0, (int)takenAt / MessageLength).SelectMany(seed => Rigs.Noise(MessageLength, seed)), .. ofFresh];
        var specimen = (await second.GetSpecimenAsync(new() { SpecimenId = id })).Specimen;
        Assert.Equal(load.Length, specimen.Progress.Position);
        Assert.Equal(Crc32.HashToUInt32(MemoryMarshal.AsBytes<double>(load)), specimen.Progress.LoadCrc32);
        Rigs.AssertSameState((await second.PredictLifeAsync(Rigs.Prediction(Rigs.Samples(load)))).Status, specimen.Status);
    }
}
