namespace FatigueGrpc.Core.Damage;

/// <summary>The load that is assumed to follow the load so far.</summary>
public enum Continuation
{
    /// <summary>More cycles like those of the last stage or spectrum.</summary>
    LastStage = 1,

    /// <summary>The signal goes on like its recent cycles.</summary>
    RecentLoad = 2,

    /// <summary>The whole load so far comes again and again.</summary>
    Repeat = 3,
}

/// <summary>A span of life, in each unit that is known. It is +∞ where it is unlimited.</summary>
/// <param name="Cycles">In cycles.</param>
/// <param name="Seconds">In seconds, where the sample rate or the load's duration is known.</param>
/// <param name="Passes">In passes of the whole load, where that is assumed to repeat.</param>
public readonly record struct LifeSpan(double Cycles, double? Seconds, double? Passes);

/// <summary>
/// The one answer: how much of the life is used, and what remains. With a piecewise material, the life ends at the allowed damage sum.
/// </summary>
public sealed record LifeSummary
{
    internal LifeSummary()
    {
    }

    /// <summary>1 − remaining life / life of a new part under the same continuing load: 0 when new, 1 at the predicted failure.</summary>
    public double LifeUsed { get; internal init; }

    /// <summary>The predicted life is used up.</summary>
    public bool Failed { get; internal init; }

    /// <summary>What remains; null before there is a load to go on with.</summary>
    public LifeSpan? Remaining { get; internal init; }

    /// <summary>The lower end of the 90 % range of what remains, where the material has scatter.</summary>
    public LifeSpan? Lower { get; internal init; }

    /// <summary>The upper end of that range.</summary>
    public LifeSpan? Upper { get; internal init; }

    /// <summary>The whole life, from the first cycle of the load.</summary>
    public LifeSpan? Total { get; internal init; }

    /// <summary>The rule that the answer follows; null for the best estimate.</summary>
    public Rule? Rule { get; internal init; }

    /// <summary>What load is assumed to follow; null before there is any.</summary>
    public Continuation? Continuation { get; internal init; }

    /// <summary>Where a signal is assumed to repeat: what would remain if it went on like its recent cycles instead.</summary>
    public LifeSpan? RecentLoadForecast { get; internal init; }
}
