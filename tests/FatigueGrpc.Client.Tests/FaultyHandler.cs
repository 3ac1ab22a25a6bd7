using System.Net;
using System.Net.Http.Headers;
using Grpc.Core;

namespace FatigueGrpc.Client.Tests;

/// <summary>Stands where a proxy would: it passes calls on to the server, or answers them itself as a test tells it to.</summary>
internal sealed class FaultyHandler() : DelegatingHandler(new SocketsHttpHandler())
{
    private int _calls;

    /// <summary>From the number of a call, counted from 1, the status that ends it. Null passes it on.</summary>
    public Func<int, StatusCode?> Refusal { get; set; } = _ => null;

    /// <summary>From the number of a call, whether it is never answered.</summary>
    public Func<int, bool> IsFrozen { get; set; } = _ => false;

    public bool ForbidsRetry { get; init; }

    public int Calls => _calls;

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var call = Interlocked.Increment(ref _calls);
        await Task.Delay(IsFrozen(call) ? Timeout.Infinite : 0, cancellationToken);
        if (Refusal(call) is not { } code)
        {
            return await base.SendAsync(request, cancellationToken);
        }

        var response = new HttpResponseMessage { Version = HttpVersion.Version20, Content = new ByteArrayContent([]) };
        response.Content.Headers.ContentType = new MediaTypeHeaderValue("application/grpc");
        response.Headers.Add("grpc-status", $"{(int)code}");
        response.Headers.Add("grpc-retry-pushback-ms", ForbidsRetry ? "-1" : "0");
        return response;
    }
}
