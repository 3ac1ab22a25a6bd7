using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Testing;

/// <summary>Legal requests that take much memory or time, and calls that send their bytes, so that the sender does little work.</summary>
public static class HeavyLoads
{
    private static readonly Marshaller<byte[]> Raw = Marshallers.Create(bytes => bytes, bytes => bytes);

    /// <summary>About 29 bytes a stage, at untested ratios, and too light to break the part.</summary>
    public static Load Stages(int count)
    {
        var random = new Random(count);
        var stages = Enumerable.Range(0, count).Select(
            _ => new Stage { MaxStressMpa = 60 + (40 * random.NextDouble()), StressRatio = 0.4 * random.NextDouble(), Cycles = 0.01 });
        return new() { Stages = new() { Stages = { stages } } };
    }

    public static PredictLifeRequest Prediction(Load load) => new() { Material = PlainMaterial.Alclad.ToMessage(), Loads = { load } };

    /// <summary>A short request on a material of 200 curves. Each seed gives another material, whose tables must be built anew.</summary>
    public static PredictLifeRequest ManyCurves(int seed)
    {
        var random = new Random(seed);
        var curves = Enumerable.Range(0, 200).Select(
            i => new PlainCurve(-1 + (0.009 * i), -14 - (0.01 * i), 3.5 + (0.01 * random.NextDouble())));
        return new()
        {
            Material = new PlainMaterial(475, 400, [.. curves]).ToMessage(),
            Loads = { new Load { Samples = Noise(random, 1000, -100, 200) } },
        };
    }

    /// <summary>Minutes of work in a request of a megabyte or two.</summary>
    public static BacktestRequest LongBacktest() => new()
    {
        Material = PlainMaterial.Dd16.ToMessage(),
        Spectrum = Noise(new Random(1), 200_000, 0.1, 1),
        Specimens =
        {
            Enumerable.Range(0, 2000).Select(i => new BacktestSpecimen { SpectrumMaxStressMpa = 250 + (0.05 * i), Cycles = 1e6 }),
        },
    };

    public static Task<byte[]> CallAsync(CallInvoker invoker, string lifeMethod, byte[] request, CancellationToken cancellationToken) =>
        invoker.AsyncUnaryCall(MethodOf(MethodType.Unary, lifeMethod), null, new(cancellationToken: cancellationToken), request)
            .ResponseAsync;

    /// <summary>Sends one message to StreamLife again and again, each time after the answer, until it is cancelled or refused.</summary>
    public static async Task StreamAsync(CallInvoker invoker, byte[] message, Action answered, CancellationToken cancellationToken)
    {
        using var call = invoker.AsyncDuplexStreamingCall(
            MethodOf(MethodType.DuplexStreaming, "StreamLife"), null, new(cancellationToken: cancellationToken));
        await call.RequestStream.WriteAsync(
            new StreamLifeRequest { Start = new() { Material = PlainMaterial.Alclad.ToMessage() } }.ToByteArray(), cancellationToken);
        await call.ResponseStream.MoveNext(cancellationToken);
        while (true)
        {
            // A refusal can interrupt the write, and is then read from the responses.
            await call.RequestStream.WriteAsync(message, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await call.ResponseStream.MoveNext(cancellationToken);
            answered();
        }
    }

    /// <summary>The status with which a call ends.</summary>
    public static async Task<Status> StatusOfAsync(Task call)
    {
        try
        {
            await call;
            return Status.DefaultSuccess;
        }
        catch (RpcException error)
        {
            return error.Status;
        }
        catch (OperationCanceledException)
        {
            return Status.DefaultCancelled;
        }
    }

    private static Method<byte[], byte[]> MethodOf(MethodType type, string name) =>
        new(type, LifeService.Descriptor.FullName, name, Raw, Raw);

    private static Samples Noise(Random random, int count, double lowest, double highest) =>
        new() { Doubles = { Enumerable.Range(0, count).Select(_ => lowest + ((highest - lowest) * random.NextDouble())) } };
}
