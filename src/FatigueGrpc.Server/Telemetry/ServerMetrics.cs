namespace FatigueGrpc.Server.Telemetry;

internal sealed class ServerMetrics
{
    public const string Name = "FatigueGrpc";
}
