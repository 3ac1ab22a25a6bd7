using FatigueGrpc.V1;

namespace FatigueGrpc.Client.Internal;

/// <summary>Cuts a load of any length into messages, each made only when it is asked for.</summary>
internal static class Chunks
{
    // 64 KB of doubles: enough to hide the cost of a message, and still off the large object heap.
    private const int Length = 8192;

    /// <summary>How far a piece moves the position in a load.</summary>
    public static int LengthOf(Load load) => load.Stages?.Stages.Count ?? load.Samples.Doubles.Count + load.Samples.Floats.Count;

    public static IEnumerable<Load> Of(ReadOnlyMemory<double> samples) => Cut(samples).Select(chunk => Loads.FromSamples(chunk.Span));

    public static IEnumerable<Load> Of(ReadOnlyMemory<float> samples) => Cut(samples).Select(chunk => Loads.FromSamples(chunk.Span));

    // Copies, because a rig stream may send a stage again long after the caller has reused it.
    public static IEnumerable<Load> Of(IEnumerable<Stage> stages)
    {
        var chunk = new List<Stage>();
        foreach (var stage in stages)
        {
            chunk.Add(stage.Clone());
            if (chunk.Count == Length)
            {
                yield return Loads.FromStages(chunk);
                chunk.Clear();
            }
        }

        if (chunk.Count > 0)
        {
            yield return Loads.FromStages(chunk);
        }
    }

    private static IEnumerable<ReadOnlyMemory<T>> Cut<T>(ReadOnlyMemory<T> values)
    {
        while (!values.IsEmpty)
        {
            var chunk = values.Slice(0, Math.Min(Length, values.Length));
            values = values.Slice(chunk.Length);
            yield return chunk;
        }
    }
}
