using System.Buffers;
using System.IO.Pipelines;
using FatigueGrpc.Server.Admission;
using FatigueGrpc.Server.Hosting;

namespace FatigueGrpc.Server.Connect;

/// <summary>Reads the body of a Connect call, within the call's limits, and makes a gRPC frame of it.</summary>
internal static class ConnectRequest
{
    // No JSON grows by more than this as protobuf. A short body is given that much room, and a long one is measured first.
    private const int WorstGrowth = 8;
    private const int ShortBytes = 8 << 10;

    public static async ValueTask<ReadOnlyMemory<byte>> ReadAsync(HttpRequest request, ActiveCall call)
    {
        var body = request.BodyReader;
        var received = await ReceiveAsync(body, request.ContentLength, call);
        try
        {
            var (bytes, heldBytes) = (received, received.Length);
            if (request.Headers.ContentEncoding is [{ } encoding] && Receiving.CanDecompress(encoding))
            {
                bytes = new((await Receiving.DecompressAsync(received, encoding, call, call.Cancellation)).AsMemory(Receiving.HeaderBytes));
                heldBytes += bytes.Length;
            }

            var room = !call.AnswersInJson ? bytes.Length
                : bytes.Length <= ShortBytes ? WorstGrowth * bytes.Length
                : JsonToProtobuf.Convert(bytes, call.Kind.Request!, default, call.Cancellation);
            if (room > Receiving.FreeBytes)
            {
                await call.ReceiveMemory.EnsureAsync(
                    room <= call.MaxMessageBytes ? heldBytes + room : throw CallErrors.OverMessageLimit(call.MaxMessageBytes),
                    call.Cancellation);
            }

            return Frame(bytes, (int)room, call);
        }
        finally
        {
            body.AdvanceTo(received.End);
        }
    }

    private static ReadOnlyMemory<byte> Frame(in ReadOnlySequence<byte> bytes, int room, ActiveCall call)
    {
        var frame = GC.AllocateUninitializedArray<byte>(Receiving.HeaderBytes + room);
        var message = frame.AsSpan(Receiving.HeaderBytes);
        if (call.AnswersInJson)
        {
            message = message[..(int)JsonToProtobuf.Convert(bytes, call.Kind.Request!, message, call.Cancellation)];
        }
        else
        {
            bytes.CopyTo(message);
        }

        Receiving.WriteHeader(frame, message.Length);
        return frame.AsMemory(0, Receiving.HeaderBytes + message.Length);
    }

    /// <summary>The whole body. Without a stated length, memory is reserved in steps as it arrives.</summary>
    private static async ValueTask<ReadOnlySequence<byte>> ReceiveAsync(PipeReader body, long? length, ActiveCall call)
    {
        for (var allowed = length ?? Math.Min(Receiving.FreeBytes - 1, call.MaxMessageBytes); ;)
        {
            if (allowed > call.MaxMessageBytes)
            {
                throw CallErrors.OverMessageLimit(call.MaxMessageBytes);
            }

            // The converted copy is reserved too, so that bodies which have all arrived do not wait for each other.
            await call.ReceiveMemory.EnsureAsync(allowed < Receiving.FreeBytes ? 0 : 2 * allowed, call.Cancellation);
            var result = await Receiving.ReadAsync(body, allowed + 1, call, call.Cancellation);
            if (result.IsCompleted && result.Buffer.Length <= call.MaxMessageBytes)
            {
                return result.Buffer;
            }

            allowed = Math.Max(result.Buffer.Length, Math.Min(allowed * 5 / 4, call.MaxMessageBytes));
            body.AdvanceTo(result.Buffer.Start, result.Buffer.End);
        }
    }
}
