using System.Numerics;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>D = Df·(N/Nf)^ν, with Df = 1 − s. So D^(1/ν) grows by Df^(1/ν)·c/Nf at any level, and the progress is its logarithm.</summary>
internal sealed class ResidualStrengthRule(double exponent) : DamageRule
{
    public override Rule Kind => Rule.ResidualStrength;

    public override string Name => "the residual-strength rule";

    public override RuleState Start => new(double.NegativeInfinity);

    public override bool HasResidualStrength => true;

    public override double? Constant => exponent;

    public override double Damage(in RuleState state) => Math.Exp(exponent * state.Progress);

    public override double ProgressAtFailure(double stressShare) => Math.Log(1 - stressShare) / exponent;

    public override double ShareOfDamage(in RuleState state, double rise) => -LogMath.ExpM1(-exponent * rise);

    public override double EntryCycles(in RuleState state, in Level level) =>
        Math.Exp(level.LogLife + state.Progress - ProgressAtFailure(level.StressShare));

    public override void Apply(ref RuleState state, LevelBatch levels)
    {
        var (added, extrapolated) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var i = 0; i < levels.Length; i += Vector<double>.Count)
        {
            var capacity = Vector.Log(Vector<double>.One - new Vector<double>(levels.StressShare, i)) / exponent;
            var growth = new Vector<double>(levels.LifeShare, i) * Vector.Exp(capacity - Vector.Create(state.Progress));
            added += growth;
            extrapolated += growth * new Vector<double>(levels.Extrapolated, i);
        }

        // A batch that changes the damage much, as the first one does, needs its order for the extrapolated share.
        var total = Vector.Sum(added);
        if (!(total < 1e-2))
        {
            base.Apply(ref state, levels);
        }
        else if (total > 0)
        {
            var rise = LogMath.Log1P(total);
            Advance(ref state, rise, rise * Vector.Sum(extrapolated) / total);
        }
    }

    protected override void Step(ref RuleState state, in Level level, double cycles)
    {
        var logAdded = ProgressAtFailure(level.StressShare) + Math.Log(cycles) - level.LogLife;
        if (logAdded < state.Progress)
        {
            state.Advance(LogMath.Log1P(Math.Exp(logAdded - state.Progress)));
        }
        else
        {
            state.MoveTo(LogMath.LogSum(state.Progress, logAdded));
        }
    }
}
