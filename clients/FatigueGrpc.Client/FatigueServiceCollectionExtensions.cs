using Microsoft.Extensions.DependencyInjection;

namespace FatigueGrpc.Client;

/// <summary>Registers the client for dependency injection.</summary>
public static class FatigueServiceCollectionExtensions
{
    /// <summary>Adds one <see cref="FatigueClient"/>, shared by all who ask for it and disposed of with the container.</summary>
    public static IServiceCollection AddFatigueClient(
        this IServiceCollection services, Uri address, Action<FatigueClientOptions>? configure = null) =>
        services.AddSingleton(_ =>
        {
            var options = new FatigueClientOptions();
            configure?.Invoke(options);
            return new FatigueClient(address, options);
        });
}
