using System.Numerics.Tensors;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>D += c/Nf, until D = 1. Its progress is D.</summary>
internal sealed class MinerRule : DamageRule
{
    public override Rule Kind => Rule.Miner;

    public override string Name => "Miner's rule";

    public override RuleState Start => new(0);

    public override double Damage(in RuleState state) => state.Progress;

    public override double ProgressAtFailure(double stressShare) => 1;

    public override double EntryCycles(in RuleState state, in Level level) => state.Progress * level.CyclesToFailure;

    public override double ShareOfDamage(in RuleState state, double rise) => rise / state.Progress;

    public override void Apply(ref RuleState state, LevelBatch levels)
    {
        if (levels.Length > 0)
        {
            var shares = levels.LifeShare.AsSpan(0, levels.Length);
            Advance(
                ref state,
                TensorPrimitives.Sum<double>(shares),
                TensorPrimitives.Dot<double>(shares, levels.Extrapolated.AsSpan(0, levels.Length)));
        }
    }

    protected override void Step(ref RuleState state, in Level level, double cycles) => state.Advance(cycles / level.CyclesToFailure);
}
