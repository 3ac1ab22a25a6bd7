using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>
/// r += c/Nf until r = 1, and r ← r^((Nf before/Nf now)^0.4) on a change of level. That change keeps Nf^0.4·ln r, which is the progress.
/// The damage is r at a stage's level, and otherwise at the shortest life so far, whose ln Nf is carried. At the level of a signal's
/// latest ripple, r would always be next to 1.
/// </summary>
internal sealed class MansonHalfordRule : DamageRule
{
    private const double Power = 0.4;

    public override Rule Kind => Rule.MansonHalford;

    public override string Name => "the Manson-Halford rule";

    public override RuleState Start => new(double.NegativeInfinity) { Carried = Level.LogUnlimited };

    public override double Damage(in RuleState state) => Math.Exp(state.Progress / WeightOf(state.Carried));

    public override double DamageAt(in RuleState state, in Level level) =>
        level.Unlimited || level.Overload ? Damage(state) : Math.Exp(state.Progress / WeightOf(level.LogLife));

    public override double ProgressAtFailure(double stressShare) => 0;

    public override double ShareOfDamage(in RuleState state, double rise) => -LogMath.ExpM1(-rise / WeightOf(state.Carried));

    public override double EntryCycles(in RuleState state, in Level level) =>
        Math.Exp(level.LogLife + (state.Progress / WeightOf(level.LogLife)));

    public override double RemainingCycles(in RuleState state, in Level level) =>
        level.Unlimited ? double.PositiveInfinity : -level.CyclesToFailure * LogMath.ExpM1(state.Progress / WeightOf(level.LogLife));

    protected override void Step(ref RuleState state, in Level level, double cycles)
    {
        state.Carried = Math.Min(state.Carried, level.LogLife);
        var weight = WeightOf(level.LogLife);
        var (logUsed, logAdded) = (state.Progress / weight, Math.Log(cycles) - level.LogLife);
        if (logAdded < logUsed)
        {
            state.Advance(weight * LogMath.Log1P(Math.Exp(logAdded - logUsed)));
        }
        else
        {
            state.MoveTo(weight * LogMath.LogSum(logUsed, logAdded));
        }
    }

    private static double WeightOf(double logLife) => Math.Exp(Power * logLife);
}
