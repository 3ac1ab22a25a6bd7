using System.Reflection;
using Xunit.Sdk;

namespace FatigueGrpc.Server.Tests.Support;

public enum Store
{
    Sqlite,
    Postgres,
}

/// <summary>Runs a theory on SQLite.</summary>
public sealed class OnSqliteAttribute : DataAttribute
{
    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Store.Sqlite]];
}

/// <summary>Runs a theory on PostgreSQL, or skips it where that is not provided.</summary>
public sealed class OnPostgresAttribute : DataAttribute
{
    public OnPostgresAttribute() => Skip = PostgresCluster.Absence;

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Store.Postgres]];
}

public sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() => Skip = PostgresCluster.Absence;
}

public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no SIGTERM." : null;
}

/// <summary>A theory that fills a disk. FATIGUE_SMALL_DISK names a folder on a file system of a few megabytes, kept for that.</summary>
public sealed class SmallDiskTheoryAttribute : TheoryAttribute
{
    public SmallDiskTheoryAttribute() => Skip = string.IsNullOrEmpty(Folder) ? "FATIGUE_SMALL_DISK is not set." : null;

    public static string? Folder { get; } = Environment.GetEnvironmentVariable("FATIGUE_SMALL_DISK");
}
