namespace FatigueGrpc.Core.Materials;

/// <summary>What a life rests on besides tests. Checkpoints store these values.</summary>
[Flags]
internal enum LifeAssumptions
{
    None = 0,

    /// <summary>The ray lies between a tested one and a static one.</summary>
    UntestedRatio = 1,

    /// <summary>The tensile strength stood in for a compressive one that mattered.</summary>
    AssumedCompressiveStrength = 2,

    /// <summary>A compressive mean stress was counted as 0.</summary>
    CompressiveMean = 4,

    /// <summary>The life is infinite only by a fatigue limit that a fit estimated.</summary>
    BelowFittedLimit = 8,

    /// <summary>The mean of a counted cycle reached the strength in the mean-stress correction, which is a static failure.</summary>
    MeanAtStrength = 16,
}
