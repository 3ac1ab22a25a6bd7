using FatigueGrpc.Core.Damage;

namespace FatigueGrpc.Core.Accuracy;

internal enum TestLoadKind
{
    Stages,
    RepeatedStages,
    SpectrumMax,
    SpectrumScale,
}

/// <summary>The load of a test, without its outcome. Replicates have equal loads, so they share one prediction and one fold.</summary>
/// <param name="Kind">How it is applied.</param>
/// <param name="Stages">Its stages. Where they are applied once, the last has zero cycles: it asks what remains.</param>
/// <param name="Size">The highest stress or the scale of a spectrum.</param>
internal sealed record TestLoad(TestLoadKind Kind, Stage[] Stages, double Size)
{
    public bool IsSpectrum => Kind is TestLoadKind.SpectrumMax or TestLoadKind.SpectrumScale;

    public string Field => Kind switch
    {
        TestLoadKind.Stages => "stages",
        TestLoadKind.RepeatedStages => "repeated_stages",
        TestLoadKind.SpectrumMax => "spectrum_max_stress_mpa",
        _ => "spectrum_scale",
    };

    public bool Equals(TestLoad? other) =>
        other is not null && (Kind, Size) == (other.Kind, other.Size) && Stages.SequenceEqual(other.Stages);

    public override int GetHashCode() => Stages.Aggregate(HashCode.Combine(Kind, Size), HashCode.Combine);
}
