using System.Net;
using System.Text;
using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;
using Grpc.Core;
using Grpc.Net.Client;
using Grpc.Reflection.V1;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace FatigueGrpc.Server.Tests.Security;

public sealed class ApiKeyTests
{
    private const string ReadKey = "a-read-key-for-the-tests";
    private const string WriteKey = "a-write-key-for-the-tests";

    private static readonly Marshaller<byte[]> Raw = Marshallers.Create(bytes => bytes, bytes => bytes);

    [Fact]
    public async Task Every_call_needs_a_key_and_those_that_write_a_write_key()
    {
        await using var server = await StartAsync();
        var methods = new[] { CurveService.Descriptor, LifeService.Descriptor, MaterialService.Descriptor, SpecimenService.Descriptor }
            .Append(ServerReflection.Descriptor)
            .SelectMany(service => service.Methods);

        foreach (var method in methods)
        {
            foreach (var key in new[] { null, "", WriteKey[..^1], WriteKey + "x", WriteKey.ToUpperInvariant(), $"{ReadKey},{WriteKey}" })
            {
                Assert.Equal((method.Name, StatusCode.Unauthenticated), (method.Name, await CallAsync(server.Channel, method, key)));
            }

            var asReader = await CallAsync(server.Channel, method, ReadKey);
            Assert.Equal((method.Name, Writes(method)), (method.Name, asReader == StatusCode.PermissionDenied));
            Assert.NotEqual(StatusCode.Unauthenticated, asReader);
            // An empty request is answered or refused for its content.
            Assert.Contains(
                await CallAsync(server.Channel, method, WriteKey),
                new[] { StatusCode.OK, StatusCode.InvalidArgument, StatusCode.FailedPrecondition });
        }
    }

    [Fact]
    public async Task Every_page_but_health_needs_a_key_which_a_browser_gives_as_the_password()
    {
        await using var server = await StartAsync();
        var pages = server.Server.Services.GetRequiredService<EndpointDataSource>().Endpoints
            .OfType<RouteEndpoint>().Select(endpoint => endpoint.RoutePattern.RawText ?? "/").Except(["/healthz", "/readyz"])
            .Where(path => !path.Contains("grpc.health", StringComparison.Ordinal));

        foreach (var page in pages.Append("/unknown"))
        {
            Assert.Equal((page, HttpStatusCode.Unauthorized), (page, await server.StatusOfAsync(page)));
        }

        Assert.Equal(HttpStatusCode.OK, await server.StatusOfAsync("/metrics", ("Authorization", $"Bearer {ReadKey}")));
        Assert.Equal(HttpStatusCode.OK, await server.StatusOfAsync("/metrics", ("Authorization", Basic($"anyone:{ReadKey}"))));
        Assert.Equal(HttpStatusCode.Unauthorized, await server.StatusOfAsync("/metrics", ("Authorization", Basic($"{ReadKey}:"))));
        Assert.Equal(HttpStatusCode.Unauthorized, await server.StatusOfAsync("/metrics", ("Authorization", "Basic ???")));
        Assert.Equal(HttpStatusCode.OK, await server.StatusOfAsync("/readyz"));
        Assert.True(await server.IsServingAsync());
    }

    [Fact]
    public async Task Grpc_web_is_refused_in_its_own_protocol()
    {
        await using var server = await StartAsync();
        using var web = new FatigueClient(server.Server.HttpAddress!, new() { UseGrpcWeb = true, ApiKey = ReadKey });

        var refusal = await Assert.ThrowsAsync<FatigueException>(() => web.AppendLoadAsync(new()));

        Assert.Equal(StatusCode.PermissionDenied, refusal.StatusCode);
        Assert.Contains("may only read", refusal.Message);
    }

    [Fact]
    public async Task A_private_server_takes_only_its_own_key_and_stores_nothing()
    {
        await using var server = await FatigueServer.StartPrivateAsync();
        await using var another = await FatigueServer.StartPrivateAsync();
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        var list = MaterialService.Descriptor.FindMethodByName("ListMaterials");
        using var client = new FatigueClient(server.GrpcAddress, new() { ApiKey = server.ApiKey });

        Assert.Equal(0.302397, (await client.PredictLifeAsync(Rigs.Prediction(Rigs.FirstStage()))).Status.Outcomes[0].Damage, 1e-6);
        Assert.Equal(StatusCode.Unauthenticated, await CallAsync(channel, list, null));
        Assert.Equal(StatusCode.Unauthenticated, await CallAsync(channel, list, another.ApiKey));
        Assert.Equal(StatusCode.FailedPrecondition, await CallAsync(channel, list, server.ApiKey));
        Assert.Equal(("127.0.0.1", null), (server.GrpcAddress.Host, server.HttpAddress));
        Assert.False(Directory.Exists("fatigue-data"));
    }

    [Theory]
    [InlineData("too-short")]
    [InlineData("a key with spaces in it")]
    public async Task A_weak_key_stops_the_start_and_is_not_shown(string key)
    {
        var refusal = await Assert.ThrowsAsync<ServerStartException>(
            () => ServerFixture.StartAsync(settings => settings with { ReadKeys = key }));

        Assert.Contains("ReadKeys", refusal.Message);
        Assert.DoesNotContain(key, refusal.Message);
    }

    // A new call of the two storing services counts as writing unless its name says that it reads.
    private static bool Writes(Google.Protobuf.Reflection.MethodDescriptor method) =>
        method.Service.Name is "MaterialService" or "SpecimenService"
        && !System.Text.RegularExpressions.Regex.IsMatch(method.Name, "^(Get|List|Watch|Export)");

    private static Task<ServerFixture> StartAsync() =>
        ServerFixture.StartAsync(
            settings => settings with { ReadKeys = $"another-read-key-entirely, {ReadKey}", WriteKeys = WriteKey, Telemetry = true });

    private static string Basic(string credentials) => $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(credentials))}";

    // On the wire every kind of call can be one empty message, and then any number of answers.
    private static async Task<StatusCode> CallAsync(GrpcChannel channel, Google.Protobuf.Reflection.MethodDescriptor method, string? key)
    {
        using var call = channel.CreateCallInvoker().AsyncServerStreamingCall(
            new Method<byte[], byte[]>(MethodType.ServerStreaming, method.Service.FullName, method.Name, Raw, Raw),
            null,
            new CallOptions(key is null ? [] : new Metadata { { "authorization", $"Bearer {key}" } }),
            []);
        var error = await Record.ExceptionAsync(() => call.ResponseStream.ReadAllAsync().CountAsync().AsTask());
        return error is null ? StatusCode.OK : Assert.IsType<RpcException>(error).StatusCode;
    }
}
