using System.Runtime.CompilerServices;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Client.Internal;

/// <summary>Runs a CountCycles call: the signal goes up while the cycles come down.</summary>
internal static class CycleCounting
{
    public static async IAsyncEnumerable<CountCyclesResponse> RunAsync(
        Connection connection,
        CountSettings settings,
        IAsyncEnumerable<ReadOnlyMemory<double>> signal,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        connection.RequireHttp2("Counting cycles");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        using var call = new LifeService.LifeServiceClient(connection.Invoker).CountCycles(cancellationToken: stop.Token);
        var token = stop.Token;

        // On another thread, because a signal read from a pipe blocks between its chunks.
        var sending = Task.Run(() => SendAsync(call.RequestStream, settings, signal, token), CancellationToken.None);
        try
        {
            while (await ReadAsync().ConfigureAwait(false))
            {
                yield return call.ResponseStream.Current;
            }
        }
        finally
        {
            stop.Cancel();
        }

        // A signal that throws never ends the call, so its error is watched for beside the responses.
        async Task<bool> ReadAsync()
        {
            var reading = connection.ReadAsync(call.ResponseStream, token);
            await (await Task.WhenAny(sending, reading).ConfigureAwait(false)).ConfigureAwait(false);
            return await reading.ConfigureAwait(false);
        }
    }

    public static async Task<CountCyclesResponse> RunWholeAsync(
        Connection connection, CountSettings settings, ReadOnlyMemory<double> signal, CancellationToken cancellationToken)
    {
        var whole = new CountCyclesResponse();
        await foreach (var part in RunAsync(connection, settings, AsOneChunk(), cancellationToken).ConfigureAwait(false))
        {
            whole.MergeFrom(part);
        }

        return whole;

        async IAsyncEnumerable<ReadOnlyMemory<double>> AsOneChunk()
        {
            yield return signal;
        }
    }

    private static async Task SendAsync(
        IClientStreamWriter<CountCyclesRequest> requests,
        CountSettings settings,
        IAsyncEnumerable<ReadOnlyMemory<double>> signal,
        CancellationToken cancellationToken)
    {
        await requests.TryWriteAsync(new CountCyclesRequest { Settings = settings }).ConfigureAwait(false);
        await foreach (var samples in signal.WithCancellation(cancellationToken).ConfigureAwait(false))
        {
            foreach (var load in Chunks.Of(samples))
            {
                if (!await requests.TryWriteAsync(new CountCyclesRequest { Samples = load.Samples }).ConfigureAwait(false))
                {
                    return;
                }
            }
        }

        await requests.TryCompleteAsync().ConfigureAwait(false);
    }
}
