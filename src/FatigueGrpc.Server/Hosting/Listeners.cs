using System.Net;
using FatigueGrpc.Server.Admission;
using FatigueGrpc.Server.Security;
using Microsoft.AspNetCore.Server.Kestrel;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace FatigueGrpc.Server.Hosting;

/// <summary>
/// The server's two ports. They are Kestrel endpoints named Grpc and Http, so Kestrel's ordinary settings can change them.
/// </summary>
internal sealed class Listeners(ServerSettings settings, ApiKeys keys)
{
    private const string Grpc = "Grpc";
    private const string Http = "Http";
    // Calls that wait for memory or a turn leave their data unread, which must not hold up the others on their connection.
    private const int StreamWindowsPerConnection = 512;
    private const int RoomForUnaryCalls = 1000;

    private readonly Dictionary<string, EndpointConfiguration> _endpoints = [];

    public Uri GrpcAddress => AddressOf(_endpoints[Grpc]);

    public Uri? HttpAddress => _endpoints.TryGetValue(Http, out var endpoint) ? AddressOf(endpoint) : null;

    /// <summary>What the endpoints are unless Kestrel's own settings say otherwise.</summary>
    public IEnumerable<KeyValuePair<string, string?>> Defaults()
    {
        yield return new($"Kestrel:Endpoints:{Grpc}:Url", Url(settings.Port));
        // Without TLS nothing negotiates the protocol, so HTTP/2 and HTTP/1.1 cannot share a port.
        yield return new($"Kestrel:Endpoints:{Grpc}:Protocols", nameof(HttpProtocols.Http2));
        if (!settings.IsPrivate)
        {
            yield return new($"Kestrel:Endpoints:{Http}:Url", Url(settings.HttpPort));
        }
    }

    public void Configure(KestrelServerOptions kestrel, IConfiguration configuration)
    {
        kestrel.AddServerHeader = false;
        ConfigureLimits(kestrel.Limits);
        kestrel.ConfigureEndpointDefaults(RefuseOpenExposure);
        kestrel.Configure(configuration.GetSection("Kestrel"))
            .Endpoint(Grpc, endpoint => _endpoints[Grpc] = endpoint)
            .Endpoint(Http, endpoint => _endpoints[Http] = endpoint);
    }

    private void ConfigureLimits(KestrelServerLimits limits)
    {
        // gRPC limits each message itself, with a proper status.
        limits.MaxRequestBodySize = null;
        // Kestrel would end the whole connection, with its rigs, because one call's reader has paused. Pings find dead connections.
        limits.MinResponseDataRate = null;
        limits.Http2.InitialStreamWindowSize = ServerMemory.StreamWindowBytes(settings);
        limits.Http2.InitialConnectionWindowSize = StreamWindowsPerConnection * limits.Http2.InitialStreamWindowSize;
        limits.Http2.MaxFrameSize = 1 << 18;
        // Clients silently queue calls past this number. MaxOpenStreams must be reached first, since it gives an error.
        limits.Http2.MaxStreamsPerConnection = settings.MaxOpenStreams + RoomForUnaryCalls;
        limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
        limits.Http2.KeepAlivePingTimeout = TimeSpan.FromSeconds(20);
    }

    // Kestrel calls this for every endpoint before it binds any, whichever setting brought it.
    private void RefuseOpenExposure(ListenOptions listener)
    {
        if (!keys.AreRequired && !settings.AllowOpen && listener.IPEndPoint is { } endpoint && !IPAddress.IsLoopback(endpoint.Address))
        {
            throw ServerStartException.BadSetting(
                $"Listening on {endpoint} without an API key would let anyone on the network change or delete specimens. "
                + "Set Fatigue__WriteKeys to a long random text, set Fatigue__TokenIssuer, "
                + "or allow it with --allow-open (Fatigue__AllowOpen=true).");
        }
    }

    private string Url(int port)
    {
        var hasCertificate = settings.Configuration?.GetSection("Kestrel:Certificates:Default").Exists() == true;
        // localhost is two addresses, and no free port is sure to be free on both.
        var host = settings.Host == "localhost" && port == 0 ? IPAddress.Loopback.ToString() : settings.Host;
        var authority = IPAddress.TryParse(host, out var address) ? new IPEndPoint(address, port).ToString() : $"{host}:{port}";
        return $"{(hasCertificate ? Uri.UriSchemeHttps : Uri.UriSchemeHttp)}://{authority}";
    }

    private static Uri AddressOf(EndpointConfiguration endpoint)
    {
        var bound = endpoint.ListenOptions.IPEndPoint
            ?? throw ServerStartException.BadSetting(
                $"{endpoint.ConfigSection.Path} must be a TCP address. Give other kinds another name.");
        var isEveryAddress = bound.Address.Equals(IPAddress.Any) || bound.Address.Equals(IPAddress.IPv6Any);
        var reachable = isEveryAddress ? new IPEndPoint(IPAddress.Loopback, bound.Port) : bound;
        return new Uri($"{(endpoint.IsHttps ? Uri.UriSchemeHttps : Uri.UriSchemeHttp)}://{reachable}");
    }
}
