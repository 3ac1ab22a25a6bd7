namespace FatigueGrpc.Core.Tables;

/// <summary>A rectangle of the <see cref="CyclePlane"/>: it has a patch, or is split in two, or must be computed exactly.</summary>
internal sealed class LifeCell
{
    public LevelPatch? Patch { get; init; }

    /// <summary>The cells below and from <see cref="Split"/>, each built when first needed.</summary>
    public Lazy<LifeCell>[]? Halves { get; init; }

    public bool SplitsRays { get; init; }

    public double Split { get; init; }

    /// <summary>Null where no polynomial is accurate enough.</summary>
    public LevelPatch? PatchAt(double ray, double reserve) =>
        Halves is null ? Patch : Halves[(SplitsRays ? ray : reserve) < Split ? 0 : 1].Value.PatchAt(ray, reserve);
}
