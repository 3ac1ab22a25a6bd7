using System.Collections.Concurrent;
using FatigueGrpc.Core.Accuracy;

namespace FatigueGrpc.Core.Materials;

/// <summary>
/// Gives the life of any cycle. A material is immutable and safe to share between threads; reusing one reuses its tables.
/// </summary>
public abstract class Material
{
    // Twice the rounding step of a 32-bit sample at the strength. With β near 1 even such a ripple would have a finite life.
    internal const double RippleShare = 1.0 / (1 << 22);

    private const int MaxDesigns = 8;

    private ConcurrentDictionary<Reliability, Material>? _designs;
    private byte[]? _identity;

    private protected Material(Strengths? strengths) => Strengths = strengths;

    /// <summary>The static strengths; null for a curve fitted without one.</summary>
    public Strengths? Strengths { get; }

    /// <summary>Constants fitted to the material's variable-amplitude tests, if it has any.</summary>
    public Calibration? Calibration { get; init; }

    /// <summary>Its class, its yield strength and the unit of a load-life curve.</summary>
    public MaterialTraits Traits { get; init; } = MaterialTraits.None;

    /// <summary>Warnings about the material itself, which hold for every prediction.</summary>
    public virtual IReadOnlyList<Warning> Warnings => [];

    /// <summary>Whether every life comes with a scatter.</summary>
    public abstract bool HasScatter { get; }

    /// <summary>What the material lacks to give a life at every stress ratio, as a phrase; null if nothing.</summary>
    internal virtual string? LacksForAnyRatio => null;

    /// <summary>Every ratio across which a life, an exponent or an assumption changes abruptly, so that no table smooths over it.</summary>
    internal abstract IEnumerable<double> KinkRatios { get; }

    /// <summary>A hash of the strengths and of <see cref="WriteIdentity"/>.</summary>
    internal ReadOnlySpan<byte> Identity => _identity ??= BinaryExtensions.HashOf(writer =>
    {
        writer.WriteOptional(Strengths?.Tensile);
        writer.WriteOptional(Strengths?.Compressive);
        WriteIdentity(writer);
    });

    /// <summary>The life of a cycle, and what goes with it.</summary>
    /// <exception cref="InvalidInputException">The material lacks a strength or a ratio, and the cycle is unlike its tests.</exception>
    public abstract Level LevelOf(Cycle cycle);

    /// <summary>The life at a stress in MPa, for a curve whose tests gave no ratio.</summary>
    /// <exception cref="InvalidInputException">The material has ratios, so the cycle needs its other end.</exception>
    public virtual Level LevelOf(double stress) =>
        throw new InvalidInputException("min_stress_mpa", $"The cycle has only one end. Give its min_stress_mpa or its stress_ratio.");

    /// <summary>The same material with design lives in place of median ones.</summary>
    /// <exception cref="InvalidInputException">The material lacks what the bound needs.</exception>
    public abstract Material ForDesign(Reliability reliability);

    /// <summary>
    /// Writes every given number on which damage depends, so that a checkpoint can tell whether this is its material.
    /// Stored checkpoints hold a hash of these bytes: what is written must never change.
    /// </summary>
    internal abstract void WriteIdentity(BinaryWriter writer);

    /// <summary>
    /// The stress ratios that were tested, each as its <see cref="StressRatios.MeanShare(Cycle)"/>; none if that is unknown.
    /// </summary>
    internal virtual double[] TestedMeanShares => [];

    /// <summary>The cycle that stands for a range without a mean.</summary>
    /// <exception cref="InvalidInputException">The life depends on the mean, which belongs in <paramref name="meanField"/>.</exception>
    internal virtual Cycle CycleOfRange(double range, string meanField) => throw new InvalidInputException(
        meanField,
        $"This material's life depends on the mean stress, so a range alone is not enough. Give the mean or both ends of the cycle, or use a piecewise curve that ignores the mean stress.");

    /// <summary>Refuses a planned mean stress for which the material has no fatigue life.</summary>
    internal virtual void CheckMean(double mean, string field)
    {
    }

    /// <summary>The level with its damage exponent; 1 where the material has none.</summary>
    internal virtual Level WithExponent(in Level level) => level with { DamageExponent = 1 };

    /// <summary><see cref="ForDesign"/>, remembered: a design material takes milliseconds to make, and has tables of its own.</summary>
    internal Material DesignFor(Reliability reliability)
    {
        var designs = LazyInitializer.EnsureInitialized(ref _designs);
        if (designs.Count > MaxDesigns)
        {
            designs.Clear();
        }

        return designs.GetOrAdd(reliability, ForDesign);
    }

    /// <summary>Whether a range is no more than rounding error, which does no damage under any rule.</summary>
    internal static bool IsRipple(Cycle cycle, Strengths strengths) => cycle.Range <= RippleShare * strengths.Tensile;
}
