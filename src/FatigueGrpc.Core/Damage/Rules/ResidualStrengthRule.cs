using System.Numerics;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>D = Df·(N/Nf)^ν, with Df = 1 − s. So D^(1/ν) grows by Df^(1/ν)·c/Nf at any level, and the progress is its logarithm.</summary>
internal sealed class ResidualStrengthRule(double exponent) : DamageRule
{
    // A multiple of every vector width.
    private const int RunLength = 32;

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
        for (var start = 0; start < levels.Length; start += RunLength)
        {
            ApplyRun(ref state, levels, start, Math.Min(levels.Length, start + RunLength));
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

    private void ApplyRun(ref RuleState state, LevelBatch levels, int start, int end)
    {
        var (added, extrapolated, perDamage) = (Vector<double>.Zero, Vector<double>.Zero, Math.Exp(-state.Progress));
        for (var i = start; i < end; i += Vector<double>.Count)
        {
            var capacity = Vector<double>.One - new Vector<double>(levels.StressShare, i);
            var growth = new Vector<double>(levels.LifeShare, i) * (exponent == 1
                ? capacity * perDamage
                : Vector.Exp((Vector.Log(capacity) / exponent) - Vector.Create(state.Progress)));
            added += growth;
            extrapolated += growth * new Vector<double>(levels.Extrapolated, i);
        }

        // A run that changes the damage much, as the first one does, needs its order for the extrapolated share.
        var total = Vector.Sum(added);
        if (!(total < 1e-2))
        {
            ApplyOneByOne(ref state, levels, start, end);
        }
        else if (total > 0)
        {
            var rise = LogMath.Log1P(total);
            Advance(ref state, rise, rise * Vector.Sum(extrapolated) / total);
        }
    }
}
