using System.Net;

namespace FatigueGrpc.Client.Internal;

/// <summary>
/// gRPC writes a streaming request from the caller's tasks, which HttpClient does not know about. This handler closes two gaps
/// that follow from that.
/// <list type="bullet">
/// <item>HttpClient moves a request to a new connection if its own was closing, while gRPC goes on writing to the old one.
/// Both sides would wait for ever, so the call fails instead.</item>
/// <item>When a call is refused or cancelled, HttpClient ends the HTTP/2 stream while a write may still be running. Data after
/// the end of a stream makes the server close the whole connection, so the request ends only after that write.</item>
/// </list>
/// </summary>
internal sealed class StreamingRequestHandler(HttpMessageHandler inner) : DelegatingHandler(inner)
{
    private static readonly HashSet<string> StreamingPaths =
    [
        .. new[] { V1.LifeService.Descriptor, V1.SpecimenService.Descriptor }
            .SelectMany(service => service.Methods)
            .Where(method => method.IsClientStreaming)
            .Select(method => $"/{method.Service.FullName}/{method.Name}"),
    ];

    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        if (request.Content is { } content && StreamingPaths.Contains(request.RequestUri!.AbsolutePath))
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

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context)
        {
            if (Interlocked.Increment(ref _uses) > 1)
            {
                throw new IOException("The connection closed as the call began.");
            }

            var body = new RequestBody(stream);
            try
            {
                await _content.CopyToAsync(body, context).ConfigureAwait(false);
            }
            finally
            {
                await body.EndAsync().ConfigureAwait(false);
            }
        }

        protected override bool TryComputeLength(out long length)
        {
            length = -1;
            return false;
        }
    }
}
