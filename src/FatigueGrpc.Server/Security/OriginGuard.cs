using System.Net;
using FatigueGrpc.Server.Hosting;
using FatigueGrpc.Server.Storage;
using Grpc.Core;

namespace FatigueGrpc.Server.Security;

/// <summary>
/// Keeps other sites' pages from using the server through a visitor's browser, which reaches loopback and remembers keys.
/// </summary>
internal sealed class OriginGuard(ServerSettings settings, ApiKeys keys)
{
    private readonly string[] _allowed = [.. ServerSettings.Split(settings.AllowedOrigins).Select(Normalize)];
    private readonly bool _trustsLoopback = !keys.AreRequired && !settings.AllowOpen;

    public RequestDelegate Guard(RequestDelegate next) => context =>
    {
        if (IsFromAnotherSite(context.Request))
        {
            return Refusal.WriteAsync(
                context,
                StatusCode.PermissionDenied,
                "Pages of another origin may not use this server. List the origin in AllowedOrigins.");
        }

        return _trustsLoopback && MayBeRebound(context.Request)
            ? Refusal.WriteAsync(
                context, StatusCode.PermissionDenied, "A server without API keys answers only to localhost. Use that name, or set a key.")
            : next(context);
    };

    /// <summary>Lets the allowed origins make JSON and gRPC-Web calls and read their statuses.</summary>
    public void UseCors(IApplicationBuilder application)
    {
        if (_allowed.Length > 0)
        {
            application.UseCors(policy => policy.WithOrigins(_allowed).AllowAnyHeader().WithMethods("GET", "POST").WithExposedHeaders(
                "grpc-status",
                "grpc-message",
                "grpc-status-details-bin",
                CallErrors.RetryPushbackTrailer,
                SpecimenErrors.ExpectedPositionTrailer));
        }
    }

    private bool IsFromAnotherSite(HttpRequest request)
    {
        if (request.Headers.Origin is [{ } origin, ..])
        {
            // The scheme is left out, since a proxy may have ended the TLS.
            return !_allowed.Contains(origin) && !origin.EndsWith($"://{request.Host.Value}", StringComparison.OrdinalIgnoreCase);
        }

        // Images, scripts and frames are fetched without an Origin. A link that the visitor follows is allowed.
        return !HttpMethods.IsPost(request.Method)
            && request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"]
            && request.Headers["Sec-Fetch-Dest"] != "document";
    }

    // A site can point its own name at 127.0.0.1 and so be "the same origin". The Host header then still has its name.
    // Browsers speak HTTP/2 only over TLS, where the certificate gives such a name away.
    private static bool MayBeRebound(HttpRequest request) =>
        !request.IsHttps && !HttpProtocol.IsHttp2(request.Protocol) && !IsLoopback(request.Host.Host);

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static string Normalize(string origin) =>
        Uri.TryCreate(origin, UriKind.Absolute, out var uri) && uri is { Scheme: "http" or "https", PathAndQuery: "/" }
            ? uri.GetLeftPart(UriPartial.Authority)
            : throw ServerStartException.BadSetting(
                $"'{origin}' in AllowedOrigins is not an origin. Give one such as https://lab.example.org.");
}
