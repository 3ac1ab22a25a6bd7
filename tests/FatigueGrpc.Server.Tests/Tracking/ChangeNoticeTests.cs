using FatigueGrpc.Server.Storage;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using Microsoft.Extensions.DependencyInjection;

namespace FatigueGrpc.Server.Tests.Tracking;

[Collection(nameof(Stores))]
public sealed class ChangeNoticeTests(Stores stores)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task Another_replica_is_notified_of_each_commit(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var writing = await database.StartServerAsync();
        await using var watching = await database.StartServerAsync();
        var signal = watching.Server.Services.GetRequiredService<ChangeSignal>();
        await signal.Next.WaitAsync(Eventually.Patience);
        await writing.Specimens.CreateAsync();

        // Next has no timer behind it, unlike the watchers' wait.
        for (var position = 0; position < 3; position++)
        {
            var change = signal.Next;
            await writing.Specimens.AppendAsync(position, Stand.ShareOfLife(0.1));
            await change.WaitAsync(Eventually.Patience);
        }
    }

    [Fact]
    public async Task Many_watchers_all_see_an_update_an_alarm_and_its_acknowledgement()
    {
        await using var server = await ServerFixture.StartAsync();
        await server.Specimens.CreateWithAlarmsAsync(0.5);
        var watches = Enumerable.Range(0, 50).Select(_ => server.Specimens.WatchSpecimen(new() { SpecimenId = Rigs.Id })).ToList();
        async Task AllSeeAsync(Func<V1.Specimen, bool> holds) =>
            Assert.All(
                await Task.WhenAll(watches.Select(watch => watch.ResponseStream.NextAsync())), state => Assert.True(holds(state.Specimen)));

        await AllSeeAsync(specimen => specimen.Group == "");
        await server.Specimens.UpdateAsync(new() { Group = "frame" }, "group");
        await AllSeeAsync(specimen => specimen.Group == "frame");
        await server.Specimens.AppendAsync(0, Stand.ShareOfLife(0.6));
        await AllSeeAsync(specimen => specimen is { Progress.Position: 1, Alarms: [{ AcknowledgeTime: null }] });
        await server.Specimens.AcknowledgeAsync();
        await AllSeeAsync(specimen => specimen.Alarms is [{ AcknowledgeTime: not null }]);
        watches.ForEach(watch => watch.Dispose());
    }
}
