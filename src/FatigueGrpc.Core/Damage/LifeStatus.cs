using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.EquivalentLoads;

namespace FatigueGrpc.Core.Damage;

/// <summary>How a part stands after the load so far.</summary>
public sealed record LifeStatus
{
    internal LifeStatus()
    {
    }

    /// <summary>
    /// Cycles of the whole load so far, a signal's open halves included. For a repeated load, up to the last rule's failure.
    /// </summary>
    public double CyclesApplied { get; internal init; }

    /// <summary>Samples so far; for a repeated load, to the end of its first pass.</summary>
    public long SamplesApplied { get; internal init; }

    /// <summary>Stages so far; for a repeated load, to the end of its first pass.</summary>
    public long StagesApplied { get; internal init; }

    /// <summary>One outcome for each rule, in the order asked.</summary>
    public IReadOnlyList<Outcome> Outcomes { get; internal init; } = [];

    /// <summary>The one estimate of total life, where both iso-damage and Miner run and there is a load to go on with.</summary>
    public BestEstimate? BestEstimate { get; internal init; }

    /// <summary>After a signal: how many of its latest cycles the remaining life is projected from.</summary>
    public double? RecentCycles { get; internal init; }

    /// <summary>Every warning about the material and the load so far.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The one answer. For a repeated load, this and what follows describe the part after the first pass.</summary>
    public LifeSummary Summary { get; internal init; } = new();

    /// <summary>For a piecewise material: the damage sum of the whole load, and whether it is allowed.</summary>
    public DesignCheck? DesignCheck { get; internal init; }

    /// <summary>On request: what remains, given that the part has survived so far.</summary>
    public SurvivorEstimate? SurvivorEstimate { get; internal init; }

    /// <summary>On request: the cycles and Miner's sum in classes of stress range, without the empty ones.</summary>
    public IReadOnlyList<RangeClass> DamageByRange { get; internal init; } = [];

    /// <summary>On request: the damage-equivalent loads, one for each slope.</summary>
    public IReadOnlyList<EquivalentLoad> EquivalentLoads { get; internal init; } = [];
}

/// <summary>What one rule makes of the load.</summary>
public sealed record Outcome
{
    internal Outcome()
    {
    }

    /// <summary>The rule.</summary>
    public Rule Rule { get; internal init; }

    /// <summary>Damage in the rule's own measure, open half cycles included; after a failure, as it was then.</summary>
    public double Damage { get; internal init; }

    /// <summary>
    /// Cycles left at the last stage's level, or if a signal goes on like its recent cycles: 0 after a failure,
    /// +∞ where unlimited, and null before there is a load to go on with.
    /// </summary>
    public double? RemainingCycles { get; internal init; }

    /// <summary>The remaining cycles in seconds, where they are limited and the sample rate or the duration is known.</summary>
    public double? RemainingSeconds { get; internal init; }

    /// <summary>The residual tensile strength in MPa. Only for rules with a residual strength.</summary>
    public double? ResidualTensileStrength { get; internal init; }

    /// <summary>The same in compression, as a magnitude.</summary>
    public double? ResidualCompressiveStrength { get; internal init; }

    /// <summary>Present once the rule has failed the part. It is final.</summary>
    public Failure? Failure { get; internal init; }

    /// <summary>The share, from 0 to 1, of the damage that came from cycles outside the tested ratios or lives.</summary>
    public double ExtrapolatedShare { get; internal init; }

    /// <summary>
    /// 1 − remaining life / life of a new part under the same continuing load. Unlike the damage, it means the same under every rule.
    /// Where the continuing load does no damage, it is Miner's sum.
    /// </summary>
    public double LifeUsed { get; internal init; }
}
