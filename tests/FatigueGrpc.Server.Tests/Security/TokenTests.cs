using System.Net;
using System.Text.Json.Nodes;
using FatigueGrpc.Server.Security;
using FatigueGrpc.Server.Tests.Connect;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Security;

public sealed class TokenTests : IAsyncLifetime
{
    private const string Key = "a-write-key-for-the-tests";

    private MockIssuer _issuer = null!;
    private ServerFixture _server = null!;

    public async Task InitializeAsync()
    {
        _issuer = await MockIssuer.StartAsync();
        _server = await ServerFixture.StartAsync(
            settings => settings with
            {
                TokenIssuer = _issuer.Address,
                TokenAudience = MockIssuer.Audience,
                WriteKeys = Key,
                Telemetry = true,
            });
    }

    public async Task DisposeAsync()
    {
        await _server.DisposeAsync();
        await _issuer.DisposeAsync();
    }

    [Fact]
    public async Task Scopes_decide_on_every_kind_of_route()
    {
        (string Token, bool Reads, bool Writes)[] cases =
        [
            (_issuer.Token("openid fatigue.read"), true, false),
            (_issuer.Token("fatigue.write"), true, true),
            (_issuer.Token("", claims => claims["scp"] = new JsonArray("other", "fatigue.read")), true, false),
            (_issuer.Token("", claims => claims["roles"] = new JsonArray("fatigue.write")), true, true),
            (_issuer.Token("fatigue.writer not.fatigue.read FATIGUE.READ"), false, false),
            (Key, true, true),
        ];

        foreach (var (token, reads, writes) in cases)
        {
            var header = ("Authorization", $"Bearer {token}");
            using var stream = _server.Specimens.StreamLoad(Bearer(token));
            await stream.RequestStream.CompleteAsync();

            Assert.Equal(reads ? StatusCode.OK : StatusCode.PermissionDenied, (await ListAsync(token)).StatusCode);
            await Refused.WithAsync(writes ? StatusCode.InvalidArgument : StatusCode.PermissionDenied, stream.ResponseStream.NextAsync);
            Assert.Equal(
                writes ? HttpStatusCode.BadRequest : HttpStatusCode.Forbidden,
                (await _server.PostAsync("MaterialService/CreateMaterial", "{}", header)).Status);
            foreach (var page in new[] { "/", "/live/page.css", "/metrics", "/openapi.json", "/api" })
            {
                Assert.Equal(reads ? HttpStatusCode.OK : HttpStatusCode.Forbidden, await _server.StatusOfAsync(page, header));
            }
        }

        Assert.Equal(1, _issuer.KeyRequests);
    }

    [Fact]
    public async Task A_bad_token_is_told_why()
    {
        const string Scope = "fatigue.write";
        var (reader, writer) = (_issuer.Token("fatigue.read").Split('.'), _issuer.Token(Scope).Split('.'));
        (string Token, string Reason)[] cases =
        [
            (_issuer.Token(Scope, claims => claims["exp"] = MockIssuer.InMinutes(-2)), "has expired"),
            (_issuer.Token(Scope, claims => claims["nbf"] = MockIssuer.InMinutes(20)), "not valid yet"),
            (_issuer.Token(Scope, claims => claims.Remove("exp")), "no expiry"),
            (_issuer.Token(Scope, claims => claims["aud"] = "another-service"), "another audience"),
            (_issuer.Token(Scope, claims => claims.Remove("aud")), "another audience"),
            (_issuer.Token(Scope, claims => claims["iss"] = $"{_issuer.Address}/other"), "another issuer"),
            (_issuer.Token(Scope, algorithm: "none"), "not signed"),
            (_issuer.Token(Scope, algorithm: "HS256"), "not signed"),
            ($"{reader[0]}.{writer[1]}.{reader[2]}", "not signed"),
            ("a.b.c", "neither"),
            ("", "API key or token"),
        ];

        foreach (var (token, reason) in cases)
        {
            var status = await ListAsync(token);

            Assert.Equal(StatusCode.Unauthenticated, status.StatusCode);
            Assert.Contains(reason, status.Detail);
        }
    }

    [Fact]
    public async Task A_rotated_key_works_on_first_use_and_the_withdrawn_one_stops_working()
    {
        var old = _issuer.Token("fatigue.read");
        Assert.Equal(StatusCode.OK, (await ListAsync(old)).StatusCode);
        await Task.Delay(IssuerKeys.ShortestInterval * 1.1);

        _issuer.Rotate();

        Assert.Equal(StatusCode.OK, (await ListAsync(_issuer.Token("fatigue.read"))).StatusCode);
        var refusals = await Task.WhenAll(Enumerable.Range(0, 50).Select(_ => ListAsync(old)));
        Assert.All(refusals, status => Assert.Equal(StatusCode.Unauthenticated, status.StatusCode));
        Assert.InRange(_issuer.KeyRequests, 2, 10);
    }

    [Fact]
    public async Task While_the_issuer_is_down_tokens_can_be_tried_again_and_keys_work()
    {
        var token = _issuer.Token("fatigue.read");
        _issuer.IsDown = true;

        Assert.Equal(StatusCode.Unavailable, (await ListAsync(token)).StatusCode);
        Assert.Equal(StatusCode.OK, (await ListAsync(Key)).StatusCode);
        _issuer.IsDown = false;
        await Eventually.TrueAsync(async () => (await ListAsync(token)).StatusCode == StatusCode.OK);
    }

    [Fact]
    public async Task An_issuer_alone_closes_the_server_to_callers_without_a_token()
    {
        await using var server = await ServerFixture.StartAsync(
            settings => settings with { TokenIssuer = _issuer.Address, TokenAudience = MockIssuer.Audience });

        Assert.Equal(HttpStatusCode.Unauthorized, await server.StatusOfAsync("/api"));
        Assert.Equal(HttpStatusCode.OK, await server.StatusOfAsync("/readyz"));
    }

    [Theory]
    [InlineData("https://login.example", null, "TokenAudience")]
    [InlineData(null, "fatigue", "TokenIssuer")]
    [InlineData("http://login.example", "fatigue", "https")]
    public async Task Unsafe_settings_stop_the_start(string? issuer, string? audience, string hint)
    {
        var refusal = await Assert.ThrowsAsync<ServerStartException>(
            () => ServerFixture.StartAsync(settings => settings with { TokenIssuer = issuer, TokenAudience = audience }));

        Assert.Contains(hint, refusal.Message);
    }

    private static Metadata Bearer(string token) => new() { { "authorization", $"Bearer {token}" } };

    private async Task<Status> ListAsync(string token) =>
        (await Record.ExceptionAsync(() => _server.Materials.ListMaterialsAsync(new(), Bearer(token)).ResponseAsync)) is { } error
            ? Assert.IsType<RpcException>(error).Status
            : Status.DefaultSuccess;
}
