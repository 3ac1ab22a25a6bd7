using FatigueGrpc.Core.Continuum;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>Hou and Xu's damage, carried from level to level until it is 0.5. Its progress is D.</summary>
internal sealed class ContinuumRule(ContinuumMaterial material, double initialDamage) : DamageRule
{
    public override Rule Kind => Rule.Continuum;

    public override string Name => "the continuum rule";

    public override RuleState Start => new(initialDamage);

    public override bool HarmsBelowLimit => true;

    public override double? Constant => initialDamage;

    public override double Damage(in RuleState state) => state.Progress;

    public override double ProgressAtFailure(double stressShare) => ContinuumCurve.DamageAtFailure;

    public override double ShareOfDamage(in RuleState state, double rise) => Math.Min(1, rise / state.Progress);

    public override double EntryCycles(in RuleState state, in Level level) => RemainingCycles(Start, level) - RemainingCycles(state, level);

    public override double RemainingCycles(in RuleState state, in Level level) =>
        Material.IsRipple(level.Cycle, material.Strengths!.Value)
            ? double.PositiveInfinity
            : Math.Exp(material.Curve.LogLife(level.Cycle, state.Progress));

    protected override void Step(ref RuleState state, in Level level, double cycles)
    {
        if (!Material.IsRipple(level.Cycle, material.Strengths!.Value))
        {
            state.Advance(material.Curve.Advance(state.Progress, level.Cycle, cycles) - state.Progress);
        }
    }
}
