using System.Buffers;
using System.IO.Pipelines;
using FatigueGrpc.Server.Admission;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Http.Features;

namespace FatigueGrpc.Server.Connect;

/// <summary>Catches the response that gRPC writes, and sends its message as the body of a Connect response.</summary>
internal sealed class GrpcResponse : IHttpResponseBodyFeature, IDisposable
{
    private static readonly PipeOptions Unbounded = new(pauseWriterThreshold: 0, useSynchronizationContext: false);

    private readonly Pipe _frame = new(Unbounded);
    private readonly Pipe _json = new(Unbounded);

    public PipeWriter Writer => _frame.Writer;

    public Stream Stream => Writer.AsStream();

    /// <summary>Sends the message as JSON where its type is given, and otherwise as it is.</summary>
    public async Task SendAsync(HttpResponse response, MessageDescriptor? jsonType, CancellationToken cancellationToken)
    {
        var body = Written(_frame).Slice(Receiving.HeaderBytes);
        if (jsonType is not null)
        {
            using (var text = new StreamWriter(_json.Writer.AsStream(leaveOpen: true)))
            {
                JsonFormatter.Default.Format(jsonType.Parser.ParseFrom(body), text);
            }

            body = Written(_json);
        }

        (response.ContentLength, response.Headers.XContentTypeOptions) = (body.Length, "nosniff");
        foreach (var segment in body)
        {
            await response.BodyWriter.WriteAsync(segment, cancellationToken);
        }
    }

    public void DisableBuffering()
    {
    }

    public Task StartAsync(CancellationToken cancellationToken = default) => Task.CompletedTask;

    public Task CompleteAsync() => Task.CompletedTask;

    public Task SendFileAsync(string path, long offset, long? count, CancellationToken cancellationToken = default) =>
        throw new NotSupportedException();

    public void Dispose()
    {
        foreach (var pipe in (ReadOnlySpan<Pipe>)[_frame, _json])
        {
            pipe.Writer.Complete();
            pipe.Reader.Complete();
        }
    }

    private static ReadOnlySequence<byte> Written(Pipe pipe)
    {
        pipe.Writer.Complete();
        return pipe.Reader.TryRead(out var result) ? result.Buffer : default;
    }
}
