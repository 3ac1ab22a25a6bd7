using System.Globalization;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace FatigueGrpc.Server.Telemetry;

/// <summary>
/// Metrics for Prometheus at /metrics, and each signal for an OTLP collector where one is named. The library reads the
/// variables of a single signal only if all three are exported, so they are applied here.
/// </summary>
internal static class TelemetrySetup
{
    public static void Add(WebApplicationBuilder builder)
    {
        var settings = builder.Configuration;
        var hasCollector = Value(settings, "OTEL_EXPORTER_OTLP_ENDPOINT") is not null;
        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource
                .AddService(Value(settings, "OTEL_SERVICE_NAME") ?? "fatigue").AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(ServerMetrics.Name, "Microsoft.AspNetCore.Hosting", "Microsoft.AspNetCore.Server.Kestrel", "System.Runtime")
                .AddPrometheusExporter());
        if (ExporterOf(settings, "METRICS", hasCollector) is { } forMetrics)
        {
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter("metrics", forMetrics));
        }

        if (ExporterOf(settings, "TRACES", hasCollector) is { } forTraces)
        {
            telemetry.WithTracing(traces => traces.AddAspNetCoreInstrumentation().AddOtlpExporter("traces", forTraces));
        }

        // Logs already go to standard output, where they are usually collected, so they are exported only on request.
        if (ExporterOf(settings, "LOGS", byDefault: false) is { } forLogs)
        {
            telemetry.WithLogging(logs => logs.AddOtlpExporter("logs", forLogs));
        }
    }

    public static void Map(IEndpointRouteBuilder endpoints) => endpoints.MapPrometheusScrapingEndpoint();

    /// <summary>Null if the signal is not exported; otherwise, what its own variables change in the general options.</summary>
    private static Action<OtlpExporterOptions>? ExporterOf(IConfiguration settings, string signal, bool byDefault)
    {
        var prefix = $"OTEL_EXPORTER_OTLP_{signal}_";
        var isExported = Value(settings, $"OTEL_{signal}_EXPORTER") is { } exporters
            ? ServerSettings.Split(exporters).Contains("otlp", StringComparer.OrdinalIgnoreCase)
            : byDefault || Value(settings, $"{prefix}ENDPOINT") is not null;
        if (!isExported)
        {
            return null;
        }

        var endpoint = Value(settings, $"{prefix}ENDPOINT") switch
        {
            null => null,
            var text when Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https" => uri,
            _ => throw ServerStartException.BadSetting($"{prefix}ENDPOINT must be an http or https address."),
        };
        OtlpExportProtocol? protocol = Value(settings, $"{prefix}PROTOCOL") switch
        {
            null => null,
            "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            _ => throw ServerStartException.BadSetting($"{prefix}PROTOCOL must be grpc or http/protobuf."),
        };
        int? timeout = Value(settings, $"{prefix}TIMEOUT") switch
        {
            null => null,
            var text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var milliseconds) => milliseconds,
            _ => throw ServerStartException.BadSetting($"{prefix}TIMEOUT must be a whole number of milliseconds."),
        };
        return options =>
        {
            options.Protocol = protocol ?? options.Protocol;
            options.Headers = Value(settings, $"{prefix}HEADERS") ?? options.Headers;
            options.TimeoutMilliseconds = timeout ?? options.TimeoutMilliseconds;
            // Setting the endpoint, even to its own value, stops the library from adding the signal's path to it.
            if (endpoint is not null)
            {
                options.Endpoint = endpoint;
            }
        };
    }

    private static string? Value(IConfiguration settings, string name) => settings[name]?.Trim() is { Length: > 0 } value ? value : null;
}
