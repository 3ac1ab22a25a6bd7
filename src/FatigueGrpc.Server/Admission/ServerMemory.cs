namespace FatigueGrpc.Server.Admission;

/// <summary>
/// Divides the server's memory. There are two budgets, always taken in the same order, so that calls which have been received
/// cannot leave each other without the memory to finish. The rest is for open streams, cached tables and the garbage collector.
/// </summary>
internal sealed class ServerMemory(ServerSettings settings)
{
    private const int BytesPerStream = 512 << 10;

    public MemoryBudget Receiving { get; } = new(Limit(settings) / 4);

    public MemoryBudget Working { get; } = new(Limit(settings) * 48 / 100);

    public long Reserved => Receiving.Used + Working.Used;

    public long Budget => Receiving.Capacity + Working.Capacity;

    public static int MaxStreams(ServerSettings settings) => (int)Math.Min(int.MaxValue, Limit(settings) / BytesPerStream);

    /// <summary>How much a caller may send ahead of what the server has read. No budget covers that, so it follows the limit too.</summary>
    public static int StreamWindowBytes(ServerSettings settings) => (int)Math.Clamp(Limit(settings) / 4096, 64 << 10, 2 << 20);

    // In a container the runtime limits its heap to three quarters of the container's memory.
    private static long Limit(ServerSettings settings) =>
        settings.MaxMemoryBytes > 0 ? settings.MaxMemoryBytes : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
