using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace FatigueGrpc.Server.Tests.Security;

/// <summary>An OpenID Connect provider on loopback. It writes its tokens by hand, not with the library that validates them.</summary>
internal sealed class MockIssuer : IAsyncDisposable
{
    public const string Audience = "fatigue-tests";

    private readonly WebApplication _application;
    private RSA _key = RSA.Create(2048);
    private int _keyId;
    private int _keyRequests;

    private MockIssuer()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(System.Net.IPAddress.Loopback, 0));
        builder.Services.AddRoutingCore();
        _application = builder.Build();
        _application.MapGet("/.well-known/openid-configuration", context => AnswerAsync(
            context, new() { ["issuer"] = Address, ["jwks_uri"] = $"{Address}/keys" }));
        _application.MapGet("/keys", context =>
        {
            Interlocked.Increment(ref _keyRequests);
            var key = _key.ExportParameters(includePrivateParameters: false);
            var published = new JsonObject
            {
                ["kty"] = "RSA",
                ["kid"] = $"key-{_keyId}",
                ["n"] = Base64Url.EncodeToString(key.Modulus),
                ["e"] = Base64Url.EncodeToString(key.Exponent),
            };
            return AnswerAsync(context, new() { ["keys"] = new JsonArray(published) });
        });
    }

    public string Address => _application.Urls.Single();

    public bool IsDown { get; set; }

    public int KeyRequests => _keyRequests;

    public static async Task<MockIssuer> StartAsync()
    {
        var issuer = new MockIssuer();
        await issuer._application.StartAsync();
        return issuer;
    }

    public static long InMinutes(int minutes) => DateTimeOffset.UtcNow.AddMinutes(minutes).ToUnixTimeSeconds();

    /// <summary>Publishes a new key, and withdraws the old one.</summary>
    public void Rotate() => (_key, _keyId) = (RSA.Create(2048), _keyId + 1);

    public string Token(string scope, Action<JsonObject>? change = null, string algorithm = "RS256")
    {
        var claims = new JsonObject { ["iss"] = Address, ["aud"] = Audience, ["exp"] = InMinutes(30), ["scope"] = scope };
        change?.Invoke(claims);
        var signed = $"{Encode(new() { ["alg"] = algorithm, ["kid"] = $"key-{_keyId}" })}.{Encode(claims)}";
        var signature = algorithm switch
        {
            "RS256" => _key.SignData(Encoding.ASCII.GetBytes(signed), HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1),
            "HS256" => HMACSHA256.HashData(_key.ExportSubjectPublicKeyInfo(), Encoding.ASCII.GetBytes(signed)),
            _ => [],
        };
        return $"{signed}.{Base64Url.EncodeToString(signature)}";
    }

    public ValueTask DisposeAsync() => _application.DisposeAsync();

    private static string Encode(JsonObject json) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(json.ToJsonString()));

    private Task AnswerAsync(HttpContext context, JsonObject json)
    {
        context.Response.StatusCode = IsDown ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK;
        return context.Response.WriteAsync(json.ToJsonString());
    }
}
