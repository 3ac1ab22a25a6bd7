using System.Globalization;
using System.Net.Sockets;
using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Net.Client;

namespace FatigueGrpc.Server.Tests.Processes;

/// <summary>A rig streams through the SDK while its servers are killed. FATIGUE_KILLS sets how often.</summary>
public abstract class KillTests(Stores stores) : IClassFixture<Stores>, IAsyncLifetime
{
    private const int MessageLength = 250;

    private static readonly int Kills = int.Parse(Environment.GetEnvironmentVariable("FATIGUE_KILLS") ?? "4", CultureInfo.InvariantCulture);

    private readonly List<Task<ServerProcess>> _replicas = [];
    private int _serving;
    private int _reconnections;

    protected async Task AssertSurvivesAsync(Store store)
    {
        var database = await stores.NewAsync(store);
        _replicas.AddRange(Enumerable.Range(0, store == Store.Postgres ? 2 : 1).Select(_ => StartAsync(database)));
        using var handler = new SocketsHttpHandler { ConnectCallback = ConnectToServingAsync, UseProxy = false };
        using var client = new FatigueClient(
            (await _replicas[0]).GrpcAddress,
            new()
            {
                HttpHandler = handler,
                MaxUnacknowledged = 20 * MessageLength,
                Reconnecting = _ => Interlocked.Increment(ref _reconnections),
            });
        await client.CreateSpecimenAsync(new() { SpecimenId = Rigs.Id, Material = Rigs.Alclad() });
        await using var rig = await client.OpenRigStreamAsync(Rigs.Id, RigStart.AtEnd);

        var killing = Task.Run(() => KillAgainAndAgainAsync(database, rig, store));
        var messages = await StreamAsync(rig, _ => !killing.IsCompleted);
        await killing;

        Assert.InRange(_reconnections, Kills, int.MaxValue);
        using var channel = GrpcChannel.ForAddress((await _replicas[_serving]).GrpcAddress);
        await AssertAsUndisturbedAsync(new(channel), messages);
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        foreach (var replica in _replicas)
        {
            await (await replica).DisposeAsync();
        }
    }

    private static Task<ServerProcess> StartAsync(TestDatabase database) =>
        ServerProcess.StartAsync([.. database.Arguments, "--Fatigue:Telemetry=false"]);

    private static async Task<int> StreamAsync(RigStream rig, Func<int, bool> goOn)
    {
        var messages = 0;
        for (; goOn(messages); messages++)
        {
            await (messages % 50 == 49
                ? rig.SendStagesAsync([Loads.StageAtRatio(100, 0.2, 3)])
                : rig.SendSamplesAsync(Rigs.Noise(MessageLength, seed: messages))).WaitAsync(Eventually.Patience);
        }

        await rig.CompleteAsync().WaitAsync(Eventually.Patience);
        return messages;
    }

    private static async Task AssertAsUndisturbedAsync(SpecimenService.SpecimenServiceClient disturbed, int messages)
    {
        await using var calm = await ServerFixture.StartAsync();
        await calm.Specimens.CreateAsync();
        using var client = new FatigueClient(calm.Server.GrpcAddress);
        await using var rig = await client.OpenRigStreamAsync(Rigs.Id, RigStart.AtEnd);
        await StreamAsync(rig, sent => sent < messages);

        var (expected, actual) = (await calm.Specimens.GetAsync(), await disturbed.GetAsync());
        Assert.Equal(expected.Specimen.Progress, actual.Specimen.Progress);
        Assert.Equal(expected.Specimen.Status, actual.Specimen.Status);
        Assert.Equal(expected.Matrix, actual.Matrix);
        Assert.Equal(Timeless(await calm.Specimens.HistoryAsync()), Timeless(await disturbed.HistoryAsync()));
    }

    private static List<HistoryPoint> Timeless(List<HistoryPoint> history) =>
        history.ConvertAll(point => new HistoryPoint(point) { Time = null });

    private async Task KillAgainAndAgainAsync(TestDatabase database, RigStream rig, Store store)
    {
        var random = new Random(6);
        for (var kill = 0; kill < Kills; kill++)
        {
            await WaitForProgressAsync(rig);
            if (store == Store.Postgres && kill == Kills / 2)
            {
                await (await stores.Postgres).CrashAsync();
                await (await stores.Postgres).StartAsync();
                await WaitForProgressAsync(rig);
            }

            await Task.Delay(random.Next(30));
            var (victim, acknowledged) = (_serving, rig.AcknowledgedPosition);
            var process = await _replicas[victim];
            _serving = (victim + 1) % _replicas.Count;
            _replicas[victim] = ReplaceAsync(process, database);
            await _replicas[_serving];
            Assert.InRange(await database.QueryAsync<long>("SELECT load_position FROM fatigue_states"), acknowledged, long.MaxValue);
        }

        await WaitForProgressAsync(rig);
    }

    private static async Task<ServerProcess> ReplaceAsync(ServerProcess process, TestDatabase database)
    {
        await process.DisposeAsync();
        return await StartAsync(database);
    }

    // More than can have been under way, so that the acknowledgements are surely the present server's.
    private static Task WaitForProgressAsync(RigStream rig)
    {
        var goal = rig.AcknowledgedPosition + (25 * MessageLength);
        return Eventually.TrueAsync(() => rig.AcknowledgedPosition > goal);
    }

    // Stands for the load balancer: a new connection goes to a replica that runs.
    private async ValueTask<Stream> ConnectToServingAsync(SocketsHttpConnectionContext context, CancellationToken cancellationToken)
    {
        var address = (await _replicas[_serving]).GrpcAddress;
        var connection = new TcpClient { NoDelay = true };
        await connection.ConnectAsync(address.Host, address.Port, cancellationToken);
        return connection.GetStream();
    }

    // A class for each database, so that the two run side by side.
    public sealed class OnSqlite(Stores stores) : KillTests(stores)
    {
        [Fact]
        public Task After_SIGKILL_at_random_moments_the_state_is_that_of_an_undisturbed_run() => AssertSurvivesAsync(Store.Sqlite);
    }

    public sealed class OnPostgres(Stores stores) : KillTests(stores)
    {
        [PostgresFact]
        public Task So_it_is_across_two_replicas_and_a_crash_of_the_database() => AssertSurvivesAsync(Store.Postgres);
    }
}
