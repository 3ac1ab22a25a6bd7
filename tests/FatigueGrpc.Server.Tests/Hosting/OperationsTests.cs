using System.Collections.Concurrent;
using System.Text;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using Grpc.Core;
using Grpc.Reflection.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace FatigueGrpc.Server.Tests.Hosting;

public sealed class OperationsTests
{
    [Fact]
    public async Task Reflection_lists_the_services_and_health_knows_each()
    {
        await using var server = await ServerFixture.StartAsync();
        using var reflection = new ServerReflection.ServerReflectionClient(server.Channel).ServerReflectionInfo();

        await reflection.RequestStream.WriteAsync(new() { ListServices = "" });

        var listed = (await reflection.ResponseStream.NextAsync()).ListServicesResponse.Service.Select(service => service.Name);
        foreach (var name in new[] { "Curve", "Life", "Material", "Specimen" }.Select(kind => $"fatigue.v1.{kind}Service"))
        {
            Assert.Contains(name, listed);
            Assert.True(await server.IsServingAsync(name));
        }
    }

    [Fact]
    public async Task Prometheus_gets_the_metrics_and_a_collector_the_traces()
    {
        ConcurrentQueue<string> traces = [];
        await using var collector = await ServerFixture.StartAsync(settings => settings with
        {
            MapMore = endpoints => endpoints.MapPost("/v1/traces", (RequestDelegate)(async context =>
                traces.Enqueue(await new StreamReader(context.Request.Body, Encoding.Latin1).ReadToEndAsync()))),
        });
        var folder = Directory.CreateTempSubdirectory("fatigue-telemetry-");
        await using (var server = await ServerProcess.StartAsync(
            ["--data", folder.FullName],
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Server.HttpAddress!.ToString()),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_BSP_SCHEDULE_DELAY", "100")))
        {
            var metrics = await MetricsAfterSomeCallsAsync(server);

            Assert.Matches(@"(?m)^fatigue_load_stored_total(\{.*\})? 3\b", metrics);
            Assert.Matches(@"(?m)^fatigue_database_up(\{.*\})? 1\b", metrics);
            Assert.Matches(@"(?m)^fatigue_calls_failed_total\{.*status=""NotFound"".*\} 1\b", metrics);
            Assert.Matches(@"(?m)^http_server_request_duration_seconds_count\{.*SpecimenService/AppendLoad", metrics);
            await Eventually.TrueAsync(() => traces.Any(trace => trace.Contains("SpecimenService/AppendLoad", StringComparison.Ordinal)));
        }

        folder.Delete(recursive: true);
    }

    [UnixFact]
    public async Task SIGTERM_at_the_moment_of_the_start_stops_the_server_in_good_order()
    {
        await using var server = await ServerProcess.StartAsync(["--data="]);

        await server.TerminateAsync();

        Assert.Equal(0, await server.ExitAsync());
    }

    [Fact]
    public async Task A_port_in_use_is_named()
    {
        await using var first = await ServerFixture.StartAsync();
        var port = first.Server.GrpcAddress.Port;

        var refusal = await Assert.ThrowsAsync<ServerStartException>(
            () => ServerFixture.StartAsync(settings => settings with { Port = port }));

        Assert.Contains($":{port}", refusal.Message);
        Assert.False(refusal.IsBadSetting);
    }

    [Fact]
    public void Arguments_become_settings()
    {
        var settings = ServerSettings.Read(
            ["--port", "1", "--http-port=2", "--allow-open", "--data", "/x y", "--Fatigue:maxOpenStreams", "3"]);

        Assert.Equal(
            (1, 2, true, "/x y", 3), (settings.Port, settings.HttpPort, settings.AllowOpen, settings.DataFolder, settings.MaxOpenStreams));
    }

    [Theory]
    [InlineData("--prot=1", "--port")]
    [InlineData("--port", "needs a value")]
    [InlineData("--port=many", "Port")]
    [InlineData("--port=70000", "65535")]
    [InlineData("--host=lab.example", "not an IP address")]
    [InlineData("--Fatigue:WriteKeys:0=a-write-key-for-the-tests", "commas")]
    [InlineData("--Fatigue:AllowedOrigins=*", "not an origin")]
    [InlineData("--postgres=postgres://fatigue:secret@localhost/fatigue", "Host=")]
    public async Task A_bad_setting_stops_the_start(string argument, string hint)
    {
        var refusal = await Assert.ThrowsAsync<ServerStartException>(
            () => FatigueServer.StartAsync(ServerSettings.Read(["--data=", "--port=0", "--http-port=0", argument])));

        Assert.True(refusal.IsBadSetting);
        Assert.Contains(hint, refusal.Message);
        Assert.DoesNotContain("secret", refusal.ToString());
    }

    private static async Task<string> MetricsAfterSomeCallsAsync(ServerProcess server)
    {
        using var channel = Grpc.Net.Client.GrpcChannel.ForAddress(server.GrpcAddress);
        var specimens = new V1.SpecimenService.SpecimenServiceClient(channel);
        await specimens.CreateAsync();
        await specimens.AppendAsync(0, Rigs.Samples(0, 100));
        await specimens.AppendAsync(1, Rigs.Samples(100, 0));
        await Refused.WithAsync(StatusCode.NotFound, () => specimens.GetAsync("unknown"));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        return await http.GetStringAsync(new Uri(server.HttpAddress, "/metrics"));
    }
}
