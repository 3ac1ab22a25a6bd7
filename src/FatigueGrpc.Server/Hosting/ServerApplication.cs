using FatigueGrpc.Server.Admission;
using FatigueGrpc.Server.Reference;
using FatigueGrpc.Server.Scheduling;
using FatigueGrpc.Server.Security;
using FatigueGrpc.Server.Telemetry;

namespace FatigueGrpc.Server.Hosting;

/// <summary>Puts the server together. It begins with an empty builder, so that a private server loads only what it uses.</summary>
internal static class ServerApplication
{
    public static WebApplication Build(ServerSettings settings, ApiKeys keys, Listeners listeners)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = ContentRoot(settings) });
        builder.Configuration.AddInMemoryCollection(listeners.Defaults());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => listeners.Configure(kestrel, builder.Configuration));
        builder.Services
            .AddSingleton(settings)
            .AddSingleton(keys)
            .AddSingleton<AccessGuard>()
            .AddSingleton<IHostLifetime, OwnedLifetime>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(settings.DrainSeconds));
        AddGrpc(builder.Services, settings);
        ServiceCatalog.Add(builder.Services, settings);
        if (!settings.IsPrivate)
        {
            AddOperations(builder, settings);
        }

        var application = builder.Build();
        if (settings.IsPrivate)
        {
            // It has one caller, so there is nobody to share memory or time with.
            application.UseRouting().Use(application.Services.GetRequiredService<AccessGuard>().Guard);
        }
        else
        {
            UseOperations(application, settings, keys);
        }

        ServiceCatalog.MapServices(application);
        settings.MapMore?.Invoke(application);
        return application;
    }

    // Only certificates are looked up under the content root, and their paths are the operator's.
    private static string ContentRoot(ServerSettings settings) =>
        settings.Configuration is null ? AppContext.BaseDirectory : Environment.CurrentDirectory;

    private static void AddGrpc(IServiceCollection services, ServerSettings settings) => services
        .AddSingleton<ServerMemory>()
        .AddSingleton<Turns>()
        .AddSingleton<CallMiddleware>()
        .AddSingleton<OpenStreams>()
        .AddSingleton<ServerMetrics>()
        .AddSingleton<CallInterceptor>()
        .AddGrpc(grpc =>
        {
            grpc.MaxReceiveMessageSize = settings.MaxMessageBytes;
            grpc.Interceptors.Add<CallInterceptor>();
        });

    private static void AddOperations(WebApplicationBuilder builder, ServerSettings settings)
    {
        if (settings.Configuration is { } configuration)
        {
            LogSetup.Add(builder);
            builder.Configuration.AddConfiguration(configuration);
            builder.WebHost.UseKestrelHttpsConfiguration();
        }

        if (settings.AcceptsTokens)
        {
            builder.Services.AddSingleton<IssuerKeys>().AddSingleton<BearerTokens>();
        }

        builder.Services.AddCors().AddGrpcReflection();
        Health.Add(builder.Services);
        if (settings.Telemetry)
        {
            TelemetrySetup.Add(builder);
        }
    }

    private static void UseOperations(WebApplication application, ServerSettings settings, ApiKeys keys)
    {
        var origins = new OriginGuard(settings, keys);
        application.UseRouting().Use(origins.Guard);
        origins.UseCors(application);
        application.Use(application.Services.GetRequiredService<AccessGuard>().Guard);
        application.UseGrpcWeb(new GrpcWebOptions { DefaultEnabled = true });
        application.Use(application.Services.GetRequiredService<CallMiddleware>().Wrap);
        ApiReference.Map(application);
        application.MapGrpcReflectionService();
        Health.Map(application);
        if (settings.Telemetry)
        {
            TelemetrySetup.Map(application);
        }

        ServiceCatalog.MapPages(application);
    }

    /// <summary>Leaves the signals to whoever started the server: the default lifetime would swallow the tool's Ctrl+C.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
