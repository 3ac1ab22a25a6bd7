using System.Numerics;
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
    private const int LongestRun = 64;

    // How far ln r may rise within a run. The series below are then right to 1e-10.
    private const double MaxDrift = 5e-3;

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

    /// <summary>A run of cycles takes one evaluation of their rates. The cycle that would change those too much goes by itself.</summary>
    public override void Apply(ref RuleState state, LevelBatch levels)
    {
        Span<double> steps = stackalloc double[LongestRun + Vector<double>.Count];
        Span<double> weights = stackalloc double[LongestRun + Vector<double>.Count];
        for (var (start, run) = (0, LongestRun); start < levels.Length;)
        {
            var length = Math.Min(run, levels.Length - start);
            Evaluate(state.Progress, levels, start, length, steps, weights);
            var applied = double.IsFinite(state.Progress) ? ApplyRun(ref state, levels, start, steps[..length], weights) : 0;
            if (applied < length)
            {
                ApplyOneByOne(ref state, levels, start + applied, start + ++applied);
            }

            (start, run) = (start + applied, Math.Min(LongestRun, 2 * applied));
        }
    }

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

    /// <summary>For each cycle, its step c/(Nf·r) from the present state, and its weight Nf^0.4.</summary>
    private static void Evaluate(double progress, LevelBatch levels, int start, int length, Span<double> steps, Span<double> weights)
    {
        for (var i = 0; i < length; i += Vector<double>.Count)
        {
            var weight = LogMath.Exp(new Vector<double>(levels.LogLife, start + i) * Power);
            var perUsed = LogMath.Exp(Vector.ClampNative(Vector.Create(-progress) / weight, Vector.Create(-600.0), Vector.Create(600.0)));
            (new Vector<double>(levels.LifeShare, start + i) * perUsed).CopyTo(steps[i..]);
            weight.CopyTo(weights[i..]);
        }
    }

    /// <summary>Corrects each step for the rise that the run has made so far. Returns how many cycles it could take.</summary>
    private int ApplyRun(ref RuleState state, LevelBatch levels, int start, ReadOnlySpan<double> steps, ReadOnlySpan<double> weights)
    {
        var (i, rise, extrapolatedRise, shortest) = (0, 0.0, 0.0, state.Carried);
        for (; i < steps.Length; i++)
        {
            var drift = steps[i] > 0 ? rise * (1 / weights[i]) : 0;
            if (!(drift + steps[i] <= MaxDrift))
            {
                break;
            }

            // e^−drift, and then ln(1 + step).
            var step = steps[i] * (1 - drift + (drift * drift * (0.5 - (drift * (1.0 / 6)))));
            var added = weights[i] * step * (1 - (step * 0.5) + (step * step * ((1.0 / 3) - (step * 0.25))));
            (rise, extrapolatedRise) = (rise + added, extrapolatedRise + (added * levels.Extrapolated[start + i]));
            shortest = steps[i] > 0 ? double.MinNative(shortest, levels.LogLife[start + i]) : shortest;
        }

        state.Carried = shortest;
        if (rise > 0)
        {
            Advance(ref state, rise, extrapolatedRise);
        }

        return i;
    }

    private static double WeightOf(double logLife) => Math.Exp(Power * logLife);
}
