using FatigueGrpc.Server.Hosting;
using Grpc.Core;

namespace FatigueGrpc.Server.Storage;

/// <summary>Chooses the database. A server without one loads neither driver and touches no file.</summary>
internal static class StorageSetup
{
    public static void Add(IServiceCollection services, ServerSettings settings)
    {
        services.AddSingleton<MaterialStore>().AddSingleton<IMaterialLookup>(provider => provider.GetRequiredService<MaterialStore>());
        services.AddSingleton<SpecimenStore>().AddSingleton<SpecimenOverview>().AddSingleton<WriterFence>();
        services.AddSingleton<CommitQueue>().AddSingleton<ChangeSignal>();
        if (HasDatabase(settings))
        {
            services.AddSingleton(_ => Database.Of(settings)!);
            services.AddSingleton<DatabaseMonitor>().AddHostedService(provider => provider.GetRequiredService<DatabaseMonitor>());
            services.AddHostedService(provider => provider.GetRequiredService<ChangeSignal>());
        }
    }

    public static bool HasDatabase(ServerSettings settings) =>
        !string.IsNullOrEmpty(settings.Postgres) || !string.IsNullOrEmpty(settings.DataFolder);

    /// <summary>The database, or the status for a call that needs one where there is none.</summary>
    public static Database Required(this Database? database) => database ?? throw CallErrors.Of(
        StatusCode.FailedPrecondition, "This server stores no materials or specimens. Use one that has a data folder or a database.");
}
