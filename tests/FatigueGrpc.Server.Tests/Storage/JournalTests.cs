using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Storage;

[Collection(nameof(Stores))]
public sealed class JournalTests(Stores stores)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task What_is_read_back_after_any_message_is_what_the_rig_was_told_and_the_journal_stays_short(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var server = await database.StartServerAsync();
        await server.Specimens.CreateAsync();
        var (call, _) = await server.Specimens.OpenAsync(new() { SpecimenId = Rigs.Id, StatusEverySamples = 0 });
        var random = new Random(17);
        List<Load> sent = [];
        List<int> journalBytes = [];

        for (var position = 0L; sent.Count < 120;)
        {
            var noise = Rigs.Noise(random.Next(50) == 0 ? 5000 : random.Next(2, 200), sent.Count);
            sent.Add(random.Next(10) switch
            {
                0 => Loads.FromStages(Loads.StageAtRatio(150, 0.2, 10)),
                < 4 => Loads.FromSamples([.. noise.Select(sample => (float)sample)]),
                _ => Rigs.Samples(noise),
            });
            var answer = await call.ExchangeAsync(position, sent[^1]);
            position = answer.Progress.Position;
            Rigs.AssertSameState(answer.Status, (await server.Specimens.GetAsync()).Specimen.Status);
            journalBytes.Add(await database.QueryAsync<int>("SELECT coalesce(sum(length(entry)), 0) FROM fatigue_journal"));
        }

        Rigs.AssertSameState(
            (await server.Life.PredictLifeAsync(Rigs.Prediction([.. sent]))).Status, (await server.Specimens.GetAsync()).Specimen.Status);
        Assert.InRange(journalBytes.Max(), 5000, 65 << 10);
        Assert.InRange(journalBytes.Count(bytes => bytes == 0), 3, 40);
    }

    [Theory]
    [InlineData("DELETE FROM fatigue_journal")]
    [InlineData("UPDATE fatigue_journal SET entry = substr(entry, 1, 9)")]
    [InlineData("UPDATE fatigue_journal SET entry = unhex(replace(hex(entry), '0000000000005940', '0000000000005A40'))")]
    public async Task A_journal_that_is_lost_cut_or_changed_is_noticed(string damage)
    {
        var database = await stores.NewAsync(Store.Sqlite);
        await using var server = await database.StartServerAsync();
        await server.Specimens.CreateAsync();
        await server.Specimens.AppendAsync(0, Rigs.Samples(0, 100));

        await database.QueryAsync<int>(damage);

        await Refused.WithAsync(StatusCode.DataLoss, () => server.Specimens.GetAsync());
    }
}
