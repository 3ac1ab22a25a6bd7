using FatigueGrpc.Client;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Server.Tests.Support;

/// <summary>Rigs that stream through the SDK until they are told to stop, each its own part of one signal.</summary>
internal sealed class BusyRigs : IAsyncDisposable
{
    private const int MessageSamples = 100;
    private const int MostSamples = 2_000_000;

    private static readonly double[] Signal = Rigs.Noise(MostSamples + 1000);

    private readonly FatigueClient _client;
    private readonly List<RigStream> _streams = [];
    private Task _sending = Task.CompletedTask;
    private volatile bool _isStopping;

    private BusyRigs(Uri address) => _client = new(address);

    public long[] Acknowledged => [.. _streams.Select(stream => stream.AcknowledgedPosition)];

    public static string IdOf(int rig) => $"rig-{rig}";

    public static async Task<BusyRigs> StartAsync(Uri address, int count)
    {
        var rigs = new BusyRigs(address);
        for (var rig = 0; rig < count; rig++)
        {
            await rigs._client.CreateSpecimenAsync(new() { SpecimenId = IdOf(rig), Material = Rigs.Alclad() });
            rigs._streams.Add(await rigs._client.OpenRigStreamAsync(IdOf(rig), RigStart.AtEnd));
        }

        rigs._sending = Task.WhenAll(rigs._streams.Select(rigs.SendAsync));
        await rigs.WaitForProgressAsync();
        return rigs;
    }

    /// <summary>
    /// Asserts that a rig's specimen has at least so much load, and the state that one undisturbed call gives for its load.
    /// </summary>
    public static async Task AssertWholeAsync(ServerFixture server, int rig, long leastPosition)
    {
        var specimen = (await server.Specimens.GetAsync(IdOf(rig))).Specimen;
        Assert.InRange(specimen.Progress.Position, leastPosition, MostSamples);
        var load = Loads.FromSamples(Signal.AsSpan(rig, (int)specimen.Progress.Position));
        Rigs.AssertSameState((await server.Life.PredictLifeAsync(Rigs.Prediction(load))).Status, specimen.Status);
    }

    public async Task WaitForProgressAsync()
    {
        var before = Acknowledged;
        await Eventually.TrueAsync(() => _sending.IsCompleted || Acknowledged.Zip(before).All(rig => rig.First >= rig.Second + 1000));
        await (_sending.IsCompleted ? _sending : Task.CompletedTask);
    }

    /// <summary>Ends the streams once all that was sent is acknowledged.</summary>
    public async Task StopAsync()
    {
        _isStopping = true;
        await _sending.WaitAsync(Eventually.Patience);
    }

    public async ValueTask DisposeAsync()
    {
        _isStopping = true;
        foreach (var stream in _streams)
        {
            await stream.DisposeAsync();
        }

        _client.Dispose();
    }

    private async Task SendAsync(RigStream stream, int rig)
    {
        for (var position = 0; !_isStopping && position < MostSamples; position += MessageSamples)
        {
            await stream.SendSamplesAsync(Signal.AsMemory(rig + position, MessageSamples));
            await Task.Delay(20);
        }

        await stream.CompleteAsync();
    }
}
