using System.Net;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;
using Grpc.Core;
using Grpc.Net.Client;
using Grpc.Net.Client.Web;

namespace FatigueGrpc.Server.Tests.Security;

/// <summary>Sends an open loopback server the headers that a browser would send on behalf of other sites.</summary>
public sealed class OriginTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Theory]
    [InlineData("Origin", "https://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    [InlineData("Host", "other.example")]
    [InlineData("Host", "localhost.other.example")]
    public async Task Another_site_is_refused(string header, string value) =>
        Assert.Equal(HttpStatusCode.Forbidden, await server.StatusOfAsync("/healthz", (header, value)));

    [Fact]
    public async Task The_servers_own_page_and_a_followed_link_are_served()
    {
        var own = server.Server.HttpAddress!.GetLeftPart(UriPartial.Authority);

        Assert.Equal(HttpStatusCode.OK, await server.StatusOfAsync("/healthz", ("Origin", own), ("Sec-Fetch-Site", "same-origin")));
        Assert.Equal(
            HttpStatusCode.OK, await server.StatusOfAsync("/healthz", ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Dest", "document")));
        Assert.Equal(HttpStatusCode.OK, await server.StatusOfAsync("/healthz", ("Host", "localhost:50080")));
        Assert.Equal(HttpStatusCode.OK, await server.StatusOfAsync("/healthz", ("Host", "[::1]:50080")));
    }

    [Fact]
    public async Task Only_a_listed_origin_may_call_by_grpc_web()
    {
        await using var lab = await ServerFixture.StartAsync(settings => settings with { AllowedOrigins = "https://lab.example/" });
        using var handler = new GrpcWebHandler(new SocketsHttpHandler());
        using var channel = GrpcChannel.ForAddress(
            lab.Server.HttpAddress!, new() { HttpHandler = handler, HttpVersion = HttpVersion.Version11 });
        var specimens = new SpecimenService.SpecimenServiceClient(channel);
        await specimens.CreateAsync();
        var delete = new DeleteSpecimenRequest { SpecimenId = Rigs.Id };

        await Refused.WithAsync(
            StatusCode.PermissionDenied, specimens.DeleteSpecimenAsync(delete, new Metadata { { "origin", "https://other.example" } }));
        using var allowed = specimens.DeleteSpecimenAsync(delete, new Metadata { { "origin", "https://lab.example" } });

        await allowed;
        Assert.Equal("https://lab.example", (await allowed.ResponseHeadersAsync).GetValue("access-control-allow-origin"));
    }
}
