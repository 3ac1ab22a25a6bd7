using FatigueGrpc.Core.Counting;

namespace FatigueGrpc.Core.Damage;

/// <summary>A piece of a load that is to be repeated: stages, or a chunk of a signal.</summary>
public sealed class Load
{
    private readonly ReadOnlyMemory<double> _doubles;
    private readonly ReadOnlyMemory<float> _floats;

    /// <summary>Stages, in order.</summary>
    public Load(ReadOnlyMemory<Stage> stages) => Stages = stages;

    /// <summary>64-bit samples.</summary>
    public Load(ReadOnlyMemory<double> samples) => _doubles = samples;

    /// <summary>32-bit samples.</summary>
    public Load(ReadOnlyMemory<float> samples) => _floats = samples;

    internal ReadOnlyMemory<Stage> Stages { get; }

    internal Samples Samples => _floats.IsEmpty ? new Samples(_doubles.Span) : new Samples(_floats.Span);
}
