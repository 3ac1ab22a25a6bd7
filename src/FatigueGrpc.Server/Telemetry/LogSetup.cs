using Microsoft.Extensions.Logging.Console;

namespace FatigueGrpc.Server.Telemetry;

/// <summary>Logs go to standard output: a line of text each on a terminal, and a line of JSON anywhere else.</summary>
internal static class LogSetup
{
    public static void Add(WebApplicationBuilder builder)
    {
        builder.Configuration.AddInMemoryCollection(new Dictionary<string, string?>
        {
            ["Logging:LogLevel:Default"] = nameof(LogLevel.Warning),
            ["Logging:LogLevel:FatigueGrpc"] = nameof(LogLevel.Information),
            // While this one logs at any level, every call pays for a scope and an activity.
            ["Logging:LogLevel:Microsoft.AspNetCore.Hosting.Diagnostics"] = nameof(LogLevel.None),
            // These would repeat, with a stack trace or once a second, what the server says itself.
            ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = nameof(LogLevel.Critical),
            ["Logging:LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = nameof(LogLevel.None),
            ["Logging:LogLevel:Grpc"] = nameof(LogLevel.Critical),
            ["Logging:Console:FormatterName"] = Console.IsOutputRedirected ? ConsoleFormatterNames.Json : ConsoleFormatterNames.Simple,
            ["Logging:Console:FormatterOptions:SingleLine"] = bool.TrueString,
            ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = bool.TrueString,
            ["Logging:Console:FormatterOptions:TimestampFormat"] = Console.IsOutputRedirected ? "O" : "HH:mm:ss'Z' ",
            // A reader that has stalled must not stall the rigs.
            ["Logging:Console:QueueFullMode"] = nameof(ConsoleLoggerQueueFullMode.DropWrite),
        });
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging")).AddConsole();
    }
}
