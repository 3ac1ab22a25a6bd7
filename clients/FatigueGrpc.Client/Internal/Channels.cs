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
            settings.HttpHandler = new SendOnceHandler(handler);
        }

        return GrpcChannel.ForAddress(address, settings);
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
