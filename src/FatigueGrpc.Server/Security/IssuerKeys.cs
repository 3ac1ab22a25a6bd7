using System.Diagnostics;
using FatigueGrpc.Server.Telemetry;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace FatigueGrpc.Server.Security;

/// <summary>
/// Keeps the provider's signing keys up to date. The library's own cache refuses the first token of a new key while it
/// refreshes in the background, and goes on trusting a withdrawn key for an hour.
/// </summary>
internal sealed class IssuerKeys(ServerSettings settings, ILogger<IssuerKeys> logger) : IDisposable
{
    /// <summary>However many tokens with unknown keys arrive, the provider is asked no more often than this.</summary>
    public static readonly TimeSpan ShortestInterval = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan LongestInterval = TimeSpan.FromMinutes(5);

    private readonly HttpClient _http = new() { Timeout = TimeSpan.FromSeconds(10), MaxResponseContentBufferSize = 1 << 20 };
    private readonly Uri _address = new($"{settings.TokenIssuer!.TrimEnd('/')}/.well-known/openid-configuration");
    private readonly Lock _lock = new();
    private Task<OpenIdConnectConfiguration?>? _fetch;
    private volatile OpenIdConnectConfiguration? _known;
    private long _fetchedAt;

    /// <summary>The keys last fetched, which stay in use while the provider is down. Null if it has never answered.</summary>
    public async ValueTask<OpenIdConnectConfiguration?> GetAsync()
    {
        var fetch = Fetch(_known is null ? ShortestInterval : LongestInterval);
        return _known ?? await fetch;
    }

    public Task<OpenIdConnectConfiguration?> RefreshAsync() => Fetch(ShortestInterval);

    public void Dispose() => _http.Dispose();

    private Task<OpenIdConnectConfiguration?> Fetch(TimeSpan maxAge)
    {
        lock (_lock)
        {
            if (_fetch is null || (_fetch.IsCompleted && Stopwatch.GetElapsedTime(_fetchedAt) >= maxAge))
            {
                _fetch = Task.Run(FetchAsync);
            }

            return _fetch;
        }
    }

    private async Task<OpenIdConnectConfiguration?> FetchAsync()
    {
        try
        {
            var retriever = new HttpDocumentRetriever(_http) { RequireHttps = _address.Scheme == Uri.UriSchemeHttps };
            var fetched = await OpenIdConnectConfigurationRetriever.GetAsync(_address.AbsoluteUri, retriever, CancellationToken.None);
            _known = fetched.Issuer?.TrimEnd('/') == settings.TokenIssuer!.TrimEnd('/')
                ? fetched
                : throw new InvalidDataException($"The provider calls itself '{fetched.Issuer}'. Set TokenIssuer to that.");
        }
        catch (Exception error)
        {
            logger.IssuerUnreachable(error.GetBaseException().Message);
        }

        _fetchedAt = Stopwatch.GetTimestamp();
        return _known;
    }
}
