using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Pipelines;
using FatigueGrpc.Server.Hosting;
using Grpc.Core;

namespace FatigueGrpc.Server.Admission;

/// <summary>Takes in a message's bytes, and decompresses them, within the call's limits and only as memory is reserved for them.</summary>
internal static class Receiving
{
    /// <summary>gRPC puts a compression flag and the length before each message.</summary>
    public const int HeaderBytes = 5;

    /// <summary>A message up to this size needs no reservation to arrive: flow control lets that much in unasked.</summary>
    public const int FreeBytes = 128 << 10;

    private const int StallSeconds = 30;

    /// <summary>Reads until the buffer has this many bytes, or the body ends. The caller has reserved the memory.</summary>
    public static async ValueTask<ReadResult> ReadAsync(PipeReader body, long bytes, ActiveCall call, CancellationToken cancellationToken)
    {
        // A sender that has frozen must not keep its reservation.
        var patience = TimeSpan.FromSeconds(StallSeconds);
        using var stall = bytes <= FreeBytes
            ? null
            : call.StopAfter(patience, $"The rest of the message did not arrive for {StallSeconds} s. Send it again.");
        while (true)
        {
            var result = await body.ReadAsync(cancellationToken);
            if (result.Buffer.Length >= bytes || result.IsCompleted || result.IsCanceled)
            {
                return result;
            }

            body.AdvanceTo(result.Buffer.Start, result.Buffer.End);
            if (stall is not null)
            {
                call.StartTimeLimit();
                stall.Change(patience, Timeout.InfiniteTimeSpan);
            }
        }
    }

    /// <summary>The decompressed bytes as a gRPC frame. They are counted first, since a few can expand to gigabytes.</summary>
    public static async ValueTask<byte[]> DecompressAsync(
        ReadOnlySequence<byte> compressed, string encoding, ActiveCall call, CancellationToken cancellationToken)
    {
        try
        {
            var length = DecompressedLength(compressed, encoding, call.MaxMessageBytes);
            await call.ReceiveMemory.EnsureAsync(compressed.Length + length, cancellationToken);
            var frame = GC.AllocateUninitializedArray<byte>(HeaderBytes + length);
            using var stream = Open(compressed, encoding);
            stream.ReadExactly(frame.AsSpan(HeaderBytes));
            WriteHeader(frame, length);
            return frame;
        }
        catch (InvalidDataException)
        {
            throw CallErrors.Of(StatusCode.InvalidArgument, $"The message is marked as {encoding}, but it cannot be decompressed.");
        }
    }

    public static bool CanDecompress(string? encoding) => encoding is "gzip" or "deflate";

    public static void WriteHeader(Span<byte> frame, int length)
    {
        frame[0] = 0;
        BinaryPrimitives.WriteInt32BigEndian(frame[1..], length);
    }

    private static int DecompressedLength(ReadOnlySequence<byte> compressed, string encoding, int maxBytes)
    {
        using var stream = Open(compressed, encoding);
        Span<byte> block = stackalloc byte[16 << 10];
        var length = 0;
        for (int read; (read = stream.Read(block)) > 0;)
        {
            length = length + read <= maxBytes ? length + read : throw CallErrors.OverMessageLimit(maxBytes);
        }

        return length;
    }

    private static Stream Open(ReadOnlySequence<byte> compressed, string encoding)
    {
        var source = PipeReader.Create(compressed).AsStream();
        return encoding == "gzip" ? new GZipStream(source, CompressionMode.Decompress) : new ZLibStream(source, CompressionMode.Decompress);
    }
}
