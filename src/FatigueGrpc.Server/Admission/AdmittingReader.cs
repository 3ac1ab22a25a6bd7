using System.Buffers;
using System.Buffers.Binary;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using FatigueGrpc.Server.Hosting;
using Grpc.Core;
using Microsoft.AspNetCore.Http.Features;

namespace FatigueGrpc.Server.Admission;

/// <summary>
/// The request body as gRPC reads it: one whole message at a time, and only once the memory to parse and process it is reserved.
/// A stream keeps that reservation until it asks for its next message, and a unary call until it ends.
/// </summary>
internal sealed class AdmittingReader(PipeReader body, ActiveCall call, IHeaderDictionary headers) : PipeReader, IRequestBodyPipeFeature
{
    private MessageContents _contents;
    private SequencePosition? _messageEnd;

    public PipeReader Reader => this;

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<ReadResult> ReadAsync(CancellationToken cancellationToken = default)
    {
        // gRPC reads a call's only message without a token, and reads once more to see the body end.
        var token = cancellationToken.CanBeCanceled ? cancellationToken : call.Cancellation;
        if (call.Kind.Method.Type != MethodType.Unary)
        {
            call.EndMessage();
        }

        var result = await body.ReadAsync(token);
        while (result is { Buffer.Length: < Receiving.HeaderBytes, IsCompleted: false, IsCanceled: false })
        {
            body.AdvanceTo(result.Buffer.Start, result.Buffer.End);
            result = await body.ReadAsync(token);
        }

        if (result.Buffer.Length < Receiving.HeaderBytes)
        {
            return result;
        }

        call.BeginMessage();
        var (flag, length) = HeaderOf(result.Buffer);
        var frameBytes = Receiving.HeaderBytes + length;
        if (length > call.MaxMessageBytes || result.Buffer.Length < frameBytes)
        {
            body.AdvanceTo(result.Buffer.Start, result.Buffer.End);
            await call.ReceiveMemory.EnsureAsync(
                length > call.MaxMessageBytes ? throw CallErrors.OverMessageLimit(call.MaxMessageBytes)
                : frameBytes > Receiving.FreeBytes ? frameBytes
                : 0,
                token);
            result = await Receiving.ReadAsync(body, frameBytes, call, token);
            if (result.Buffer.Length < frameBytes)
            {
                return result;
            }
        }

        var frame = result.Buffer.Slice(0, frameBytes);
        _messageEnd = frame.End;
        try
        {
            if (flag == 1 && headers.GrpcEncoding is [{ } encoding] && Receiving.CanDecompress(encoding))
            {
                frame = new(await Receiving.DecompressAsync(frame.Slice(Receiving.HeaderBytes), encoding, call, token));
            }

            var cost = call.Kind.Cost.Of(frame.Slice(Receiving.HeaderBytes), ref _contents, call.AnswersInJson);
            await call.WorkMemory.EnsureAsync(cost, token);
        }
        catch
        {
            AdvanceTo(default);
            throw;
        }

        if (call.WorkMemory.IsLarge)
        {
            call.StartTimeLimit();
        }

        return new(frame, isCanceled: false, isCompleted: result.IsCompleted && result.Buffer.Length == frameBytes);
    }

    public override void AdvanceTo(SequencePosition consumed) => AdvanceTo(consumed, consumed);

    // gRPC has either parsed the message that it was given, or failed the call.
    public override void AdvanceTo(SequencePosition consumed, SequencePosition examined)
    {
        if (_messageEnd is { } end)
        {
            _messageEnd = null;
            body.AdvanceTo(end);
            call.ReceiveMemory.Release();
        }
        else
        {
            body.AdvanceTo(consumed, examined);
        }
    }

    public override bool TryRead(out ReadResult result) => throw new NotSupportedException("Admission may have to wait.");

    public override void CancelPendingRead() => body.CancelPendingRead();

    public override void Complete(Exception? exception = null) => body.Complete(exception);

    private static (byte Flag, long Length) HeaderOf(in ReadOnlySequence<byte> buffer)
    {
        Span<byte> header = stackalloc byte[Receiving.HeaderBytes];
        buffer.Slice(0, Receiving.HeaderBytes).CopyTo(header);
        return (header[0], BinaryPrimitives.ReadUInt32BigEndian(header[1..]));
    }
}
