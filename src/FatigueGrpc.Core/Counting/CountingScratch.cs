namespace FatigueGrpc.Core.Counting;

/// <summary>Buffers for one block of samples in a counter. They are borrowed for each call, so that idle streams hold none.</summary>
internal sealed class CountingScratch
{
    /// <summary>Samples in a block: few enough for all that is made of them to stay in the processor's cache.</summary>
    public const int BlockSamples = 2048;

    public const int MaxCycles = BlockSamples + RainflowStack.MaxOpenPoints;

    private static readonly CountingScratch?[] Pool = new CountingScratch?[2 * Environment.ProcessorCount];

    public double[] Stresses { get; } = new double[BlockSamples];

    public TurningPoint[] Points { get; } = new TurningPoint[BlockSamples + TurningPointFinder.Slack];

    public CountedCycle[] Cycles { get; } = new CountedCycle[MaxCycles];

    public RainflowStack Stack { get; } = new();

    public static Lease Rent()
    {
        foreach (ref var slot in Pool.AsSpan())
        {
            if (slot is not null && Interlocked.Exchange(ref slot, null) is { } scratch)
            {
                return new Lease(scratch);
            }
        }

        return new Lease(new CountingScratch());
    }

    /// <summary>Returns the buffers to the pool when it is disposed.</summary>
    internal readonly ref struct Lease(CountingScratch scratch)
    {
        public CountingScratch Scratch => scratch;

        public void Dispose()
        {
            foreach (ref var slot in Pool.AsSpan())
            {
                if (slot is null && Interlocked.CompareExchange(ref slot, scratch, null) is null)
                {
                    return;
                }
            }
        }
    }
}
