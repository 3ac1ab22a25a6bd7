namespace FatigueGrpc.Benchmarks;

/// <summary>A data folder beside the program. The system's temporary folder may be in memory, where a sync costs nothing.</summary>
internal sealed class DiskFolder : IDisposable
{
    public string Path { get; } =
        Directory.CreateDirectory(System.IO.Path.Combine(AppContext.BaseDirectory, $"data-{Guid.NewGuid():N}")).FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
