using System.Net;

namespace FatigueGrpc.Client.Internal;

/// <summary>
/// Fails a streaming call that .NET moves to a new connection because its own was closing. gRPC goes on writing to the old one,
/// so the server would wait for ever for the first message, and the caller for its answer.
/// </summary>
internal sealed class SendOnceHandler(HttpMessageHandler inner) : DelegatingHandler(inner)
{
    private static readonly string[] StreamingMethods = ["/StreamLife", "/StreamLoad", "/CountCycles"];

    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var path = request.RequestUri!.AbsolutePath;
        if (request.Content is { } content && Array.Exists(StreamingMethods, method => path.EndsWith(method, StringComparison.Ordinal)))
        {
            request.Content = new SingleUseContent(content);
        }

        return base.SendAsync(request, cancellationToken);
    }

    private sealed class SingleUseContent : HttpContent
    {
        private readonly HttpContent _content;
        private int _uses;

        public SingleUseContent(HttpContent content) => (_content, Headers.ContentType) = (content, content.Headers.ContentType);

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) => Interlocked.Increment(ref _uses) == 1
            ? _content.CopyToAsync(stream, context)
            : Task.FromException(new IOException("The connection closed as the call began."));

        protected override bool TryComputeLength(out long length)
        {
            length = -1;
            return false;
        }
    }
}
