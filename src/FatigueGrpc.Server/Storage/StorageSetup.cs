using FatigueGrpc.Server.Hosting;
using Grpc.Core;

namespace FatigueGrpc.Server.Storage;

/// <summary>Chooses the database. A server without one loads neither driver and touches no file.</summary>
internal static class StorageSetup
{
    public static void Add(IServiceCollection services, ServerSettings settings)
    {
        services.AddSingleton<MaterialStore>().AddSingleton<IMaterialLookup>(provider => provider.GetRequiredService<MaterialStore>());
        services.AddSingleton<SpecimenStore>().AddSingleton<WriterFence>().AddSingleton<CommitQueue>();
        if (!string.IsNullOrEmpty(settings.Postgres))
        {
            services.AddSingleton<Database>(_ => new PostgresDatabase(settings.Postgres));
        }
        else if (!string.IsNullOrEmpty(settings.DataFolder))
        {
            services.AddSingleton<Database>(_ => new SqliteDatabase(settings.DataFolder));
        }
        else
        {
            return;
        }

        services.AddSingleton<DatabaseMonitor>().AddHostedService(provider => provider.GetRequiredService<DatabaseMonitor>());
    }

    /// <summary>The database, or the status for a call that needs one where there is none.</summary>
    public static Database Required(this Database? database) => database ?? throw CallErrors.Of(
        StatusCode.FailedPrecondition, "This server stores no materials or specimens. Use one that has a data folder or a database.");
}
