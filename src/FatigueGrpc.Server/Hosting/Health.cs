using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace FatigueGrpc.Server.Hosting;

/// <summary>Liveness and readiness, over gRPC and HTTP. Readiness follows the database; the stateless services do not.</summary>
internal static class Health
{
    public const string GrpcPathPrefix = "/grpc.health.v1.Health/";

    private const string Process = "process";

    public static void Add(IServiceCollection services)
    {
        services
            .AddGrpcHealthChecks(health =>
            {
                foreach (var name in (string[])["liveness", CurveService.Descriptor.FullName, LifeService.Descriptor.FullName])
                {
                    health.Services.Map(name, check => check.Name == Process);
                }

                health.Services.Map(MaterialService.Descriptor.FullName, _ => true);
                health.Services.Map(SpecimenService.Descriptor.FullName, _ => true);
            })
            .AddCheck(Process, () => HealthCheckResult.Healthy())
            .AddCheck<Readiness>("readiness");
        // The checks only read a flag, so watchers can be told of a change at once.
        services.Configure<HealthCheckPublisherOptions>(
            publisher => (publisher.Delay, publisher.Period) = (TimeSpan.Zero, TimeSpan.FromSeconds(1)));
    }

    public static void Map(IEndpointRouteBuilder endpoints)
    {
        endpoints.MapGrpcHealthChecksService().AllowAnonymous();
        endpoints.MapHealthChecks("/healthz", new HealthCheckOptions { Predicate = check => check.Name == Process }).AllowAnonymous();
        endpoints.MapHealthChecks("/readyz").AllowAnonymous();
    }

    private sealed class Readiness(OpenStreams streams, DatabaseMonitor? database = null) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) => Task.FromResult(
            streams.Draining.IsCancellationRequested || database is { IsUp: false }
                ? HealthCheckResult.Unhealthy()
                : HealthCheckResult.Healthy());
    }
}
