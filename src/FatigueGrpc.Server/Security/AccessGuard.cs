using System.Text;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;

namespace FatigueGrpc.Server.Security;

/// <summary>Checks the API key or token of every call and page except the health checks.</summary>
internal sealed class AccessGuard(ServerSettings settings, ApiKeys keys, BearerTokens? tokens = null)
{
    private const string Bearer = "Bearer ";
    private const string Basic = "Basic ";

    /// <summary>The middleware. It must follow routing, which tells it what the endpoint needs.</summary>
    public RequestDelegate Guard(RequestDelegate next) => keys.AreRequired ? context => CheckAsync(context, next) : next;

    // Browsers can be asked for a key only as the password of Basic authentication.
    private static string CredentialIn(string authorization)
    {
        if (authorization.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return authorization[Bearer.Length..].Trim();
        }

        var pair = new byte[authorization.Length];
        return authorization.StartsWith(Basic, StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64Chars(authorization.AsSpan(Basic.Length), pair, out var length)
                ? Encoding.UTF8.GetString(pair, 0, length).Split(':', 2)[^1]
                : "";
    }

    private Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var endpoint = context.GetEndpoint()?.Metadata;
        if (endpoint?.GetMetadata<IAllowAnonymous>() is not null)
        {
            return next(context);
        }

        var needed = endpoint?.GetMetadata<WritesAttribute>() is null ? Access.Read : Access.Write;
        var credential = CredentialIn(context.Request.Headers.Authorization.ToString());
        return keys.AccessOf(credential) switch
        {
            var access when access >= needed => next(context),
            Access.Read => Refusal.WriteAsync(
                context, StatusCode.PermissionDenied, "This API key may only read. Use one of the server's write keys."),
            _ when tokens is not null && credential.AsSpan().Count('.') == 2 => CheckTokenAsync(context, next, tokens, credential, needed),
            _ => Refusal.WriteAsync(
                context,
                StatusCode.Unauthenticated,
                $"This server needs a valid API key{(tokens is null ? "" : " or token")}. "
                + "Send it in the header 'authorization: Bearer KEY', or in a browser as the password."),
        };
    }

    private async Task CheckTokenAsync(HttpContext context, RequestDelegate next, BearerTokens validator, string token, Access needed)
    {
        var (access, refusal) = await validator.AccessOfAsync(token);
        await (refusal is { } status ? Refusal.WriteAsync(context, status.StatusCode, status.Detail)
            : access >= needed ? next(context)
            : Refusal.WriteAsync(
                context,
                StatusCode.PermissionDenied,
                $"This needs a token with the scope {(needed == Access.Write ? settings.WriteScope : settings.ReadScope)}."));
    }
}
