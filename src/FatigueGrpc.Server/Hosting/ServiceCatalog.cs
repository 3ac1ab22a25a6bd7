using FatigueGrpc.Server.LivePage;
using FatigueGrpc.Server.Services;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.Server.Tracking;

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
        services.AddSingleton<MaterialGrpcService>();
        services.AddSingleton<SpecimenGrpcService>();
        services.AddSingleton<SpecimenRegistry>().AddSingleton<SpecimenReader>().AddSingleton<SpecimenEditor>();
        services.AddSingleton<LoadAppender>().AddSingleton<LoadCommitter>().AddSingleton<SpecimenWatchers>();
        services.AddSingleton<TestExport>().AddSingleton<StandTelemetry>().AddSingleton<OverviewFeed>().AddSingleton<OverviewEvents>();
        if (StorageSetup.HasDatabase(settings))
        {
            services.AddHostedService<StandMonitor>();
        }

        if (settings.Demo)
        {
            services.AddHostedService<DemoRig>();
        }
    }

    public static void MapServices(IEndpointRouteBuilder endpoints)
    {
        endpoints.MapGrpcService<CurveGrpcService>();
        endpoints.MapGrpcService<LifeGrpcService>();
        endpoints.MapGrpcService<MaterialGrpcService>();
        endpoints.MapGrpcService<SpecimenGrpcService>();
    }

    public static void MapPages(IEndpointRouteBuilder endpoints)
    {
        PageAssets.Map(endpoints);
        PageData.Map(endpoints);
    }
}
