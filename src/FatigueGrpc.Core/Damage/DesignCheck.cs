namespace FatigueGrpc.Core.Damage;

/// <summary>Whether a part with a piecewise curve bears the whole load so far, by Miner's rule.</summary>
public sealed record DesignCheck
{
    internal DesignCheck()
    {
    }

    /// <summary>Miner's sum of the whole load, with a signal's open cycles as halves. It goes on past 1.</summary>
    public double DamageSum { get; internal init; }

    /// <summary>The largest sum that passes: the allowed sum divided by the design fatigue factor.</summary>
    public double AllowedSum { get; internal init; }

    /// <summary>A peak or a mean stress has reached a static strength.</summary>
    public bool Overloaded { get; internal init; }

    /// <summary>The sum is allowed, and there was no overload.</summary>
    public bool Passed => DamageSum <= AllowedSum && !Overloaded;

    /// <summary>The product of the stress concentration factor, the thickness correction and the safety factor.</summary>
    public double StressFactor { get; internal init; }

    /// <summary>The design fatigue factor.</summary>
    public double DesignFatigueFactor { get; internal init; }

    /// <summary>How long the load lasted, where every part of it has a sample rate or a duration.</summary>
    public double? DurationSeconds { get; internal init; }

    /// <summary>Miner's sum of each further pass if the load repeats, which closes a signal's open cycles.</summary>
    public double DamagePerPass { get; internal init; }

    /// <summary>The time from new until the allowed sum is reached, if the load repeats; +∞ where it is unlimited.</summary>
    public double? LifeSeconds { get; internal init; }

    /// <summary>The largest range in MPa, with all factors and the mean-stress correction; null after a Weibull or PSD load.</summary>
    public double? LargestRange { get; internal init; }

    /// <summary>Whether every range so far lies below the constant-amplitude fatigue limit; null for a curve without one.</summary>
    public bool? BelowConstantAmplitudeLimit { get; internal init; }

    /// <summary>The constant range in MPa that does the same damage in the curve's own number of cycles, on its first slope.</summary>
    public double EquivalentRange { get; internal init; }
}

/// <summary>The cycles in one class of stress ranges, and their damage.</summary>
/// <param name="From">The lower edge in MPa. Ranges include every design factor, but no mean-stress correction.</param>
/// <param name="To">The upper edge in MPa.</param>
/// <param name="Cycles">The cycles in the class, halves as 0.5.</param>
/// <param name="Damage">Their part of Miner's sum.</param>
public readonly record struct RangeClass(double From, double To, double Cycles, double Damage);
