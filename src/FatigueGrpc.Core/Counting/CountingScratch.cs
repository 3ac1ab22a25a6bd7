namespace FatigueGrpc.Core.Counting;

/// <summary>Room for one block on its way through a counter. It belongs to a thread, so that a thousand idle streams hold none.</summary>
internal sealed class CountingScratch
{
    /// <summary>Samples in a block: few enough for all that is made of them to stay in the processor's cache.</summary>
    public const int BlockSamples = 2048;

    public const int MaxCycles = BlockSamples + RainflowStack.MaxOpenPoints;

    [ThreadStatic]
    private static CountingScratch? _ofThread;

    public static CountingScratch OfThread => _ofThread ??= new CountingScratch();

    public double[] Stresses { get; } = new double[BlockSamples];

    public TurningPoint[] Points { get; } = new TurningPoint[BlockSamples];

    public CountedCycle[] Cycles { get; } = new CountedCycle[MaxCycles];

    public RainflowStack Stack { get; } = new();
}
