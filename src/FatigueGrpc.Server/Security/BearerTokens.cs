using Grpc.Core;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace FatigueGrpc.Server.Security;

/// <summary>Validates the access tokens (JWT) of one OpenID Connect provider, and reads their scopes.</summary>
internal sealed class BearerTokens(ServerSettings settings, IssuerKeys issuer)
{
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);

    // Public-key signatures only: with a shared secret, a published key could sign.
    private static readonly string[] Algorithms = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512"];

    private readonly JsonWebTokenHandler _handler = new();

    /// <exception cref="ServerStartException">The settings for tokens are incomplete or unsafe.</exception>
    public static void Check(ServerSettings settings)
    {
        if (string.IsNullOrEmpty(settings.TokenIssuer) != string.IsNullOrEmpty(settings.TokenAudience))
        {
            throw ServerStartException.BadSetting(
                "TokenIssuer and TokenAudience go together. Give the provider's address, and the audience of its tokens for this server.");
        }

        _ = Uri.TryCreate(settings.TokenIssuer, UriKind.Absolute, out var uri);
        if (settings.AcceptsTokens && uri is not ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true }))
        {
            throw ServerStartException.BadSetting("TokenIssuer must be an https address, such as https://login.example.org/realms/lab.");
        }

        if (settings.ReadScope == settings.WriteScope
            || new[] { settings.ReadScope, settings.WriteScope }.Any(
                scope => string.IsNullOrEmpty(scope) || scope.AsSpan().ContainsAnyExceptInRange('!', '~')))
        {
            throw ServerStartException.BadSetting("ReadScope and WriteScope must be two different names, in ASCII and without spaces.");
        }
    }

    /// <summary>What a valid token allows, or why the token is refused.</summary>
    public async Task<(Access Access, Status? Refusal)> AccessOfAsync(string token)
    {
        if (await issuer.GetAsync() is not { } known)
        {
            return (Access.None, new(StatusCode.Unavailable, "The server cannot reach the token issuer. Try again shortly."));
        }

        var result = await ValidateAsync(token, known);
        // The provider may have rotated its key.
        if (result.Exception is SecurityTokenInvalidSignatureException && await issuer.RefreshAsync() is { } fresh && fresh != known)
        {
            result = await ValidateAsync(token, fresh);
        }

        if (!result.IsValid)
        {
            return (Access.None, new(StatusCode.Unauthenticated, Explain(result.Exception)));
        }

        // Providers differ in where they put scopes, and some give a service's own permissions as roles.
        var scopes = result.ClaimsIdentity.Claims
            .Where(claim => claim.Type is "scope" or "scp" or "roles")
            .SelectMany(claim => claim.Type == "roles" ? [claim.Value] : claim.Value.Split(' '))
            .ToList();
        return scopes.Contains(settings.WriteScope) ? (Access.Write, null)
            : (scopes.Contains(settings.ReadScope) ? Access.Read : Access.None, null);
    }

    // The library's own messages quote the token.
    private static string Explain(Exception? error) => error switch
    {
        SecurityTokenExpiredException => "The token has expired. Get a new one.",
        SecurityTokenNotYetValidException => "The token is not valid yet. Check the clocks of the issuer and the server.",
        SecurityTokenNoExpirationException => "The token has no expiry time. Get one that has.",
        SecurityTokenInvalidAudienceException => "The token is for another audience. Get one for the server's TokenAudience.",
        SecurityTokenInvalidIssuerException => "The token is from another issuer. Get one from the server's TokenIssuer.",
        SecurityTokenInvalidSignatureException => "The token is not signed with a current key of the server's TokenIssuer. Get a new one.",
        _ => "This is neither a valid API key nor a valid token.",
    };

    private Task<TokenValidationResult> ValidateAsync(string token, OpenIdConnectConfiguration provider) => _handler.ValidateTokenAsync(
        token,
        new TokenValidationParameters
        {
            ValidIssuer = provider.Issuer,
            ValidAudience = settings.TokenAudience,
            IssuerSigningKeys = provider.SigningKeys,
            ValidAlgorithms = Algorithms,
            ClockSkew = ClockSkew,
        });
}
