using FatigueGrpc.Server.Services;
using FatigueGrpc.Server.Storage;

namespace FatigueGrpc.Server.Hosting;

/// <summary>What the server offers. The services are singletons, so that a call builds nothing.</summary>
internal static class ServiceCatalog
{
    public static void Add(IServiceCollection services, ServerSettings settings)
    {
        StorageSetup.Add(services, settings);
        services.AddSingleton<MaterialResolver>();
        services.AddSingleton<CurveGrpcService>();
        services.AddSingleton<LifeGrpcService>();
    }

    public static void MapServices(IEndpointRouteBuilder endpoints)
    {
        endpoints.MapGrpcService<CurveGrpcService>();
        endpoints.MapGrpcService<LifeGrpcService>();
    }

    public static void MapPages(IEndpointRouteBuilder endpoints)
    {
    }
}
