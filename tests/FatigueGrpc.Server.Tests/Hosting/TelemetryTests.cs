using System.Collections.Concurrent;
using FatigueGrpc.Server.Tests.Connect;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using Microsoft.AspNetCore.Builder;

namespace FatigueGrpc.Server.Tests.Hosting;

public sealed class TelemetryTests
{
    [UnixFact]
    public async Task A_signals_own_variables_are_enough_to_export_it() => Assert.Equal(
        ["/own/traces lab"],
        await ExportsAsync(
            ("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", "{0}own/traces"),
            ("OTEL_EXPORTER_OTLP_TRACES_PROTOCOL", "http/protobuf"),
            ("OTEL_EXPORTER_OTLP_TRACES_HEADERS", "tenant=lab")));

    [UnixFact]
    public async Task One_signal_can_be_turned_off_and_another_on() => Assert.Equal(
        ["/v1/logs ", "/v1/metrics "],
        await ExportsAsync(
            ("OTEL_EXPORTER_OTLP_ENDPOINT", "{0}"),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_TRACES_EXPORTER", "none"),
            ("OTEL_LOGS_EXPORTER", "otlp")));

    /// <summary>The paths and tenant headers that a collector has seen once the server has stopped, which flushes every signal.</summary>
    private static async Task<IEnumerable<string>> ExportsAsync(params (string Name, string Value)[] variables)
    {
        ConcurrentQueue<string> exports = [];
        await using var collector = await ServerFixture.StartAsync(settings => settings with
        {
            MapMore = endpoints => endpoints.MapPost("/{**path}", context =>
            {
                exports.Enqueue($"{context.Request.Path} {context.Request.Headers["tenant"]}");
                return Task.CompletedTask;
            }),
        });
        await using var server = await ServerProcess.StartAsync(
            ["--data="], [.. variables.Select(one => (one.Name, one.Value.Replace("{0}", collector.Server.HttpAddress!.ToString())))]);
        await JsonCalls.GetAsync(server.HttpAddress, "/healthz");
        await server.TerminateAsync();
        await server.ExitAsync();
        return exports.Distinct().Order();
    }
}
