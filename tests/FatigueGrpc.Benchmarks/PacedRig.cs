using System.Diagnostics;
using FatigueGrpc.Client;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace FatigueGrpc.Benchmarks;

/// <summary>A rig on a connection of its own, which sends 100 samples every 100 ms however late the answers are.</summary>
internal sealed class PacedRig(Uri address, string id, ReadOnlyMemory<double> signal) : IDisposable
{
    public const int SamplesPerMessage = 100;

    public static readonly TimeSpan Period = TimeSpan.FromMilliseconds(100);

    private readonly GrpcChannel _channel = GrpcChannel.ForAddress(address);
    private AsyncDuplexStreamingCall<StreamLoadRequest, StreamLoadResponse> _call = null!;

    /// <summary>For each message, the time from when it was due to its acknowledgement, so that a late send counts too.</summary>
    public List<double> Milliseconds { get; } = [];

    public async Task OpenAsync()
    {
        var specimens = new SpecimenService.SpecimenServiceClient(_channel);
        await specimens.CreateSpecimenAsync(new() { SpecimenId = id, Material = PlainMaterial.Dd16.ToMessage() });
        _call = specimens.StreamLoad();
        await _call.RequestStream.WriteAsync(new() { Start = new() { SpecimenId = id } });
        await _call.ResponseStream.MoveNext();
    }

    public Task RunAsync(Stopwatch clock, TimeSpan firstDue) => Task.WhenAll(SendAsync(clock, firstDue), ReceiveAsync(clock, firstDue));

    public void Dispose() => _channel.Dispose();

    private async Task SendAsync(Stopwatch clock, TimeSpan due)
    {
        for (var position = 0; position < signal.Length; position += SamplesPerMessage, due += Period)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Max(0, Math.Ceiling((due - clock.Elapsed).TotalMilliseconds))));
            await _call.RequestStream.WriteAsync(
                new() { Position = position, Load = Loads.FromSamples(signal.Span.Slice(position, SamplesPerMessage)) });
        }

        await _call.RequestStream.CompleteAsync();
    }

    private async Task ReceiveAsync(Stopwatch clock, TimeSpan due)
    {
        for (; await _call.ResponseStream.MoveNext(); due += Period)
        {
            Milliseconds.Add((clock.Elapsed - due).TotalMilliseconds);
        }
    }
}
