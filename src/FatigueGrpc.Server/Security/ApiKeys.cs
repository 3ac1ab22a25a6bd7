using System.Security.Cryptography;
using System.Text;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;

namespace FatigueGrpc.Server.Security;

/// <summary>
/// Checks the key of every call and page but health. It compares hashes, so that not even a key's length shows in the time
/// taken.
/// </summary>
internal sealed class ApiKeys
{
    private const int ShortestKey = 16;
    private const int LongestKey = 512;

    private readonly byte[][] _readHashes;
    private readonly byte[][] _writeHashes;

    public ApiKeys(ServerSettings settings)
    {
        _readHashes = Hashes(settings.ReadKeys, nameof(settings.ReadKeys));
        _writeHashes = Hashes(settings.WriteKeys, nameof(settings.WriteKeys));
        if (settings.IsPrivate || _readHashes.Length + _writeHashes.Length > 0)
        {
            OwnKey = RandomNumberGenerator.GetHexString(64);
            _writeHashes = [.. _writeHashes, Hash(OwnKey)];
        }
    }

    /// <summary>A write key for the server's own process. Null where no key is asked for.</summary>
    public string? OwnKey { get; }

    public bool AreRequired => OwnKey is not null;

    /// <summary>The middleware. It must follow routing, which tells it what the endpoint needs.</summary>
    public RequestDelegate Guard(RequestDelegate next) => AreRequired ? context => CheckAsync(context, next) : next;

    private Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var endpoint = context.GetEndpoint()?.Metadata;
        if (endpoint?.GetMetadata<IAllowAnonymous>() is not null)
        {
            return next(context);
        }

        var hash = Hash(KeyIn(context.Request.Headers.Authorization.ToString()));
        var mayWrite = Contains(_writeHashes, hash);
        var mayRead = Contains(_readHashes, hash) | mayWrite;
        if (!mayRead)
        {
            return Refusal.WriteAsync(
                context,
                StatusCode.Unauthenticated,
                "This server needs a valid API key. Send it in the header 'authorization: Bearer KEY', or in a browser as the password.");
        }

        return mayWrite || endpoint?.GetMetadata<WritesAttribute>() is null
            ? next(context)
            : Refusal.WriteAsync(context, StatusCode.PermissionDenied, "This API key may only read. Use one of the server's write keys.");
    }

    // Browsers can be asked for a key only as the password of Basic authentication.
    private static string KeyIn(string authorization)
    {
        if (authorization.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase))
        {
            return authorization["Bearer ".Length..].Trim();
        }

        Span<byte> credentials = stackalloc byte[2 * LongestKey];
        return authorization.StartsWith("Basic ", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64Chars(authorization.AsSpan("Basic ".Length), credentials, out var length)
                ? Encoding.UTF8.GetString(credentials[..length]).Split(':', 2)[^1]
                : "";
    }

    private static bool Contains(byte[][] hashes, byte[] hash)
    {
        var found = false;
        foreach (var known in hashes)
        {
            found |= CryptographicOperations.FixedTimeEquals(known, hash);
        }

        return found;
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static byte[][] Hashes(string list, string setting)
    {
        var keys = ServerSettings.Split(list);
        if (keys.Any(key => key.Length is < ShortestKey or > LongestKey || key.AsSpan().ContainsAnyExceptInRange('!', '~')))
        {
            throw ServerStartException.BadSetting(
                $"Each key in {setting} must be {ShortestKey} to {LongestKey} ASCII characters without spaces. "
                + "Make one with 'openssl rand -hex 32'.");
        }

        return [.. keys.Select(Hash)];
    }
}
