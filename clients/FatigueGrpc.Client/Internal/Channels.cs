using Grpc.Core;
using Grpc.Net.Client;
using Grpc.Net.Client.Web;

namespace FatigueGrpc.Client.Internal;

/// <summary>Makes the gRPC channel that the options describe.</summary>
internal static class Channels
{
    public static GrpcChannel Create(Uri address, FatigueClientOptions options)
    {
        var settings = new GrpcChannelOptions
        {
            HttpHandler = options.HttpHandler ?? DefaultHandler(address, options),
            DisposeHttpClient = options.HttpHandler is null,
            // The server's limits bound its answers, and a million stages' outcomes exceed gRPC's default.
            MaxReceiveMessageSize = null,
#if NET
            // The channel has a back-off of its own, which would otherwise grow to two minutes.
            InitialReconnectBackoff = Backoff.Shortest,
            MaxReconnectBackoff = Backoff.Longest,
#endif
        };
        if (options.UseGrpcWeb)
        {
            settings.HttpHandler = new GrpcWebHandler(settings.HttpHandler ?? new HttpClientHandler());
            settings.HttpVersion = new Version(1, 1);
        }
        else if (settings.HttpHandler is { } handler)
        {
            settings.HttpHandler = new StreamingRequestHandler(handler);
        }

        if (options.TokenProvider is { } provider)
        {
            var token = CallCredentials.FromInterceptor(async (context, headers) =>
                headers.Add("authorization", $"Bearer {await GetTokenAsync(provider, context.CancellationToken).ConfigureAwait(false)}"));
            var transport = address.Scheme == Uri.UriSchemeHttps ? ChannelCredentials.SecureSsl : ChannelCredentials.Insecure;
            settings.Credentials = ChannelCredentials.Create(transport, token);
            // As with an API key, plain http is the caller's choice: TLS often ends at a proxy on the same machine.
            settings.UnsafeUseInsecureChannelCallCredentials = true;
        }

        return GrpcChannel.ForAddress(address, settings);
    }

    public static bool IsHeaderText(string text) => text.All(letter => letter is >= ' ' and <= '~');

    private static async Task<string> GetTokenAsync(Func<CancellationToken, Task<string>> provider, CancellationToken cancellationToken)
    {
        string token;
        try
        {
            token = await provider(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            // UNAVAILABLE, so that a rig stream outlasts an outage of the identity provider.
            throw new FatigueException(StatusCode.Unavailable, $"The token provider failed: {error.Message}", inner: error);
        }

        return !string.IsNullOrEmpty(token) && IsHeaderText(token)
            ? token
            : throw new FatigueException(StatusCode.Unauthenticated, "The token provider must return printable ASCII, with no line break.");
    }

#if NET
    private static SocketsHttpHandler DefaultHandler(Uri address, FatigueClientOptions options) => new()
    {
        ConnectTimeout = TimeSpan.FromSeconds(20),
        KeepAlivePingDelay = options.KeepAliveInterval,
        KeepAlivePingTimeout = options.KeepAliveInterval,
        // One connection carries only about a hundred streams.
        EnableMultipleHttp2Connections = true,
        UseProxy = !address.IsLoopback,
    };
#else
    // gRPC picks the handler that speaks HTTP/2 on the runtime that it finds itself on.
    private static HttpMessageHandler? DefaultHandler(Uri address, FatigueClientOptions options) => null;
#endif
}
