using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>The arithmetic of one way to add up damage. It holds no state and declares no failure; its formulas hold past one.</summary>
internal abstract class DamageRule
{
    public abstract Rule Kind { get; }

    /// <summary>The rule as the subject of a sentence.</summary>
    public abstract string Name { get; }

    /// <summary>The state of a new part.</summary>
    public abstract RuleState Start { get; }

    /// <summary>Whether the strength falls to (1 − D) of the static one, so that a lower peak can break the part.</summary>
    public virtual bool HasResidualStrength => false;

    /// <summary>Whether a cycle that a new part would bear for ever can harm a damaged one.</summary>
    public virtual bool HarmsBelowLimit => false;

    /// <summary>The rule's own constant, if it has one. A checkpoint holds only under the same.</summary>
    public virtual double? Constant => null;

    public abstract double Damage(in RuleState state);

    /// <summary>The damage as seen from a stage's level, for a rule whose measure depends on that.</summary>
    public virtual double DamageAt(in RuleState state, in Level level) => Damage(state);

    /// <summary>The progress at which a peak of this share of the strength, below 1, fails the part.</summary>
    public abstract double ProgressAtFailure(double stressShare);

    /// <summary>The cycles at a limited level that would have done the damage so far.</summary>
    public abstract double EntryCycles(in RuleState state, in Level level);

    /// <summary>The cycles that a level allows from this state; +∞ where it does no harm.</summary>
    public virtual double RemainingCycles(in RuleState state, in Level level) =>
        level.Unlimited ? double.PositiveInfinity : level.CyclesToFailure - EntryCycles(state, level);

    /// <summary>The share of the present damage that the last <paramref name="rise"/> of progress made.</summary>
    public abstract double ShareOfDamage(in RuleState state, double rise);

    public void Apply(ref RuleState state, in Level level, double cycles)
    {
        if (cycles > 0 && (HarmsBelowLimit || !level.Unlimited))
        {
            var before = state;
            Step(ref state, level, cycles);
            Attribute(ref state, state.RiseSince(before), level.Extrapolated ? 1 : 0);
        }
    }

    /// <summary>Applies the levels in order. A rule overrides this where vector instructions can do the same faster.</summary>
    public virtual void Apply(ref RuleState state, LevelBatch levels) => ApplyOneByOne(ref state, levels, 0, levels.Length);

    public void ApplyOneByOne(ref RuleState state, LevelBatch levels, int start, int end)
    {
        for (var i = start; i < end; i++)
        {
            Apply(ref state, levels[i], levels.Count[i]);
        }
    }

    /// <summary>Books a rise that has just been made, of which a part came from extrapolated cycles.</summary>
    public void Attribute(ref RuleState state, double rise, double extrapolatedPart)
    {
        if (rise > 0 && extrapolatedPart != state.ExtrapolatedShare)
        {
            var share = state.ExtrapolatedShare + (ShareOfDamage(state, rise) * (extrapolatedPart - state.ExtrapolatedShare));
            state.ExtrapolatedShare = Math.Clamp(share, 0, 1);
        }
    }

    /// <summary>Advances by a rise, of which <paramref name="extrapolatedRise"/> came from extrapolated cycles.</summary>
    protected void Advance(ref RuleState state, double rise, double extrapolatedRise)
    {
        state.Advance(rise);
        Attribute(ref state, rise, extrapolatedRise / rise);
    }

    /// <summary>Moves the progress by some cycles of a harmful level.</summary>
    protected abstract void Step(ref RuleState state, in Level level, double cycles);
}
